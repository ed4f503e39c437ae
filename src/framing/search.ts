// The state of a search, made from a chain. The model runs the kernels on it, and the generator compiles them.
import type { Chain } from "../core/chain/chain.ts";
import { isCode, type Stuffing } from "../core/chain/stage.ts";
import { type ChainDecoding, guardBits, redundancyOf } from "../core/chain/verdict.ts";
import { InputError } from "../input/errors.ts";
import { packBits } from "../math/algebra/bits.ts";
import { sum } from "../math/numeric/arrays.ts";
import type { SyncDeframer } from "./deframer.kernel.ts";
import { type FlagDeframer, SLICER_SAMPLES } from "./flags.kernel.ts";
import { evenRun, lineFilter, type Pattern, patternsOf } from "./pattern.ts";
import { MEASURED_SAMPLES, type Scaling } from "./scale.kernel.ts";
import type { SyncSearch } from "./sync.kernel.ts";
import {
  FAIR_CHANCE,
  type FrameOutline,
  fairChance,
  matchThreshold,
  meanLlrs,
  mostSpread,
  SURE_CHANCE,
  signTolerance,
  squareFor,
} from "./thresholds.ts";
import type { Window } from "./window.kernel.ts";

/** With no history behind it, the end of a scrambled sync word is worth a search from so many bits. */
export const LEAST_BARE_BITS = 12;

export function hasSync({ stages }: Chain): boolean {
  return stages.some(({ sync }) => sync !== undefined);
}

/** Where nothing but line codes and scramblers follow HDLC, its flags can be searched for. */
function flagsOf(chain: Chain): Stuffing | undefined {
  const stage = chain.stages[lineFilter(chain).from - 1];
  return stage?.kind === "stuffing" ? stage : undefined;
}

export function isSearchable(chain: Chain): boolean {
  return hasSync(chain) || flagsOf(chain) !== undefined;
}

export function outlineOf(chain: Chain): FrameOutline {
  const rates = chain.stages.map((stage, index) =>
    isCode(stage) ? chain.mostAt(index) / chain.mostAt(index + 1) : 1,
  );
  return {
    samples: chain.mostAt(chain.air),
    rate: rates.reduce((a, b) => a * b, 1),
    guardBits: guardBits(chain),
  };
}

function windowOf(samples: number, history: number): Window {
  return { ring: new Int16Array(samples + history + 1), history, cursor: 0, held: 0 };
}

function scalingOf({ chain, settings, hardLlr }: ChainDecoding): Scaling {
  const means = meanLlrs(outlineOf(chain).rate, settings, hardLlr);
  return { meanLlrs: means, llrMax: settings.llrMax, exponent: 0, offset: 0, level: 0, spread: 0 };
}

function isBalanced({ stages }: Chain): boolean {
  return stages.some((stage) => stage.kind === "filter" && (stage.feedback?.delays.at(-1) ?? Infinity) > 1);
}

/** Half the parity, in sent bits, where no CRC would notice a slipped word. */
function slipOf(chain: Chain): number {
  const at = chain.stages.findIndex(isCode);
  if (at < 0 || chain.stages.some(({ kind }) => kind === "check")) return 0;
  return Math.floor((redundancyOf(chain, at) / 2) * (chain.leastAt(chain.air) / chain.leastAt(at + 1)));
}

interface Sought extends Pattern {
  readonly form: number;
  readonly chain: Chain;
  readonly start: number;
}

/** A frame that follows silence has nothing right behind its first bits, so those may also be left out. */
function soughtOf(chain: Chain, form: number): Sought[] {
  return patternsOf(chain).flatMap((pattern) => {
    const start = pattern.places.findIndex((place) => place >= Math.max(0, ...pattern.delays));
    const starts = start > 0 && pattern.places.length - start >= LEAST_BARE_BITS ? [0, start] : [0];
    return starts.map((each) => ({ ...pattern, form, chain, start: each }));
  });
}

/** The samples of the frames that a pattern opens, or 0 where they vary. */
function samplesOf({ chain, word }: Sought): number {
  const at = chain.stages.findLastIndex(({ sync }) => sync !== undefined);
  if (word.follows !== undefined)
    return chain.stages.slice(at).reduce((bits, stage) => stage.length(bits), word.follows);
  return chain.lengthsAt(chain.air).length === 1 ? chain.mostAt(chain.air) : 0;
}

/** The patterns of all forms, at the places that they share. */
function commonPlaces(sought: readonly Sought[]): Sought[] {
  const places =
    sought[0]?.places.filter((place) => sought.every((each) => each.places.includes(place))) ?? [];
  if (
    places.length < LEAST_BARE_BITS ||
    sought.some(({ delays }) => delays.join() !== sought[0]?.delays.join())
  )
    throw new InputError(
      "its forms of frame must have their sync words in the same place, under the same line code.",
    );
  return sought.map((each) => ({
    ...each,
    places,
    bits: places.map((place) => each.bits[each.places.indexOf(place)] as number),
  }));
}

