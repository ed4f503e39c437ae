import type { Resolver } from "../core/family.ts";
import { Recipe, withKey } from "../core/recipe.ts";
import { oneOf } from "../input/errors.ts";
import { AWGN } from "./awgn.ts";
import { BEC, BSC, FLIPS } from "./binary.ts";
import type { Channel, ChannelType, FrameSize } from "./channel.ts";
import { DELETION, INDEL } from "./indel/channels.ts";
import { FADING, GILBERT_ELLIOTT, MARKOV } from "./markov/channels.ts";
import { MARKOV_NOISE } from "./markov/first-order.ts";
import { TRACE } from "./markov/trace.ts";
import { PARALLEL_BSC, PARALLEL_Z } from "./parallel/channels.ts";
import { PIECEWISE_BSC } from "./piecewise/channel.ts";
import { POLYA } from "./polya/channel.ts";
import { SIDE_CHANNELS, withSideInformation } from "./side-information.ts";
import { PACKET_LOSS, PAM, QSC } from "./symbols/channels.ts";

export const CHANNELS: readonly ChannelType[] = [
  AWGN,
  BSC,
  BEC,
  FLIPS,
  PACKET_LOSS,
  QSC,
  PAM,
  GILBERT_ELLIOTT,
  MARKOV,
  MARKOV_NOISE,
  POLYA,
  FADING,
  TRACE,
  INDEL,
  DELETION,
  PARALLEL_Z,
  PARALLEL_BSC,
  PIECEWISE_BSC,
];

export function channelType(text: string): ChannelType {
  const names = CHANNELS.map(({ name }) => name);
  return CHANNELS[names.indexOf(oneOf("channel", new Recipe(text).name, names))] as ChannelType;
}

/** Turns a CHANNEL into a channel. `file` supplies the files that it names. */
export function resolveChannel(
  text: string,
  size: FrameSize,
  file: Resolver["file"] = () => undefined,
): Channel {
  const { messageBits, sideBits: sentBits = size.sentBits, symbolBits = 1, density = 0.5 } = size;
  const recipe = new Recipe(text);
  const [type, context] = [channelType(text), { messageBits, sentBits, symbolBits, density, file }];
  const channel =
    SIDE_CHANNELS.includes(type.name) && recipe.has("side")
      ? withSideInformation(type, recipe, size, context)
      : type.create(recipe, context);
  recipe.finish();
  return channel;
}

/** The CHANNEL with its main parameter at `at`. */
export function channelAt(text: string, size: FrameSize, at: number): string {
  return withKey(text, channelType(text).parameter(size).key, at);
}

/** The main parameter's value, where the CHANNEL gives one. */
export function mainSetting(text: string, size: FrameSize): number | undefined {
  const recipe = new Recipe(text);
  const { key } = channelType(text).parameter(size);
  return recipe.has(key) ? recipe.number(key, { min: -Infinity, max: Infinity }) : undefined;
}
