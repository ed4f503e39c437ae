import type { Design } from "../choose/choose.ts";
import type { Figures } from "./estimate.ts";

/** The time of one frame, where the clock is known. */
export interface Timing {
  readonly milliseconds: number;
  readonly worstMilliseconds: number;
  /** Message bits, with the processor doing nothing else. */
  readonly bitsPerSecond: number;
}

/** `clock` is in hertz. */
export function timingOf({ code, target }: Design, { cycles, worstCycles }: Figures, clock: number): Timing {
  // An 8051's cycles are machine cycles.
  const perSecond = clock / (target.core === "mcs51" ? 12 : 1);
  const rounded = (value: number): number => Number(value.toPrecision(4));
  return {
    milliseconds: rounded((1000 * cycles) / perSecond),
    worstMilliseconds: rounded((1000 * worstCycles) / perSecond),
    bitsPerSecond: Math.round((code.messageBits * perSecond) / Math.max(1, cycles)),
  };
}
