import type { FountainCode } from "../../../src/codes/fountain/code.ts";
import type { Elimination } from "../../../src/codes/fountain/erasure/eliminate.kernel.ts";
import { UnmetError } from "../../../src/input/errors.ts";
import { kernelUnit } from "../../plan/bind.ts";
import type { Part, Request } from "../../plan/part.ts";
import { receiverProbe } from "./probes/receiver.ts";
import { loaderOf, rowConstants, rowsView } from "./view.ts";

const MAX_SYSTEM_BYTES = 2 ** 28;
/** As built for a Raptor code. */
const MODULE_BYTES = 4450;

/** The erasure decoder in AssemblyScript, which keeps its equations in memory. */
export function erasureDecoder(code: FountainCode, request: Request): Part {
  const { shape, symbolBytes } = code.block;
  const sumWords = Math.ceil(symbolBytes / 4);
  const rowWords = sumWords + Math.ceil(shape.columns / 32);
  const words = (shape.columns + 1) * rowWords;
  if (4 * words > MAX_SYSTEM_BYTES) {
    throw new UnmetError(
      `the erasure decoder of ${code.name} would take ${4 * words} bytes in WebAssembly, over the limit of ` +
        `${MAX_SYSTEM_BYTES}. Take fewer symbols, or the library's createFountain().`,
    );
  }
  const system: Elimination = {
    sumWords,
    rowWords,
    words: new Int32Array(words),
    filled: new Uint8Array(shape.columns),
    symbol: new Uint8Array(symbolBytes),
    deficit: 0,
  };
  const instructions = 4 * shape.columns * words;
  const { data } = rowsView(code, request, "decoder");
  const unit = kernelUnit(request, {
    template: "fountain/erasure.ts",
    constants: { ...rowConstants(code), system: ["Elimination", system] },
    kernels: ["beginElimination", "contractBlock", "eliminateRow", "solveElimination", "symbolRow"],
    data,
  });
  return {
    name: request.name,
    role: "decoder",
    code,
    plan: "eliminate",
    summary: `${code.scheme.title} erasure decoder. It eliminates as symbols arrive.`,
    features: [],
    estimate: {
      workspaceBytes: 4 * words + shape.columns * (symbolBytes + 5),
      codeBytes: MODULE_BYTES,
      stackBytes: 0,
      instructions,
      worstInstructions: instructions,
    },
    units: [unit],
    loader: loaderOf("erasure", request, data, ["receiveBegin", "receive", "receiveFinish"]),
    probes: [receiverProbe(code)],
  };
}
