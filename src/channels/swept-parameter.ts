import type { Resolver } from "../core/family.ts";
import { bisect } from "../math/numeric/roots.ts";
import type { Channel, FrameSize, MainParameter } from "./channel.ts";
import { channelAt, channelType, resolveChannel } from "./registry.ts";

/** A CHANNEL without its main key, at each place from 0, the noisy end, to 1. */
export class SweptParameter {
  readonly parameter: MainParameter;
  private readonly text: string;
  private readonly size: FrameSize;
  private readonly file: Resolver["file"] | undefined;

  constructor(text: string, size: FrameSize, file?: Resolver["file"]) {
    this.parameter = channelType(text).parameter(size);
    this.text = text;
    this.size = size;
    this.file = file;
  }

  setting(place: number): number {
    return settingAt(this.parameter, place);
  }

  place(setting: number): number {
    return placeOf(this.parameter, setting);
  }

  channel(place: number): Channel {
    return this.channelAt(this.setting(place));
  }

  channelAt(setting: number): Channel {
    return resolveChannel(channelAt(this.text, this.size, setting), this.size, this.file);
  }
}

/** The setting at `place`, which runs from 0 at the noisy end of a search to 1 at the clean end. */
export function settingAt({ noisy, clean, logarithmic, integer }: MainParameter, place: number): number {
  const value = logarithmic ? noisy * (clean / noisy) ** place : noisy + (clean - noisy) * place;
  return integer ? Math.round(value) : Number(value.toPrecision(6));
}

export function placeOf({ noisy, clean, logarithmic }: MainParameter, setting: number): number {
  return logarithmic
    ? Math.log(setting / noisy) / Math.log(clean / noisy)
    : (setting - noisy) / (clean - noisy);
}

/** The noisiest setting of the main parameter at which capacity reaches the code's rate, where that is known. */
export function shannonLimit(channel: string, size: FrameSize, file?: Resolver["file"]): number | undefined {
  const swept = new SweptParameter(channel, size, file);
  const carries = (place: number): boolean =>
    (swept.channel(place).capacity ?? 0) > size.messageBits / size.sentBits;
  return carries(0) || !carries(1) ? undefined : swept.setting(bisect(carries, 1, 0, 1e-8));
}
