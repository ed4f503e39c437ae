import { readFileSync } from "node:fs";
import { packagePath } from "../../targets/package-root.ts";

/** npm's `raptorq`. It is made for bundlers, and does not say that it is a module. Its symbols have 64 bytes or more. */
export async function loadRaptorq() {
  const read = (file) => readFileSync(packagePath("node_modules", "raptorq", file));
  const source = Buffer.from(`${read("raptorq.js")}\n//# sourceURL=raptorq.js`);
  const peer = await import(`data:text/javascript;base64,${source.toString("base64")}`);
  peer.initSync(read("raptorq_bg.wasm"));
  return peer;
}
