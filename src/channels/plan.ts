import { quantiseLlrs } from "../math/fixed/quantise.ts";
import type {
  DriftModel,
  MarkovModel,
  PiecewiseModel,
  SymbolModel,
  TwoStateModel,
  UrnModel,
} from "./models.kernel.ts";

/** Integer detectors take round(scale * sample), clipped to ±limit. With a limit of 1, they take its sign. */
export interface SampleFormat {
  readonly scale: number;
  readonly limit: number;
}

export const SIGNS: SampleFormat = { scale: 1, limit: 1 };

/** An integer detector as plain data: the model runs it, and the generator prints it. */
export type DetectorPlan = {
  readonly samples: SampleFormat;
  /** Decoder iterations between its passes, or 0 where it runs once. */
  readonly interval: number;
} & (
  | { readonly kind: "table" /** By sample, from the lowest. */; readonly llrs: Int8Array }
  | { readonly kind: "two-state"; readonly model: TwoStateModel }
  | { readonly kind: "markov"; readonly model: MarkovModel }
  | { readonly kind: "symbols"; readonly model: SymbolModel }
  | { readonly kind: "symbol-bits"; readonly model: SymbolModel }
  | { readonly kind: "piecewise"; readonly model: PiecewiseModel }
  | { readonly kind: "urn"; readonly model: UrnModel }
  | { readonly kind: "drift"; readonly model: DriftModel }
  | { readonly kind: "drift-symbols"; readonly model: DriftModel }
);

export function quantiseSamples(samples: ArrayLike<number>, { scale, limit }: SampleFormat): Int8Array {
  return quantiseLlrs(samples, limit === 1 ? Number.MAX_VALUE : scale, limit);
}

/** Whether samples need more than a byte. */
export function isWide({ limit }: SampleFormat): boolean {
  return limit > 127;
}

/** As `quantiseSamples`, for any format. */
export function integerSamples(samples: ArrayLike<number>, format: SampleFormat): Int8Array | Int16Array {
  if (!isWide(format)) return quantiseSamples(samples, format);
  return Int16Array.from(
    samples,
    (sample) => Math.sign(sample) * Math.min(format.limit, Math.round(Math.abs(sample) * format.scale)),
  );
}
