import { costsOfBits, type SymbolDecoder } from "../../../channels/symbols/receiver.ts";
import { InputError } from "../../../input/errors.ts";
import { byteLength, xorBits } from "../../../math/algebra/bits.kernel.ts";
import { cheapestValue } from "../../../math/algebra/symbol-transform.kernel.ts";
import { fixedExp, fixedLog, PROBABILITY_ONE } from "../../../math/fixed/logarithm.kernel.ts";
import type { FountainBlock } from "../block.ts";
import { type FountainSettings, fountainHardLlr } from "../settings.ts";
import { sumOfRow } from "../soft/graph.kernel.ts";
import { graphOf } from "../soft/planes.ts";
import { EVIDENCE_A_BIT, EVIDENCE_CAP, EVIDENCE_SHIFT } from "../soft/verdict.kernel.ts";
import type { Decisions, SymbolMethod, SymbolProblem } from "./method.ts";

const MAX_SYMBOL_BITS = 8;
const MAX_DOUBT = 1 / 8;

/** The stop rule of the binary decoders, for whole symbols. */
function isAccepted(
  { block, graph, q }: SymbolProblem,
  heard: Int32Array,
  { values, doubt }: Decisions,
): boolean {
  if (doubt === Infinity) return false;
  for (let row = 0; row < graph.checks; row++) if (sumOfRow(graph, values, row) !== 0) return false;
  const cap = EVIDENCE_CAP + fixedLog(q);
  let [evidence, exact] = [0, true];
  for (let row = graph.checks, at = 0; row < graph.rows; row++, at += q) {
    const least = heard[at + cheapestValue(heard, at, q)] as number;
    const cost = (heard[at + sumOfRow(graph, values, row)] as number) - least;
    if (cost > 0 && graph.checks === 0 && doubt > MAX_DOUBT) return false;
    exact &&= cost === 0;
    let sum = 0;
    for (let value = 0; value < q; value++)
      sum += fixedExp(Math.min(cap, (heard[at + value] as number) - least));
    evidence += fixedLog(q * PROBABILITY_ONE) - fixedLog(sum) - Math.min(cap, cost);
  }
  return exact || evidence >= block.shape.sources * block.symbolBits * (EVIDENCE_A_BIT << EVIDENCE_SHIFT);
}

/** A decoder of frames of the first `count` symbols, which it takes as elements of GF(2^m). */
export function symbolFrameDecoder(
  methodOf: (problem: SymbolProblem) => SymbolMethod,
  block: FountainBlock,
  count: number,
  settings: FountainSettings,
): SymbolDecoder {
  const { symbolBits, shape } = block;
  if (symbolBits > MAX_SYMBOL_BITS) {
    throw new InputError(
      `the ${settings.decoder} decoder takes symbols of at most ${MAX_SYMBOL_BITS} bits, and these have ` +
        `${symbolBits}. Use erasure or sum-product.`,
    );
  }
  const problem = { block, graph: graphOf(block, count), settings, q: 2 ** symbolBits };
  const method = methodOf(problem);
  const decodeSymbols = (heard: Int32Array, message: Uint8Array): number => {
    let last: Int32Array = new Int32Array(shape.columns);
    const status = method(heard, (decisions) => {
      last = decisions.values;
      return isAccepted(problem, heard, decisions);
    });
    const columns = new Uint8Array(byteLength(shape.columns * symbolBits));
    for (let column = 0; column < shape.columns; column++)
      xorBits(columns, column * symbolBits, symbolBits, last[column] as number);
    message.set(block.contract(columns));
    return status;
  };
  return {
    settings,
    hardLlr: fountainHardLlr(settings),
    detectsFailure: true,
    symbolBits,
    decodeSymbols,
    decode: (llr, message) => decodeSymbols(costsOfBits(llr, settings.llrScale, symbolBits), message),
  };
}
