// Which codes and decoders are likely to fit, by the planner's estimates. Nothing here is built or simulated.

import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import type { Ladder } from "../../src/core/family.ts";
import { InputError, UnmetError } from "../../src/input/errors.ts";
import { captureCode, type SourcedCode } from "../../src/registry/code-source.ts";
import { DECODERS } from "../../src/registry/decoders.ts";
import { FAMILIES } from "../../src/registry/families.ts";
import { shortened } from "../../src/registry/shorten.ts";
import { findTarget } from "../../targets/index.ts";
import type { Memory } from "../../targets/toolchain.ts";
import { type GenerateOptions, listParts, withChipLimits } from "../choose/choose.ts";
import type { Role } from "../plan/part.ts";
import { estimateFigures, type Figures } from "../size/estimate.ts";
import { combine } from "../size/measure.ts";
import { narrowings } from "../size/plans.ts";
import type { DesignGoal } from "./goal.ts";

export interface OfferedCode {
  readonly bare: SourcedCode;
  /** What goes on the air: the code in its packet, where there is a payload. */
  readonly sent: SourcedCode;
}

/** A ladder of codes with one decoder. */
export interface Lane {
  readonly ladder: Ladder;
  /** Empty for the code's usual one. */
  readonly named: DecoderOptions;
  /** What builds have shown that the estimates of this lane leave out. */
  shortfall?: Memory | undefined;
  /** Once an offer has proved too large, the next are planned in full at once. */
  hasMissed?: boolean;
}

export interface Offer extends OfferedCode {
  readonly lane: Lane;
  readonly rung: number;
  readonly decoder: DecoderOptions;
  /** Whether the decoder was narrowed to fit. */
  readonly narrowed: boolean;
}

/** An estimate of code may be too high by this share, and one of stack by the second. */
const DOUBT = { code: 0.18, stack: 0.35 };
/** Longer ladders are searched by halves. */
const SHORT_LADDER = 6;
const UNSEARCHED_LADDER = 2;
/** One code's packet adds at least this share of what another's does. */
const LEAST_PACKET_SHARE = 0.8;
/** With another code's packet, what fills only this share of the budget will fit with its own. */
const ROOMY = 0.6;
const NOTHING: Memory = { flash: 0, ram: 0 };
const NO_FIGURES: Figures = { ...combine([]), stack: 0, ram: 0 };

/** A code that a family offers may still be impossible to build, or to emit for this target. */
export function unlessImpossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || error instanceof UnmetError) return undefined;
    throw error;
  }
}

function remembered<T>(known: Map<string, T>, key: string, find: () => T): T {
  if (!known.has(key)) known.set(key, find());
  return known.get(key) as T;
}

export function laddersFor({ messageBits, payload, lengths }: DesignGoal): Ladder[] {
  const rooms = lengths.map((sentBits) => ({ messageBits, sentBits, padded: payload !== undefined }));
  const ladders = rooms.flatMap((room) => FAMILIES.flatMap((family) => family.candidates?.(room) ?? []));
  return [...new Map(ladders.filter(({ length }) => length > 0).map((one) => [one.join(" "), one])).values()];
}

export function keyOf({ bare, decoder }: Pick<Offer, "bare" | "decoder">): string {
  return `${bare.code.name} ${JSON.stringify(decoder)}`;
}

export class Offers {
  /** Of what seemed too large, what came nearest to fitting, by the most that it passes a limit, as a ratio. */
  leanest: { readonly offer: Offer; readonly excess: number } | undefined;
  private readonly goal: DesignGoal;
  private readonly limits: Memory;
  private readonly requestFor: (code: SourcedCode) => GenerateOptions;
  private readonly codes = new Map<string, OfferedCode | undefined>();
  private readonly plans = new Map<string, Figures[]>();
  private readonly lanes = new Map<string, Lane>();
  private readonly packets = new Map<SourcedCode, Memory>();
  private readonly struck = new Set<string>();

