import { patternOf, type SymbolMap, weighPatterns } from "../../channels/symbols/map.kernel.ts";
import type { MappedDecoder } from "../../channels/symbols/receiver.ts";
import { type DecoderKind, kindOf, pickDecoder } from "../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../core/decoding/options.ts";
import {
  hardLlrOf,
  type IterativeSettings,
  iterationLimits,
  softInput,
} from "../../core/decoding/settings.ts";
import { InputError } from "../../input/errors.ts";
import { createSymbolCheck } from "../../math/algebra/symbol-check.ts";
import { LOG_SHIFT } from "../../math/fixed/logarithm.kernel.ts";
import { logStepOf } from "../../math/fixed/quantise.ts";
import { longestList } from "../../math/matrix/matrix.ts";
import { clamp } from "../../math/numeric/arrays.ts";
import { decodeField, type FieldGraph } from "./decode.kernel.ts";
import type { FieldMatrix } from "./eliminate.ts";
import { floatFieldDecoder } from "./float.ts";
import type { MessageDigits } from "./symbols.kernel.ts";

type FieldKind = DecoderKind & { readonly isFloat: boolean };

const FOURIER: FieldKind = { name: "fourier", options: {}, isFloat: false };
const FLOAT: FieldKind = { name: "float", options: {}, isFloat: true };

export const FIELD_DECODERS = [FOURIER, FLOAT] as const;

const ITERATIONS = 200;
/** Of two bytes each. */
const MOST_MESSAGES = 2 ** 27;

/** `symbolBits` is 0 unless each symbol is sent as its own binary digits. */
export interface FieldDecoder extends MappedDecoder {
  readonly settings: IterativeSettings;
  readonly graph: FieldGraph;
  readonly maxDegree: number;
  /** One step of an LLR, as a cost. */
  readonly step: number;
}

function fieldSettings(options: DecoderOptions): IterativeSettings {
  const decoder = pickDecoder(FIELD_DECODERS, options, FOURIER, "decoder over GF(q)").name;
  return { ...softInput(decoder, options), ...iterationLimits(options, ITERATIONS) };
}

/** The chance that each sent bit is 0 over the chance that it is 1, as an LLR. It reveals a watermark. */
function foreknownOf(map: SymbolMap, llrScale: number): Int16Array {
  return new Int16Array(map.turns.length * map.bits).map((_, bit) => {
    let ones = 0;
    for (let value = 0; value < map.order; value++)
      ones += (patternOf(map, Math.floor(bit / map.bits), value) >> (map.bits - 1 - (bit % map.bits))) & 1;
    return clamp(Math.round(llrScale * Math.log((map.order - ones) / ones)), -32767, 32767);
  });
}

export function fieldDecoder(
  h: FieldMatrix,
  digits: MessageDigits,
  map: SymbolMap,
  symbolBits: number,
  options: DecoderOptions,
): FieldDecoder {
  const { field, matrix, weights } = h;
  const q = field.order;
  const settings = fieldSettings(options);
  if (q * matrix.ones > MOST_MESSAGES)
    throw new InputError(
      `decoding ${matrix.n} symbols of GF(${q}) takes over ${MOST_MESSAGES / 2 ** 19} MB. Take a shorter code.`,
    );
  const graph: FieldGraph = {
    field,
    rowStart: matrix.rowStart,
    edgeColumn: matrix.edgeColumn,
    edgeWeight: weights,
    digits,
    iterations: settings.iterations,
    earlyStop: settings.earlyStop,
    posteriors: new Int32Array(q * matrix.n),
    symbols: new Uint8Array(matrix.n),
  };
  const maxDegree = longestList(matrix.rowStart);
  const fourier = (): ((message: Uint8Array) => number) => {
    const [check, messages] = [createSymbolCheck(q, maxDegree), new Int16Array(q * matrix.ones)];
    return (message) => decodeField(graph, check, messages, message);
  };
  const { isFloat } = kindOf(FIELD_DECODERS, settings);
  const run = isFloat ? floatFieldDecoder(h, graph, maxDegree) : fourier();
  const step = logStepOf(settings.llrScale);
  const decodeFloat = (llr: Float32Array, message: Uint8Array): number => {
    graph.posteriors.fill(0).forEach((_, at) => {
      const symbol = Math.floor(at / q);
      const pattern = patternOf(map, symbol, at % q);
      let cost = 0;
      for (let bit = 0; bit < map.bits; bit++)
        cost +=
          ((pattern >> (map.bits - 1 - bit)) & 1) * clamp(llr[symbol * map.bits + bit] as number, -1e3, 1e3);
      graph.posteriors[at] = Math.round(cost * 2 ** LOG_SHIFT);
    });
    return run(message);
  };
  return {
    settings,
    hardLlr: hardLlrOf(settings),
    detectsFailure: true,
    foreknown: foreknownOf(map, settings.llrScale),
    symbolBits,
    map,
    graph,
    maxDegree,
    step,
    decode(llr, message) {
      weighPatterns(map, llr, step, graph.posteriors);
      return run(message);
    },
    ...(isFloat && { decodeFloat }),
    decodeSymbols(costs, message) {
      graph.posteriors.set(costs);
      return run(message);
    },
  };
}
