import assert from "node:assert/strict";
import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { createInterface } from "node:readline";
import { checkInput } from "../../src/actions/tools/call";
import { TOOL_SPECS } from "../../src/actions/tools/catalog";
import { LARGEST_REQUEST } from "../../src/platform/limits";
import { builtCli } from "../cli/run-cli";
import { makeFolder } from "../support/repo";

const call = (size: number) => ({ name: "echo_fix", arguments: { after: "b", before: "a".repeat(size), id: 99 } });

describe("echofix mcp, given", () => {
  let server: ChildProcessWithoutNullStreams;
  let lines: AsyncIterator<string>;

  before(() => {
    server = spawn(process.execPath, [builtCli(), "mcp"], { cwd: makeFolder() });
    lines = createInterface({ input: server.stdout })[Symbol.asyncIterator]();
  });
  after(() => server.kill());

  /** The id and error code of each reply that comes before that to a later ping. */
  async function repliesTo(message: unknown) {
    server.stdin.write(`${typeof message === "string" ? message : JSON.stringify(message)}\r\n`);
    server.stdin.write('{"jsonrpc":"2.0","id":"later","method":"ping"}\n');
    const replies = [];
    for (;;) {
      const { id, error } = JSON.parse((await lines.next()).value ?? assert.fail("The server has ended"));
      if (id === "later") return replies;
      replies.push([id, error?.code]);
    }
  }

  const head = { jsonrpc: "2.0", method: "tools/call" };
  const CASES = {
    "a request past the limit": [{ id: 1, ...head, params: call(LARGEST_REQUEST) }, [[1, -32600]]],
    "one whose id comes last": [{ params: call(2 * LARGEST_REQUEST), id: 'a"b', ...head }, [['a"b', -32600]]],
    "a line past the limit that is no request": ["x".repeat(LARGEST_REQUEST + 1), [[null, -32600]]],
    "an array for params": [{ id: 2, ...head, params: [] }, [[2, -32602]]],
    "an array for arguments": [{ id: 6, ...head, params: { name: "echo_fix", arguments: [] } }, [[6, -32602]]],
    "null for params": [{ id: 3, ...head, params: null }, [[3, -32602]]],
    "a request with no method": [{ jsonrpc: "2.0", id: 4 }, [[4, -32600]]],
    "a batch": [[{ id: 5, ...head }, head], [[5, -32600]]],
    "a line that is not JSON": ["{", [[null, -32700]]],
    "a malformed notification": [{ ...head, params: [] }, []],
    "an empty line": ["", []],
  };
  for (const [what, [message, replies]] of Object.entries(CASES))
    it(`${what}, answers as JSON-RPC says, and goes on`, async () =>
      assert.deepEqual(await repliesTo(message), replies));
});

describe("a tool of the editor's agent", () => {
  it("has the same limit on a call", () => {
    const spec = TOOL_SPECS.find(({ name }) => name === "echo_fix");
    assert.throws(() => checkInput(spec, call(LARGEST_REQUEST).arguments), /larger than 10 MB/);
  });
});
