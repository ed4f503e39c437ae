import { z } from "zod";
import { channelAt, channelType, resolveChannel } from "../../src/channels/registry.ts";
import { InputError } from "../../src/input/errors.ts";
import { DEFAULT_SEED } from "../../src/math/random.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { findTarget } from "../../targets/index.ts";
import { type Candidate, searchCodes } from "../design/search.ts";
import { BYTES, FILES, fileReader, parseOptions, ROLE, type TargetOptions } from "./options.ts";

export interface DesignOptions extends Pick<TargetOptions, "target" | "flash" | "ram" | "finder" | "files"> {
  /** For a bare code. Give this or `payload`. */
  readonly messageBits?: number | undefined;
  /** In bytes, for a packet with its CRC and sync word. */
  readonly payload?: number | undefined;
  /** The code's least rate, such as 0.5. With neither this nor `sentBytes`, any from 1/4 up. */
  readonly rate?: number | undefined;
  /** The most bytes on the air, a packet's sync word included. */
  readonly sentBytes?: number | undefined;
  /** What runs on the chip. The encoder by default. */
  readonly role?: "encoder" | "decoder" | "both" | undefined;
  /** The noise to compare codes on. `awgn` by default. */
  readonly channel?: string | undefined;
  /** The frame error rate to reach. 1e-3 by default. */
  readonly fer?: number | undefined;
  /** The most finalists to simulate. 4 by default, or 2 for a packet's decoder, which is slow to build. */
  readonly top?: number | undefined;
  readonly seed?: number | undefined;
  /** Every core by default. */
  readonly workers?: number | undefined;
  /** `fraction` runs from 0 to 1. */
  readonly onProgress?: ((fraction: number, detail: string) => void) | undefined;
}

/** What `parityforge design --json` prints. */
export interface DesignReport {
  readonly target: string;
  readonly role: "encoder" | "decoder" | "both";
  /** The user's bits: without the CRC of a packet. */
  readonly messageBits: number;
  /** The least that was asked for. Null where it was left open, or given in bytes. */
  readonly rate: number | null;
  readonly channel: string;
  readonly fer: number;
  /** Strongest first. */
  readonly candidates: readonly Candidate[];
}

export const DESIGN_DEFAULTS = { role: "encoder", channel: "awgn", fer: 1e-3 } as const;

export const DESIGN_RANGES = {
  messageBits: { min: 1, max: 65_536, integer: true },
  payload: { min: 1, max: 8190, integer: true },
  sentBytes: { min: 1, max: 2 ** 19, integer: true },
  rate: { min: 0.02, max: 0.99 },
  fer: { min: 1e-7, max: 0.5 },
  top: { min: 1, max: 50, integer: true },
} as const;

function within(key: keyof typeof DESIGN_RANGES): z.ZodNumber {
  const range = DESIGN_RANGES[key];
  return ("integer" in range ? z.int() : z.number()).min(range.min).max(range.max);
}

const OPTIONS = z.strictObject({
  target: z.string(),
  messageBits: within("messageBits").optional(),
  payload: within("payload").optional(),
  rate: within("rate").optional(),
  sentBytes: within("sentBytes").optional(),
  finder: z.boolean().optional(),
  flash: BYTES,
  ram: BYTES,
  role: ROLE.default(DESIGN_DEFAULTS.role),
  channel: z.string().default(DESIGN_DEFAULTS.channel),
  fer: within("fer").default(DESIGN_DEFAULTS.fer),
  top: within("top").optional(),
  seed: z.uint32().default(DEFAULT_SEED),
  workers: z.int().min(1).optional(),
  files: FILES,
  onProgress: z.instanceof(Function).optional(),
});

/** Where the search starts from, for an open rate. Long codes are too slow to plan for a third start. */
function openRates(messageBits: number): number[] {
  return messageBits > 512 ? [1 / 4, 1 / 2] : [1 / 4, 1 / 3, 1 / 2];
}

/** A user who writes 0.667 means 2/3. */
function meantRate(rate: number): number {
  const fractions = [3, 6, 7, 9].map((parts) => Math.round(rate * parts) / parts);
  return fractions.find((fraction) => Math.abs(rate - fraction) < 0.005 * rate) ?? rate;
}

/** The bits that a packet puts inside its code, and outside it. They are read off one that `link` would make. */
function packetOverhead(): { inside: number; outside: number } {
  const text = "repetition:n=2,blocks=256";
  const [code, packet] = [resolveCode(text), resolveCode(`packet:code=(${text})`)];
  return { inside: code.messageBits - packet.messageBits, outside: packet.sentBits - code.sentBits };
}

/** The bits that a code must carry, and the most that it may send. */
function codeSizes(given: Pick<DesignOptions, "messageBits" | "payload" | "rate" | "sentBytes">): {
  messageBits: number;
  lengths: number[];
} {
  const { payload, rate, sentBytes } = given;
  if ((given.messageBits === undefined) === (payload === undefined))
    throw new InputError("give one of --payload, in bytes, for a packet, or --message-bits for a bare code.");
  if (rate !== undefined && sentBytes !== undefined)
    throw new InputError("give --rate or --sent-bytes, not both.");
  const { inside, outside } = payload === undefined ? { inside: 0, outside: 0 } : packetOverhead();
  const messageBits = given.messageBits ?? 8 * (payload ?? 0) + inside;
  if (sentBytes === undefined) {
    const rates = rate === undefined ? openRates(messageBits) : [meantRate(rate)];
    return { messageBits, lengths: rates.map((least) => Math.floor(messageBits / least + 1e-9)) };
  }
  const most = Math.min(8 * sentBytes - outside, Math.floor(messageBits / DESIGN_RANGES.rate.min));
  if (most > messageBits) return { messageBits, lengths: [most] };
  throw new InputError(
    `--sent-bytes ${sentBytes} leaves no room for parity: ${(messageBits + outside) / 8} bytes are sent without any. Raise it.`,
  );
}

/** The strongest codes that fit a chip, as `parityforge design` finds them. */
export async function design(options: DesignOptions): Promise<DesignReport> {
  const { target, role, flash, ram, finder, files, ...brief } = parseOptions(OPTIONS, options);
  const {
    payload,
    rate = null,
    channel,
    fer,
    top = payload === undefined || role === "encoder" ? 4 : 2,
  } = brief;
  const { messageBits, lengths } = codeSizes(brief);
  const file = fileReader(files);
  const size = { messageBits, sentBits: Math.max(...lengths) };
  // A faulty channel or target is refused before any code is tried.
  resolveChannel(channelAt(channel, size, channelType(channel).parameter(size).clean), size, file);
  findTarget(target);
  const candidates = await searchCodes(
    {
      ...brief,
      top,
      messageBits,
      payload,
      lengths,
      options: { name: "radio", target, role, flash, ram, finder },
      file,
    },
    options.onProgress ?? (() => {}),
  );
  return {
    target,
    role,
    messageBits: payload === undefined ? messageBits : 8 * payload,
    rate,
    channel,
    fer,
    candidates,
  };
}
