// The command line has this as a file of its own, which it loads only for `--types`.
export { refine } from "../../../echo";
export { InstalledServers } from "../../../platform/type-servers/installed";
