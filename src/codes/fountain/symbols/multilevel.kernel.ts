import { FAILED } from "../../../core/status.kernel.ts";
import { costsToFormLlrs } from "../../../math/algebra/symbol-transform.kernel.ts";
import { type i32, max, within } from "../../../math/fixed/intrinsics.ts";
import { stepsOfLog } from "../../../math/fixed/logarithm.kernel.ts";
import { sumOfRow } from "../soft/graph.kernel.ts";
import {
  type BitPlane,
  clearBitPlane,
  iterateBitPlane,
  type WeightTables,
} from "../soft/sum-product.kernel.ts";
import { DOUBT_LIMIT, decideColumns, doubtOfPlane, isPlaneDecoded } from "../soft/verdict.kernel.ts";
import {
  areSymbolsDecoded,
  beginSymbolDecisions,
  MOST_SYMBOL_DOUBT,
  type SymbolFrame,
} from "./frame.kernel.ts";

/** A binary decoder, and room for the costs of one symbol. */
export interface LevelDecoder {
  readonly tables: WeightTables;
  readonly plane: BitPlane;
  readonly costs: Int32Array;
}

/** The LLR of the top bit of each symbol's `open` values that the levels so far leave. */
function hearLevel(frame: SymbolFrame, decoder: LevelDecoder, open: i32): void {
  const graph = frame.graph;
  for (let row: i32 = graph.checks; row < graph.rows; row++) {
    const first: i32 =
      ((row - graph.checks) << frame.bits) + Math.imul(sumOfRow(graph, frame.values, row), open);
    for (let value: i32 = 0; value < open; value++) decoder.costs[value] = frame.heard[first + value] as i32;
    costsToFormLlrs(decoder.costs, open);
    decoder.plane.channel[row] = stepsOfLog(decoder.costs[open >> 1] as i32, frame.llrScaleQ8, frame.llrMax);
  }
}

/** Returns the iterations that it took. */
function decodeLevel(frame: SymbolFrame, decoder: LevelDecoder): i32 {
  clearBitPlane(decoder.plane);
  for (let iteration: i32 = 1; iteration <= frame.iterations; iteration++) {
    iterateBitPlane(frame.graph, decoder.tables, decoder.plane);
    if (frame.earlyStop && isPlaneDecoded(frame.shape, frame.graph, decoder.tables, decoder.plane))
      return iteration;
  }
  return frame.iterations;
}

/**
 * Decodes the top bit of every symbol, then the next given the first, and so on (Ndzana 2009, section 2.3).
 * The iterations are those of the slowest level.
 */
export function decodeMultilevel(frame: SymbolFrame, decoder: LevelDecoder): i32 {
  const values = frame.values;
  let slowest: i32 = 0;
  values.fill(0);
  beginSymbolDecisions(frame);
  for (let open: i32 = frame.order; open > 1; open >>= 1) {
    hearLevel(frame, decoder, open);
    const used: i32 = decodeLevel(frame, decoder);
    const doubt: i32 = doubtOfPlane(frame.shape, decoder.tables, decoder.plane);
    slowest = max(slowest, used);
    if (doubt < 0) frame.tied = true;
    if (doubt > DOUBT_LIMIT) frame.doubt = MOST_SYMBOL_DOUBT + 1;
    decideColumns(frame.shape, frame.graph, decoder.plane);
    for (let column: i32 = 0; column < values.length; column++)
      values[column] = within(
        ((values[column] as i32) << 1) + (decoder.plane.shares[column] as i32),
        0,
        frame.order - 1,
      );
  }
  return areSymbolsDecoded(frame) ? slowest : FAILED;
}
