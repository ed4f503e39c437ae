import type { Channel } from "../channels/channel.ts";
import type { LlrFormat } from "../math/fixed/quantise.ts";

/** Any channel that treats 0 and 1 alike is a mixture of binary symmetric channels, told apart by the receiver. */
export type Mixture = readonly { readonly share: number; readonly flip: number }[];

/** Fine enough that sorting LLRs into its steps costs under 1e-5 bit. */
const FINE: LlrFormat = { llrScale: 32, llrMax: 1024 };

/** From the chance of each LLR, from -llrMax up, when 0 is sent. */
export function foldLlrs(chances: Float64Array): Mixture {
  const middle = chances.length >> 1;
  return Array.from(chances.subarray(middle), (right, size) => {
    const wrong = chances[middle - size] as number;
    return { share: size === 0 ? right : right + wrong, flip: Math.min(right, wrong) / (right + wrong) };
  }).filter(({ share }) => share > 0);
}

/** The chance of each LLR, where bits are corrupted one by one and 0 and 1 alike. */
export function exactLlrs(channel: Channel, format: LlrFormat): Float64Array | undefined {
  const law = channel.llrLaw?.(format);
  return law?.kind === "independent" ? law.probabilities : undefined;
}

export function mixtureOf(channel: Channel): Mixture | undefined {
  const chances = exactLlrs(channel, FINE);
  return chances && foldLlrs(chances);
}

export function meanOver(mixture: Mixture, value: (flip: number) => number): number {
  return mixture.reduce((total, { share, flip }) => total + share * value(flip), 0);
}

/** The chance of an erasure, where nothing else can happen to a bit. */
export function erasureChance(mixture: Mixture): number | undefined {
  return mixture.every(({ flip }) => flip === 0 || flip === 0.5)
    ? meanOver(mixture, (flip) => 2 * flip)
    : undefined;
}
