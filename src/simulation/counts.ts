import { FAILED } from "../core/code.ts";
import { errorBars } from "./error-bars.ts";

/** The bits that a sensor had to send, and those that the second of a pair had to. */
interface Asked {
  askedBits: number;
  otherBits: number;
}

/** What became of consecutive frames. */
export interface Outcomes {
  /** The decoder's iterations, or FAILED. */
  readonly status: Int16Array;
  /** Wrong message bits. */
  readonly wrongBits: Int32Array;
  /** For a source code. */
  readonly asked?: readonly Asked[];
}

/** Whole numbers that add up over shards. */
export interface Counts extends Partial<Asked> {
  frames: number;
  /** Frames with a wrong message bit. */
  frameErrors: number;
  /** Frame errors that the decoder took for successes. */
  undetected: number;
  /** Frames that the decoder gave up on although their message was right. */
  falseAlarms: number;
  bitErrors: number;
  /** Summed over the frames that the decoder accepted. */
  iterations: number;
  /** The sum over runs of the square of each one's frame errors, which shows how errors bunch. */
  runSquares: number;
}

export interface Rates {
  /** Frame errors that the decoder reported. */
  readonly detected: number;
  readonly fer: number;
  readonly ber: number;
  /** 95% bounds. */
  readonly ferLow: number;
  readonly ferHigh: number;
  /** Over the frames that the decoder accepted; null where there were none. */
  readonly meanIterations: number | null;
  /** For a source code: the asked and other bits, for each bit of a reading. */
  readonly rate?: number;
  readonly otherRate?: number;
}

export function noCounts(): Counts {
  return {
    frames: 0,
    frameErrors: 0,
    undetected: 0,
    falseAlarms: 0,
    bitErrors: 0,
    iterations: 0,
    runSquares: 0,
  };
}

function addAsked(counts: Counts, { askedBits, otherBits = 0 }: Partial<Asked> = {}): void {
  if (askedBits === undefined) return;
  counts.askedBits = (counts.askedBits ?? 0) + askedBits;
  counts.otherBits = (counts.otherBits ?? 0) + otherBits;
}

export function sumCounts(all: readonly Counts[]): Counts {
  const total = noCounts();
  for (const key of Object.keys(total) as Exclude<keyof Counts, keyof Asked>[]) {
    for (const counts of all) total[key] += counts[key];
  }
  for (const counts of all) addAsked(total, counts);
  return total;
}

/** Adds whole runs, in order, and stops after the one that brings the frame errors to `errorLimit`. */
export function tally(
  counts: Counts,
  { status, wrongBits, asked }: Outcomes,
  runFrames: number,
  errorLimit: number,
): void {
  for (let first = 0; first < status.length && counts.frameErrors < errorLimit; first += runFrames) {
    let errors = 0;
    for (let frame = first; frame < first + runFrames; frame++) {
      addAsked(counts, asked?.[frame]);
      const accepted = status[frame] !== FAILED;
      if (accepted) counts.iterations += status[frame] as number;
      if (wrongBits[frame] !== 0) {
        errors++;
        counts.bitErrors += wrongBits[frame] as number;
        if (accepted) counts.undetected++;
      } else if (!accepted) counts.falseAlarms++;
    }
    counts.frames += runFrames;
    counts.frameErrors += errors;
    counts.runSquares += errors * errors;
  }
}

/** How many frames are worth one independent trial: the variance between runs over the binomial variance. */
function framesPerTrial({ frames, frameErrors, runSquares }: Counts, runFrames: number): number {
  const runs = frames / runFrames;
  if (runFrames === 1 || runs < 2 || frameErrors === 0 || frameErrors === frames) return runFrames;
  const variance = (runSquares - frameErrors ** 2 / runs) / (runs - 1);
  const fer = frameErrors / frames;
  return Math.min(runFrames, Math.max(1, variance / (runFrames * fer * (1 - fer))));
}

export function ratesOf(counts: Counts, messageBits: number, runFrames: number): Rates {
  const { frames, frameErrors, undetected, falseAlarms, bitErrors, iterations } = counts;
  const weight = framesPerTrial(counts, runFrames);
  const { low, high } = errorBars(frameErrors / weight, frames / weight);
  const detected = frameErrors - undetected;
  const accepted = frames - detected - falseAlarms;
  return {
    detected,
    fer: frameErrors / Math.max(1, frames),
    ber: bitErrors / Math.max(1, frames * messageBits),
    ferLow: low,
    ferHigh: high,
    meanIterations: accepted === 0 ? null : iterations / accepted,
    ...(counts.askedBits !== undefined && {
      rate: counts.askedBits / (frames * messageBits),
      otherRate: (counts.otherBits ?? 0) / (frames * messageBits),
    }),
  };
}
