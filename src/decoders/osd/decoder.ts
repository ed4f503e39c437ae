import type { Decoder, DecoderOptions, OuterCheck } from "../../core/code.ts";
import type { DecoderDescriptor } from "../../core/decoding/descriptor.ts";
import { InputError } from "../../input/errors.ts";
import { type CheckedFrame, unshortened } from "../../math/matrix/frame.ts";
import type { ParityCheckMatrix } from "../../math/matrix/matrix.ts";
import { clamp } from "../../math/numeric/arrays.ts";
import {
  createEvidence,
  evidenceNeeded,
  messageCheck,
  RISK,
  type RiskOptions,
  usualRisk,
} from "../judge/judge.ts";
import { type SearchDescriptor, thenSearch } from "../judge/search.ts";
import type { Basis } from "./basis.kernel.ts";
import type { Beliefs } from "./beliefs.kernel.ts";
import type { Matcher } from "./match.kernel.ts";
import { type Osd, reviseByOsd } from "./osd.kernel.ts";

/** Elimination grows with the cube of the length. Here a failed frame takes about a second. */
const MOST_COLUMNS = 4096;
/** A flip is numbered in one byte. */
const MOST_FLIPS = 255;
const RELIABILITIES = 1024;
/** A word that noise would give this seldom ends the search. */
const AMPLE = 1e-5;
const SNAPSHOTS = Uint8Array.of(2, 4, 8, 16);

/** Past this length, the gain is about 0.1 dB, and a failed frame takes tens of milliseconds. */
const MOST_GAINING_COLUMNS = 1024;

/** Up to this length the search is nearly maximum likelihood. */
const SHORT_COLUMNS = 176;

function lengthOf({ constraints, shortenedColumns }: CheckedFrame): number {
  return constraints.n - shortenedColumns.length;
}

/** With fewer checks, and no CRC, min-sum alone accepts about 1% of noise or more. */
const FEWEST_SURE_CHECKS = 56;

function hasFewChecks(frame: CheckedFrame, checkBits: number): boolean {
  return lengthOf(frame) - frame.messageColumns.length + 4 * checkBits < FEWEST_SURE_CHECKS;
}

/** A code of few checks does not: osd would be unsure of many frames that min-sum gets right. */
export function gainsByOsd(frame: CheckedFrame, checkBits: number): boolean {
  return lengthOf(frame) <= MOST_GAINING_COLUMNS && !hasFewChecks(frame, checkBits);
}

function createBeliefs({ n, rowStart, edgeColumn }: ParityCheckMatrix): Beliefs {
  return {
    rowStart,
    edgeColumn,
    channel: new Int8Array(n),
    posteriors: new Int32Array(n),
    sums: new Int32Array(n),
    messages: new Int32Array(edgeColumn.length),
  };
}

function createBasis({ constraints: { n, m }, messageColumns }: CheckedFrame, checkBits: number): Basis {
  const words = Math.max(1, Math.ceil((m + checkBits) / 32));
  return {
    messageColumns,
    words,
    starts: new Uint16Array(RELIABILITIES),
    placeOf: new Uint16Array(n),
    columnAt: new Uint16Array(n),
    matrix: new Int32Array((n + 1) * words),
    rowAt: new Int16Array(n),
    taken: new Int32Array(words),
    pivot: new Int32Array(words),
  };
}

