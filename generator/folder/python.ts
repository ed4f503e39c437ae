import { codeId } from "../../src/core/code.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import type { Design } from "../choose/choose.ts";
import { interfaceOf } from "../plan/print/interface.ts";
import { render } from "../plan/print/render.ts";
import { banner } from "./banner.ts";
import { cmakeLibrary, isServer } from "./packaging.ts";

/** Each workspace, and the function that takes it. */
const WORKSPACES = {
  decoder: "decode",
  batch_decoder: "decode_batch",
  batch_encoder: "encode_batch",
  framer: "frame",
  deframer: "deframe",
};

function asPythonComment(comment: string): string {
  const lines = comment.replace(/ \*\/\n$/, "").split(/\r\n?|\n/);
  return lines.map((line) => `# ${line.replace(/^(\/\*| \*) /, "")}\n`).join("");
}

/** NAME.py and what goes with it, for a server's C. It binds what `header` declares. */
export function pythonFiles(chosen: Design, header: string): Map<string, string> {
  const { name, code, target } = chosen;
  const declarations = header.replace(/\/\*.*?\*\//gs, "");
  const declares = (suffix: string): boolean => declarations.includes(` ${name}_${suffix}(`);
  if (!isServer(target) || !["encode", "decode", "frame", "deframe"].some(declares)) return new Map();
  const stepBytes =
    code.lengths && code.lengths.stepBits / Math.min(8, code.lengths.stepBits & -code.lengths.stepBits);
  const data = {
    ...interfaceOf(chosen.parts),
    banner: asPythonComment(banner(chosen)),
    library: cmakeLibrary(name),
    fingerprint: `0x${codeId(declarations).toString(16)}`,
    types: Object.entries(WORKSPACES).flatMap(([type, user]) => (declares(user) ? [type] : [])),
    frame: declares("frame"),
    deframe: declares("deframe"),
    sentMax: /_SENT_MAX (\d+)/.exec(declarations)?.[1],
    positionType: /(\w+)_t position;/.exec(declarations)?.[1],
    stepBytes,
    lengths:
      stepBytes &&
      `up to ${byteLength(code.messageBits)} bytes${stepBytes > 1 ? ` in steps of ${stepBytes}` : ""}`,
    parityBits: code.sentBits - code.messageBits,
  };
  const files = new Map([
    [`${name}.py`, render("python/module.py", chosen, data)],
    [`src/${name}_python.c`, render("python/sizes.c", chosen, { ...data, banner: banner(chosen) })],
  ]);
  return data.deframe ? files.set("examples/gateway.py", render("python/gateway.py", chosen, data)) : files;
}
