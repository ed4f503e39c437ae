import type { SymbolDecoder } from "../../../channels/symbols/receiver.ts";
import type { Decoder } from "../../../core/code.ts";
import { InputError } from "../../../input/errors.ts";
import { createSymbolCheck } from "../../../math/algebra/symbol-check.ts";
import { LOG_SHIFT } from "../../../math/fixed/logarithm.kernel.ts";
import { logStepOf } from "../../../math/fixed/quantise.ts";
import { longestList } from "../../../math/matrix/matrix.ts";
import type { FountainBlock } from "../block.ts";
import { type FountainSettings, fountainHardLlr } from "../settings.ts";
import { BitPlanes, checkMessageCount, graphOf } from "../soft/planes.ts";
import { type BitPlane, FINE_SHIFT } from "../soft/sum-product.kernel.ts";
import { weightTables } from "../soft/tables.ts";
import { EVIDENCE_A_BIT, EVIDENCE_SHIFT } from "../soft/verdict.kernel.ts";
import { formSet } from "./form-sets.ts";
import { decodeForms, type FormDecoder } from "./forms.kernel.ts";
import { hearSymbolBits, MOST_SYMBOL_EVIDENCE, readSourceSymbols, type SymbolFrame } from "./frame.kernel.ts";
import { decodeHadamard, type HadamardDecoder } from "./hadamard.kernel.ts";
import { decodeMultilevel, type LevelDecoder } from "./multilevel.kernel.ts";

const MAX_SYMBOL_BITS = 8;

/** A kernel that decodes what a frame has heard, and the state that it takes after the frame. */
export interface SymbolMethod {
  readonly kernel: string;
  readonly state: object;
  /** Returns the iterations, or FAILED. */
  run(): number;
}

export type SymbolMethodMaker = (frame: SymbolFrame, settings: FountainSettings) => SymbolMethod;

export interface SymbolFrameDecoder extends SymbolDecoder {
  readonly frame: SymbolFrame;
  readonly method: SymbolMethod;
}

export function isSymbolFrameDecoder(decoder: Decoder): decoder is SymbolFrameDecoder {
  return "frame" in decoder && "method" in decoder;
}

export const hadamardMethod: SymbolMethodMaker = (frame) => {
  const { graph, order, shape } = frame;
  checkMessageCount(order * (graph.edgeColumn.length + graph.rows));
  const state: HadamardDecoder = {
    check: createSymbolCheck(order, longestList(graph.rowStart) + 1),
    messages: new Int16Array(order * graph.edgeColumn.length),
    posteriors: new Int32Array(order * shape.columns),
  };
  return { kernel: "decodeHadamard", state, run: () => decodeHadamard(frame, state) };
};

function levelDecoder({ graph, shape, order }: SymbolFrame, { llrScale }: FountainSettings): LevelDecoder {
  const plane = new BitPlanes(graph, shape.columns, 1).planes[0] as BitPlane;
  return { tables: weightTables(llrScale), plane, costs: new Int32Array(order) };
}

export const multilevelMethod: SymbolMethodMaker = (frame, settings) => {
  const state = levelDecoder(frame, settings);
  return { kernel: "decodeMultilevel", state, run: () => decodeMultilevel(frame, state) };
};

export const formsMethod: SymbolMethodMaker = (frame, settings) => {
  const { graph, shape, bits, order } = frame;
  const { joinEvery = 0, llrScale } = settings;
  const forms = Uint8Array.from(formSet(settings.forms ?? bits, bits));
  checkMessageCount(forms.length * (graph.edgeColumn.length + shape.columns));
  const state: FormDecoder = {
    ...levelDecoder(frame, settings),
    forms,
    joinEvery,
    fineStepQ4: Math.round(2 ** (LOG_SHIFT - FINE_SHIFT + 4) / llrScale),
    channels: new Int8Array(forms.length * graph.rows),
    allMessages: new Int16Array(forms.length * graph.edgeColumn.length),
    allPosteriors: new Int32Array(forms.length * shape.columns),
    priors: new Int32Array(joinEvery > 0 ? forms.length * shape.columns : 0),
    spare: new Int32Array(order),
    share: 1,
    whole: 1,
  };
  return { kernel: "decodeForms", state, run: () => decodeForms(frame, state) };
};

/** A decoder of frames of the first `count` symbols, which it takes as elements of GF(2^m). */
export function symbolFrameDecoder(
  methodOf: SymbolMethodMaker,
  block: FountainBlock,
  count: number,
  settings: FountainSettings,
): SymbolFrameDecoder {
  const { symbolBits, shape } = block;
  if (symbolBits > MAX_SYMBOL_BITS) {
    throw new InputError(
      `the ${settings.decoder} decoder takes symbols of at most ${MAX_SYMBOL_BITS} bits, and these have ` +
        `${symbolBits}. Use erasure or sum-product.`,
    );
  }
  checkMessageCount(count * 2 ** symbolBits);
  const frame: SymbolFrame = {
    shape,
    graph: graphOf(block, count),
    order: 2 ** symbolBits,
    bits: symbolBits,
    iterations: settings.iterations,
    earlyStop: settings.earlyStop,
    llrScaleQ8: Math.round(256 * settings.llrScale),
    llrMax: settings.llrMax,
    inputStep: logStepOf(settings.llrScale),
    evidenceNeeded: Math.min(
      MOST_SYMBOL_EVIDENCE,
      shape.sources * symbolBits * (EVIDENCE_A_BIT << EVIDENCE_SHIFT),
    ),
    heard: new Int32Array(count << symbolBits),
    values: new Int32Array(shape.columns),
    doubt: 0,
    tied: false,
  };
  const method = methodOf(frame, settings);
  const decodeHeard = (message: Uint8Array): number => {
    const status = method.run();
    readSourceSymbols(frame, message);
    return status;
  };
  return {
    settings,
    hardLlr: fountainHardLlr(settings),
    detectsFailure: true,
    symbolBits,
    frame,
    method,
    decodeSymbols(costs, message) {
      frame.heard.set(costs);
      return decodeHeard(message);
    },
    decode(llr, message) {
      hearSymbolBits(frame, llr);
      return decodeHeard(message);
    },
  };
}
