import { flagWords, quoteWord } from "../../generator/folder/command-line.ts";
import { InputError } from "../../src/input/errors.ts";
import { parseNumber } from "../../src/input/numbers.ts";
import { normalBelow } from "../../src/math/numeric/normal.ts";
import { type Counts, noCounts, type Rates, ratesOf, tally } from "../../src/simulation/counts.ts";
import { COUNT_RANGE, DEFAULT_LIMITS, settlePoint } from "../../src/simulation/simulate.ts";
import { parsePoints } from "../../src/simulation/sweep.ts";
import { modelTrial } from "../../src/simulation/trial.ts";
import { blaming } from "./errors.ts";
import { codeOf, decoderOptionsOf, type Subject } from "./subject.ts";

export interface CurvePoint extends Counts, Rates {
  /** Eb/N0 in dB. */
  readonly at: number;
  /** What the same message would suffer with no code. */
  readonly uncoded: { readonly fer: number; readonly ber: number };
}

export interface Curve {
  readonly points: readonly CurvePoint[];
  /** From 0 to 1. */
  readonly progress: number;
  /** It gives the same counts, at the points that were finished. */
  readonly command: string;
}

const MOST_POINTS = 100;
const REPORT_MS = 120;

/** A rough curve comes first, and is then refined. These are shares of the limits on errors and frames. */
const PASSES = [
  { errors: 0.1, frames: 0.02 },
  { errors: 0.3, frames: 0.15 },
  { errors: 1, frames: 1 },
] as const;

function pointsOf(text: string): number[] {
  const points = parsePoints(text);
  if (points.length > MOST_POINTS)
    throw new InputError(`the playground plots at most ${MOST_POINTS} points.`);
  return [...new Set(points)].sort((a, b) => a - b);
}

function uncodedAt(ebn0: number, messageBits: number): CurvePoint["uncoded"] {
  const ber = normalBelow(-Math.sqrt(2 * 10 ** (ebn0 / 10)));
  return { ber, fer: -Math.expm1(messageBits * Math.log1p(-ber)) };
}

export function run(
  // `attempt` only makes the page ask again.
  input: Subject & { readonly at: string; readonly frames: string; readonly attempt: number },
  report: (curve: Curve) => void,
): Curve {
  const places = blaming("at", () => pointsOf(input.at));
  const frames = blaming("frames", () => parseNumber("--frames", input.frames, COUNT_RANGE));
  const { errors } = DEFAULT_LIMITS;
  const { code } = codeOf(input);
  const options = decoderOptionsOf(input);
  const decoder = code.createDecoder(options);
  const points = places.map((at) => {
    const { channel, key } = blaming("at", () => settlePoint(code, { at }));
    return { at, counts: noCounts(), trial: modelTrial(code, decoder, channel, key) };
  });
  const flags = flagWords({ ...options, at: input.at, errors, frames });
  const command = ["parityforge", "simulate", input.code, ...flags].map(quoteWord).join(" ");
  const curve = (progress: number): Curve => ({
    points: points.map(({ at, counts }) => ({
      at,
      ...counts,
      ...ratesOf(counts, code.messageBits, 1),
      uncoded: uncodedAt(at, code.messageBits),
    })),
    progress,
    command,
  });

  let reported = performance.now();
  // Frames are counted in order, so the size of a batch changes no count.
  const batch = Math.ceil(4096 / code.sentBits);
  for (const [pass, share] of PASSES.entries()) {
    const [mostErrors, mostFrames] = [share.errors * errors, Math.ceil(share.frames * frames)];
    for (const [place, { counts, trial }] of points.entries()) {
      while (counts.frameErrors < mostErrors && counts.frames < mostFrames) {
        tally(counts, trial(counts.frames, Math.min(batch, frames - counts.frames)), 1, errors);
        if (performance.now() - reported < REPORT_MS) continue;
        reported = performance.now();
        const within = Math.min(1, Math.max(counts.frameErrors / mostErrors, counts.frames / mostFrames));
        report(curve((pass + (place + within) / points.length) / PASSES.length));
      }
      // Less noise would show no error either.
      if (counts.frameErrors === 0) break;
    }
  }
  return curve(1);
}
