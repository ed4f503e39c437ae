import type { DecoderSettings } from "../../../core/code.ts";
import type { CommonSettings } from "../../../core/decoding/settings.ts";

export interface WidthOptions {
  readonly checkBits?: number;
  readonly posteriorBits?: number;
  readonly checkMax?: number;
}

/** How other people's min-sum departs from ours. docs/fpga.md defines each. */
export interface Conventions {
  readonly rounding?: "nearest" | "truncate";
  readonly saturation?: "twos-complement" | "symmetric";
  /** False where a posterior at full scale may fall again. */
  readonly freeze?: boolean;
  /** Whether a size is held to `checkMax` before `normalise` and `offset`. */
  readonly clipFirst?: boolean;
  readonly stop?: "decided" | "syndrome";
  /** The checks are cut into as many equal layers as this lists, and updated in its order. */
  readonly layerOrder?: readonly number[];
}

export interface MinSumOptions extends WidthOptions, Conventions {
  /** Min-sum multiplies a check's message by `normalise`, then takes `offset` steps from its size. */
  readonly offset?: number;
  readonly normalise?: number;
  /** Min-sum: `offset` for each iteration. The last repeats. */
  readonly offsets?: readonly number[];
  /** Min-sum: the sizes that a check's message may have, rising from 0. It is stored as an index into them. */
  readonly levels?: readonly number[];
}

export interface MarginOptions {
  /** Gallager B: for each iteration, the lead in votes that overturns a received bit. The last repeats. */
  readonly margins?: readonly number[];
}

export interface SoftSettings extends CommonSettings, Conventions {
  readonly llrBits: number;
  readonly checkBits: number;
  readonly posteriorBits: number;
  readonly checkMax: number;
}

export interface MinSumSettings extends SoftSettings, Pick<MinSumOptions, "offsets" | "levels"> {
  readonly decoder: "min-sum";
  /** The last of `offsets`, where those are given. */
  readonly offset: number;
  /** A multiple of 1/16. */
  readonly normalise: number;
}

export interface SumProductSettings extends SoftSettings {
  readonly decoder: "sum-product";
}

export interface HardSettings extends CommonSettings, MarginOptions {
  readonly decoder: "gallager-a" | "gallager-b" | "bit-flip" | "erasure";
}

export interface FloatSettings extends CommonSettings {
  readonly decoder: "float";
}

/** The decoders that are emitted. */
export type IntegerSettings = MinSumSettings | SumProductSettings | HardSettings;

export type LdpcSettings = IntegerSettings | FloatSettings;

export function isSoft(settings: LdpcSettings): settings is MinSumSettings | SumProductSettings {
  return "checkMax" in settings;
}

export function isMinSum(settings: DecoderSettings): settings is MinSumSettings {
  return "normalise" in settings;
}