  constructor(goal: DesignGoal, requestFor: (code: SourcedCode) => GenerateOptions) {
    const { flash = Infinity, ram = Infinity } = withChipLimits(goal.options);
    this.goal = goal;
    this.limits = { flash: Math.max(0.5, flash), ram: Math.max(0.5, ram) };
    this.requestFor = requestFor;
  }

  /** The other decoders of a ladder's codes that are emitted. Those for servers are too costly to plan on a chance. */
  otherLanes(ladder: Ladder): Lane[] {
    const code = this.codeOf(ladder.find((text) => this.codeOf(text)) ?? "")?.bare.code;
    const usual = code?.createDecoder({}).settings.decoder;
    const names = DECODERS.filter(({ modelOnly, suits }) => !modelOnly && suits !== "servers").map(
      ({ name }) => name,
    );
    return [...new Set(names)]
      .filter((decoder) => decoder !== usual && unlessImpossible(() => code?.createDecoder({ decoder })))
      .map((decoder) =>
        remembered(this.lanes, `${decoder} ${ladder}`, () => ({ ladder, named: { decoder } })),
      );
  }

  /** The strongest offer that is likely to fit, from this rung down. */
  best(lane: Lane, from: number = 0): Offer | undefined {
    const last = lane.ladder.length - 1;
    if (from > last) return undefined;
    const first = this.at(lane, from);
    let best = first ?? this.at(lane, last);
    if (first !== undefined || (best === undefined && this.codeOf(lane.ladder[last] as string))) return first;
    if (last - from <= SHORT_LADDER || best === undefined) {
      for (let rung = from + 1; rung < last; rung++) {
        const found = this.at(lane, rung);
        if (found !== undefined) return found;
      }
      return best;
    }
    for (let tooLarge = from; best.rung - tooLarge > 1; ) {
      const middle = (tooLarge + best.rung) >> 1;
      const found = this.at(lane, middle);
      if (found === undefined) tooLarge = middle;
      else best = found;
    }
    return best;
  }

  /** That rung, with its decoder as wide as is likely to fit. */
  at(lane: Lane, rung: number): Offer | undefined {
    const code = this.codeOf(lane.ladder[rung] as string);
    if (code === undefined) return undefined;
    for (const change of [{}, ...(this.goal.options.role === "encoder" ? [] : narrowings())]) {
      const narrowed = Object.keys(change).length > 0;
      const offer = { ...code, lane, rung, decoder: { ...lane.named, ...change }, narrowed };
      if (this.stands(offer, lane.hasMissed === true)) return offer;
    }
    return undefined;
  }

  /** Whether it is still likely to fit, with all of it planned, and after what has been built since. */
  stands(offer: Offer, thorough: boolean = true): boolean {
    return this.isLikely(offer, thorough) && !this.struck.has(this.sizeKey(offer));
  }

  /** It did not fit. */
  strike(offer: Offer, shortfall: Memory | undefined): void {
    this.struck.add(this.sizeKey(offer));
    offer.lane.hasMissed = true;
    offer.lane.shortfall = shortfall ?? offer.lane.shortfall;
  }

  /** Equal for decoders whose plans are of one size, so that one build settles them all. */
  private sizeKey({ bare, decoder }: Offer): string {
    const plans = this.goal.options.role === "encoder" ? [] : this.plansOf(bare, "decoder", decoder);
    return [bare.code.name, ...plans.map(({ flash, ram }) => `${flash} ${ram}`)].join();
  }

  private codeOf(text: string): OfferedCode | undefined {
    const { messageBits, payload, lengths } = this.goal;
    const noFile = (): undefined => undefined;
    return remembered(this.codes, text, () =>
      unlessImpossible(() => {
        const bare = captureCode(text, noFile);
        if (bare.code.sentBits > Math.max(...lengths)) return undefined;
        if (payload === undefined) return { bare, sent: bare };
        // As `link` wraps it.
        const packet = `packet:code=(${shortened(bare.code, messageBits, noFile)}),payload=${payload}`;
        return { bare, sent: captureCode(packet, noFile) };
      }),
    );
  }

