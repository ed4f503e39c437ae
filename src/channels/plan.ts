import { quantiseLlrs } from "../math/fixed/quantise.ts";
import type { DriftModel, MarkovModel, TwoStateModel } from "./models.kernel.ts";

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
  | { readonly kind: "drift"; readonly model: DriftModel }
  | { readonly kind: "drift-symbols"; readonly model: DriftModel }
);

export function quantiseSamples(samples: ArrayLike<number>, { scale, limit }: SampleFormat): Int8Array {
  return quantiseLlrs(samples, limit === 1 ? Number.MAX_VALUE : scale, limit);
}