/** The band is as narrow as leaves a few sets of flips to score for each pair that is filed. */
function createMatcher(frame: CheckedFrame, checkBits: number): Matcher {
  const { n } = frame.constraints;
  const free = frame.messageColumns.length;
  const basis = createBasis(frame, checkBits);
  const listed = Math.min(free, MOST_FLIPS);
  const effort = n <= SHORT_COLUMNS ? 2 : 1;
  const band = clamp(32 - Math.clz32(listed ** 2 / (8 * effort)), 0, n - free);
  const flips = Math.min(MOST_FLIPS, 1 + band + free);
  const pairs = 2 + (flips * (flips - 1)) / 2;
  return {
    words: {
      basis,
      beliefs: createBeliefs(frame.constraints),
      places: new Int16Array(flips + 1),
      patterns: new Int32Array((flips + 1) * basis.words),
      changes: new Int32Array(flips + 1),
      sizes: new Uint8Array(32 * basis.words),
      byteCosts: new Uint16Array(4 * 256 * basis.words),
      disputed: new Int32Array(basis.words),
      freeCost: 0,
      word: new Uint8Array(n),
      best: new Uint8Array(n),
      bestCost: 0,
      rivalCost: 0,
      margin: 0,
    },
    band: new Uint16Array(band),
    keys: new Int32Array(flips),
    heads: new Uint16Array(2 ** band),
    earlier: new Uint16Array(pairs),
    pairs: new Uint16Array(pairs),
    bandSize: 0,
    leastOnes: Math.round(free / 5),
    mostTries: 2 * effort * pairs,
  };
}

/**
 * On a short code the search misses few words, and the evidence refuses the wrong ones. On a longer one it often ends
 * on a neighbour of the word that was sent, which has ample evidence, and only unspent bits of the check refuse that.
 */
function bitsToSpend(columns: number, checkBits: number): number {
  return columns <= SHORT_COLUMNS ? checkBits >> 1 : Math.max(0, checkBits - 20);
}

function createOsd(
  whole: CheckedFrame,
  { settings }: Decoder,
  risk: number,
  outer: OuterCheck | undefined,
): Osd {
  const columns = lengthOf(whole);
  if (columns > MOST_COLUMNS) {
    throw new InputError(
      `the osd decoder takes codes of at most ${MOST_COLUMNS} bits, and this has ${columns}. Leave --decoder out: so long a code gains little.`,
    );
  }
  const frame = unshortened(whole);
  const { sentColumns, messageColumns } = frame;
  const repeats = new Set(sentColumns).size < sentColumns.length;
  const check = messageCheck(outer);
  const checks = columns - messageColumns.length + check.bits;
  return {
    llrMax: settings.llrMax,
    sentColumns,
    check,
    spent: 2 ** bitsToSpend(columns, check.bits) - 1,
    evidence: createEvidence(checks, repeats ? 127 : settings.llrMax),
    matcher: createMatcher(frame, check.bits),
    snapshots: SNAPSHOTS,
    accepted: evidenceNeeded(checks, risk),
    ample: evidenceNeeded(checks, Math.min(risk, AMPLE)),
    doubtsFirst: hasFewChecks(whole, check.bits),
    iterations: settings.iterations ?? 1,
  };
}

/** On a short code, min-sum's coarse input is a good part of what is left to lose. The user's own widths stand. */
function finerInput(frame: CheckedFrame, options: DecoderOptions): DecoderOptions {
  const neutral = ["decoder", "risk", "iterations", "earlyStop"];
  const tuned = Object.entries(options).some(([key, value]) => value !== undefined && !neutral.includes(key));
  return tuned || lengthOf(frame) > SHORT_COLUMNS || hasFewChecks(frame, 0) ? {} : { bits: 16 };
}

/** `first`, with all its options, and then ordered statistics where it fails or its answer fails the check. */
export function thenOsd<Subject, Own>(
  first: DecoderDescriptor<Subject, Own>,
  frameOf: (subject: Subject) => CheckedFrame,
): SearchDescriptor<Subject, Own & RiskOptions> {
  return {
    name: "osd",
    suits: "servers",
    options: { ...first.options, ...RISK } as DecoderDescriptor<Subject, Own & RiskOptions>["options"],
    create(subject, options, check) {
      if ((options.prior ?? 0.5) !== 0.5) {
        throw new InputError(
          `the osd decoder judges words as equally likely, so it takes no --prior. Use --decoder ${first.name}.`,
        );
      }
      const { risk = usualRisk(check?.bits ?? 0) } = options;
      const frame = frameOf(subject);
      const fast = first.create(subject, {
        ...options,
        ...finerInput(frame, options),
        risk: undefined,
        decoder: first.name,
      });
      return thenSearch(fast, { decoder: "osd", risk }, createOsd(frame, fast, risk, check), reviseByOsd);
    },
  };
}
