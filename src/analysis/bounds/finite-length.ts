import { flipDispersion } from "../../channels/capacity.ts";
import type { Channel, FrameSize } from "../../channels/channel.ts";
import { normalBelow } from "../../math/numeric/normal.ts";
import { binaryEntropy } from "../../math/numeric/probability.ts";
import { erasureChance, meanOver, mixtureOf } from "../symmetric.ts";

/** The channel's own, or else that of its LLRs. */
export function spreadOf(channel: Channel): Channel["spread"] {
  const mixture = channel.spread === undefined ? mixtureOf(channel) : undefined;
  if (mixture === undefined) return channel.spread;
  const square = meanOver(mixture, (flip) => flipDispersion(flip) + binaryEntropy(flip) ** 2);
  const dispersion = Math.max(0, square - meanOver(mixture, binaryEntropy) ** 2);
  return { dispersion, onlyErases: erasureChance(mixture) !== undefined };
}

/**
 * About the least frame error rate of any code of a length, by its message bits: the normal approximation
 * (Polyanskiy, Poor and Verdú 2010), or the outage of a channel that has one. Undefined where neither is known.
 */
export function leastFer(
  channel: Channel,
  { sentBits }: FrameSize,
): ((messageBits: number) => number) | undefined {
  const { outage } = channel;
  if (outage !== undefined) return (messageBits) => outage(messageBits / sentBits);
  const spread = spreadOf(channel);
  const capacity = spread && channel.capacity;
  if (spread === undefined || capacity === undefined) return undefined;
  const carried = sentBits * capacity + (spread.onlyErases ? 0 : Math.log2(sentBits) / 2);
  const deviation = Math.sqrt(sentBits * spread.dispersion);
  return (messageBits) =>
    deviation === 0 ? Number(messageBits > carried) : normalBelow((messageBits - carried) / deviation);
}
