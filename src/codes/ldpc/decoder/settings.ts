import type { CommonSettings } from "../../../core/decoding/settings.ts";

export const LDPC_DECODERS = [
  "min-sum",
  "sum-product",
  "gallager-a",
  "gallager-b",
  "bit-flip",
  "erasure",
  "float",
] as const;

export type DecoderName = (typeof LDPC_DECODERS)[number];

export interface SoftSettings extends CommonSettings {
  readonly llrBits: number;
  readonly checkBits: number;
  readonly posteriorBits: number;
  readonly checkMax: number;
}

export interface MinSumSettings extends SoftSettings {
  readonly decoder: "min-sum";
  /** The last of `offsets`, where those are given. */
  readonly offset: number;
  /** A multiple of 1/16. */
  readonly normalise: number;
}

export interface SumProductSettings extends SoftSettings {
  readonly decoder: "sum-product";
}

export interface HardSettings extends CommonSettings {
  readonly decoder: "gallager-a" | "gallager-b" | "bit-flip" | "erasure";
}

export interface FloatSettings extends CommonSettings {
  readonly decoder: "float";
}

/** The decoders that are emitted. */
export type IntegerSettings = MinSumSettings | SumProductSettings | HardSettings;

export type LdpcSettings = IntegerSettings | FloatSettings;

export function isSoft(settings: LdpcSettings): settings is MinSumSettings | SumProductSettings {
  return settings.decoder === "min-sum" || settings.decoder === "sum-product";
}
