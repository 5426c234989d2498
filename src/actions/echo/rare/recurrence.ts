// The command line has this as a file of its own, which it loads only where there are saved reports or guards.
export { recall } from "../../../recurrence/recall";
