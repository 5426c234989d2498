import type { SourceCache } from "../echo";
import type { Channel } from "./channel";
import type { Editor } from "./editor";
import type { Marks } from "./marks";

/** What the server's features share. */
export interface Surroundings {
  channel: Channel;
  editor: Editor;
  marks: Marks;
  cache: SourceCache;
}
