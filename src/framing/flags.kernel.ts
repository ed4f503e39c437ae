import { abs, type i32, min, popcnt } from "../math/fixed/intrinsics.ts";
import { HDLC_FLAG } from "../stages/hdlc/hdlc.kernel.ts";
import {
  balancedOffset,
  copySamples,
  MEASURED_SAMPLES,
  measureNoise,
  type Scaling,
  scaleToLlrs,
} from "./scale.kernel.ts";
import { advanceCursor, heldSample, linearSample, openWindow, type Window } from "./window.kernel.ts";

/** The slicer's threshold is set from so many samples ahead, at every `SLICER_STEP`. */
export const SLICER_SAMPLES: i32 = 64;
const SLICER_STEP: i32 = 16;
/** Pure noise has a spread of 38. No frame without a code survives this much. */
const MOST_CLEAN_SPREAD: i32 = 28;

/** Finds frames between HDLC flags, and runs the chain backward on each. */
export interface FlagDeframer {
  readonly window: Window;
  readonly scaling: Scaling;
  readonly llr: Int8Array;
  /** The line code and the scrambler as one: the signs that are XORed, newest lowest, and what is XORed in. */
  readonly taps: i32;
  readonly flip: i32;
  /** A frame's samples, with both its flags. */
  readonly shortest: i32;
  readonly longest: i32;
  /** Whether the frame in `llr` holds a packet. */
  readonly open: (form: i32, samples: i32) => boolean;
  signs: i32;
  bits: i32;
  /** The samples since the last flag began, or 0 outside a frame. */
  run: i32;
  /** The slicer: as in `Scaling`, and the steps for which it still holds. */
  exponent: i32;
  offset: i32;
  trust: i32;
  untilStep: i32;
}

export function beginFlagSearch(deframer: FlagDeframer): void {
  openWindow(deframer.window, 0);
  deframer.signs = 0;
  deframer.bits = 0;
  deframer.run = 0;
  deframer.exponent = 0;
  deframer.offset = 0;
  deframer.trust = 0;
  deframer.untilStep = 0;
}

/** Whether the samples look like a signal. */
function measureRun(deframer: FlagDeframer, first: i32, count: i32): boolean {
  const measured: i32 = min(count, MEASURED_SAMPLES);
  copySamples(deframer.scaling, deframer.window, first, count, deframer.llr);
  measureNoise(deframer.scaling, deframer.llr, measured, balancedOffset(deframer.llr, measured), measured);
  return deframer.scaling.spread <= MOST_CLEAN_SPREAD;
}

/** A signal beside loud noise would pass for one of two levels, and the noise for the other. */
function isClipped(samples: Int8Array): boolean {
  let clipped: boolean = false;
  for (let index: i32 = 0; index < SLICER_SAMPLES; index++) {
    if (abs(samples[index] as i32) === 127) clipped = true;
  }
  return clipped;
}

/** Near a frame's end the samples ahead are noise, so the last good threshold is kept for as long. */
function setSlicer(deframer: FlagDeframer): void {
  deframer.untilStep = SLICER_STEP;
  if (measureRun(deframer, 0, SLICER_SAMPLES) && !isClipped(deframer.llr)) {
    deframer.exponent = deframer.scaling.exponent;
    deframer.offset = deframer.scaling.offset;
    deframer.trust = SLICER_SAMPLES;
  } else if (deframer.trust > 0) {
    deframer.trust -= SLICER_STEP;
  } else {
    deframer.offset = 0;
  }
}

/** Goes on to the next packet, and gives how many samples ago its opening flag started, or 0. */
export function nextFlaggedPacket(deframer: FlagDeframer, isLast: boolean): i32 {
  const window = deframer.window;
  while (window.held >= (isLast ? 1 : SLICER_SAMPLES)) {
    if (deframer.untilStep === 0 && !isLast) setSlicer(deframer);
    if (deframer.untilStep > 0) deframer.untilStep--;
    const sign: i32 = linearSample(heldSample(window, 0), deframer.exponent) << 2 < deframer.offset ? 1 : 0;
    advanceCursor(window);
    deframer.signs = (deframer.signs << 1) | sign;
    deframer.bits =
      ((deframer.bits << 1) | ((popcnt(deframer.signs & deframer.taps) ^ deframer.flip) & 1)) & 0xff;
    const run: i32 = deframer.run + 1;
    // Seven ones abort a frame.
    deframer.run = run === 1 || run > deframer.longest || (deframer.bits & 0x7f) === 0x7f ? 0 : run;
    if (deframer.bits === HDLC_FLAG) {
      const samples: i32 = run + window.history;
      deframer.run = 8;
      if (run >= deframer.shortest && run <= deframer.longest && measureRun(deframer, -run, run)) {
        for (let index: i32 = 0; index < samples; index++)
          deframer.llr[index] = linearSample(heldSample(window, index - samples), deframer.scaling.exponent);
        scaleToLlrs(deframer.scaling, deframer.llr, samples, false);
        if (deframer.open(0, samples)) return run + window.held;
      }
    }
  }
  return 0;
}