export function syncSearch(decodings: readonly ChainDecoding[]): SyncSearch {
  const chains = decodings.map(({ chain }) => chain);
  const sought = commonPlaces(chains.flatMap(soughtOf));
  const { places, delays, differential, chain: main } = sought[0] as Sought;
  const run = evenRun(places);
  const lastPlace = places[run.at(-1) as number] as number;
  const spacing = run.length > 1 ? lastPlace - (places[run.at(-2) as number] as number) : 1;
  const isEven = places.every((place, index) => place === lastPlace - spacing * (places.length - 1 - index));
  const scoreShift = Math.max(1, 2 * Math.ceil(Math.log2(places.length)) - 7);
  const scoreOf = (square: number, bits: readonly number[]): number => {
    const ones = sum(bits);
    const isCentred = Math.min(ones, bits.length - ones) >= bits.length >> 2;
    return Math.ceil(
      (8 * square * (isCentred ? 4 * ones * (bits.length - ones) : bits.length ** 2)) / 2 ** scoreShift,
    );
  };
  const rows = sought.map((pattern) => {
    const { bits, start, chain, word } = pattern;
    const [outline, taken, taps] = [outlineOf(chain), bits.slice(start), delays.length + 1];
    const threshold =
      word.correlation === undefined ? matchThreshold(outline, taken.length, taps) : word.correlation ** 2;
    const quick = run.filter((index) => index >= start);
    return {
      word: run.reduce((signs, index) => (signs << 1) | (bits[index] as number), 0),
      mask: (2 ** quick.length - 1) | 0,
      tolerance: signTolerance(outline, quick.length, taps),
      wholeTolerance: signTolerance(outline, taken.length, taps),
      threshold: scoreOf(
        start > 0 ? Math.max(threshold, squareFor(FAIR_CHANCE, taken.length)) : threshold,
        taken,
      ),
      fair: scoreOf(squareFor(fairChance(threshold, taken.length), taken.length), taken),
      sure: scoreOf(squareFor(SURE_CHANCE, taken.length), taken),
    };
  });
  const shortest = Math.min(...chains.map((chain) => chain.leastAt(chain.air)));
  const leastOfMain = main.leastAt(main.air);
  return {
    window: windowOf(Math.max(...chains.map((chain) => chain.mostAt(chain.air))), Math.max(0, ...delays)),
    scaling: scalingOf(decodings[0] as ChainDecoding),
    patterns: {
      words: Int32Array.from(rows, ({ word }) => word),
      masks: Int32Array.from(rows, ({ mask }) => mask),
      tolerances: Uint8Array.from(rows, ({ tolerance }) => tolerance),
      wholeTolerances: Uint8Array.from(
        run.length < places.length ? rows : [],
        ({ wholeTolerance }) => wholeTolerance,
      ),
      starts: Uint8Array.from(sought, ({ start }) => start),
      thresholds: Int16Array.from(rows, ({ threshold }) => threshold),
      fairScores: Int16Array.from(rows, ({ fair }) => fair),
      sureScores: Int16Array.from(rows, ({ sure }) => sure),
      forms: Uint8Array.from(sought, ({ form }) => form),
      lengths: Int32Array.from(sought, samplesOf),
      balanced: Uint8Array.from(sought, ({ chain }) => Number(isBalanced(chain) || delays.length > 0)),
    },
    known: packBits(Uint8Array.from(sought.flatMap(({ bits }) => bits))),
    knownBits: places.length,
    places: Int32Array.from(isEven ? [] : places),
    firstPlace: places[0] as number,
    spacing,
    lastPlace,
    delays: Uint8Array.from(delays),
    differential,
    scoreShift,
    shortest,
    slip: Math.max(0, Math.min(slipOf(main), shortest - 1 - (places.at(-1) as number))),
    mostSpread: mostSpread(outlineOf(main).rate, Math.min(leastOfMain, MEASURED_SAMPLES)),
    signs: new Int32Array(spacing),
    phase: 0,
    skip: 0,
    score: 0,
    inverted: false,
  };
}

/** A deframer, but for the functions that run its chain. */
export type Deframing =
  | { readonly kind: "sync"; readonly state: Omit<SyncDeframer, "measure" | "open"> }
  | { readonly kind: "flags"; readonly state: Omit<FlagDeframer, "open"> };

export function deframingOf(name: string, decodings: readonly ChainDecoding[]): Deframing {
  const decoding = decodings[0] as ChainDecoding;
  const { chain } = decoding;
  if (hasSync(chain)) {
    const search = syncSearch(decodings);
    const llr = new Int8Array(Math.max(...decodings.map((each) => each.chain.mostAt(each.chain.air))));
    const headerSamples = Int32Array.from(decodings, (each) => each.chain.leastAt(each.chain.air));
    return { kind: "sync", state: { search, llr, headerSamples, pattern: 0, samples: 0 } };
  }
  const flags = flagsOf(chain);
  if (flags === undefined) throw noSyncError(name);
  const { taps, flip } = lineFilter(chain);
  const [history, longest] = [Math.max(1, 31 - Math.clz32(taps)), chain.mostAt(chain.air)];
  const state = {
    window: windowOf(longest + SLICER_SAMPLES, history),
    scaling: scalingOf(decoding),
    llr: new Int8Array(Math.max(SLICER_SAMPLES, longest + history)),
    taps,
    flip,
    shortest: flags.shortestSpan,
    longest,
  };
  return {
    kind: "flags",
    state: { ...state, signs: 0, bits: 0, run: 0, exponent: 0, offset: 0, trust: 0, untilStep: 0 },
  };
}

export function noSyncError(name: string): InputError {
  return new InputError(`${name} has no sync word to search for. Wrap it, as in packet:code=ccsds-tc512.`);
}