  /** What is slow to plan waits until it matters: a packet, and the encoder of a ladder that needs no search. */
  private isLikely(offer: Offer, thorough: boolean): boolean {
    const { bare, lane, decoder } = offer;
    const withEncoder = thorough || lane.ladder.length > UNSEARCHED_LADDER;
    const excessWith = (packet: Memory): number => {
      const excessOf = ({ flash, tables, ram, stack }: Figures): number =>
        Math.max(
          (flash + packet.flash + (lane.shortfall?.flash ?? -DOUBT.code * (flash + packet.flash - tables))) /
            this.limits.flash,
          (ram + packet.ram + (lane.shortfall?.ram ?? -DOUBT.stack * stack)) / this.limits.ram,
        );
      const least = (encoding: boolean): number =>
        Math.min(...this.figuresOf(bare, decoder, encoding).map(excessOf));
      const alone = least(false);
      return alone > 1 || !withEncoder || !this.isLimited ? alone : least(true);
    };
    const rough = excessWith(this.leastPacket(offer));
    const isRoomy = rough <= ROOMY && this.packets.size > 0;
    const excess = rough <= 1 && thorough && !isRoomy ? excessWith(this.packetOf(offer)) : rough;
    if (excess > 1 && excess < (this.leanest?.excess ?? Infinity)) this.leanest = { offer, excess };
    return excess <= 1;
  }

  private get isLimited(): boolean {
    return Math.min(this.limits.flash, this.limits.ram) < Infinity;
  }

  /** What the packet adds to its code. */
  private packetOf({ bare, sent, decoder }: Offer): Memory {
    if (bare === sent || !this.isLimited) return NOTHING;
    const added = (key: keyof Memory): number => {
      const least = (sourced: SourcedCode): number =>
        Math.min(...this.figuresOf(sourced, decoder, true).map((one) => one[key]));
      return least(sent) - least(bare);
    };
    const packet = this.packets.get(sent) ?? { flash: added("flash"), ram: added("ram") };
    if (Number.isFinite(packet.flash)) this.packets.set(sent, packet);
    return packet;
  }

  /** The least that it can be expected to add, from the packets of other codes. Its RAM grows with the frame. */
  private leastPacket({ sent }: Offer): Memory {
    const known = this.packets.get(sent);
    if (known !== undefined || this.packets.size === 0) return known ?? NOTHING;
    const others = [...this.packets];
    const share = (other: SourcedCode): number => Math.min(1, sent.code.sentBits / other.code.sentBits);
    return {
      flash: LEAST_PACKET_SHARE * Math.min(...others.map(([, { flash }]) => flash)),
      ram: LEAST_PACKET_SHARE * Math.min(...others.map(([other, { ram }]) => share(other) * ram)),
    };
  }

  /** Of each way to build the chip's roles, or only its decoder. */
  private figuresOf(sourced: SourcedCode, decoder: DecoderOptions, withEncoder: boolean): Figures[] {
    const { role } = this.goal.options;
    const encoders = withEncoder && role !== "decoder" ? this.plansOf(sourced, "encoder", {}) : [NO_FIGURES];
    const decoders = role === "encoder" ? [NO_FIGURES] : this.plansOf(sourced, "decoder", decoder);
    return encoders.flatMap((encoder) => decoders.map((one) => combine([encoder, one])));
  }

  private plansOf(sourced: SourcedCode, role: Role, decoder: DecoderOptions): Figures[] {
    const { code } = sourced;
    const target = findTarget(this.goal.options.target);
    return remembered(this.plans, `${role} ${keyOf({ bare: sourced, decoder })}`, () => {
      const parts =
        unlessImpossible(() => listParts(code, { ...this.requestFor(sourced), decoder }, role)) ?? [];
      return parts.map((part) => estimateFigures(part, target));
    });
  }
}
