import { z } from "zod";
import { channelAt, channelType, resolveChannel } from "../../src/channels/registry.ts";
import { DEFAULT_SEED } from "../../src/math/random.ts";
import { withChipLimits } from "../choose/choose.ts";
import { type Candidate, searchCodes } from "../design/search.ts";
import { BYTES, FILES, fileReader, parseOptions, ROLE, type TargetOptions } from "./options.ts";

export interface DesignOptions extends Pick<TargetOptions, "target" | "flash" | "ram" | "files"> {
  readonly messageBits: number;
  /** The least rate, such as 0.5. */
  readonly rate: number;
  /** What runs on the chip. The encoder by default. */
  readonly role?: "encoder" | "decoder" | "both" | undefined;
  /** The noise to compare codes on. `awgn` by default. */
  readonly channel?: string | undefined;
  /** The frame error rate to reach. 1e-3 by default. */
  readonly fer?: number | undefined;
  /** The most finalists to simulate. 4 by default. */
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
  readonly messageBits: number;
  readonly rate: number;
  readonly channel: string;
  readonly fer: number;
  /** Strongest first. */
  readonly candidates: readonly Candidate[];
}

export const DESIGN_DEFAULTS = { role: "encoder", channel: "awgn", fer: 1e-3, top: 4 } as const;

export const DESIGN_RANGES = {
  messageBits: { min: 1, max: 65_536, integer: true },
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
  messageBits: within("messageBits"),
  rate: within("rate"),
  flash: BYTES,
  ram: BYTES,
  role: ROLE.default(DESIGN_DEFAULTS.role),
  channel: z.string().default(DESIGN_DEFAULTS.channel),
  fer: within("fer").default(DESIGN_DEFAULTS.fer),
  top: within("top").default(DESIGN_DEFAULTS.top),
  seed: z.uint32().default(DEFAULT_SEED),
  workers: z.int().min(1).optional(),
  files: FILES,
  onProgress: z.instanceof(Function).optional(),
});

/** The strongest codes that fit a chip, as `parityforge design` finds them. */
export async function design(options: DesignOptions): Promise<DesignReport> {
  const { target, role, flash, ram, files, ...brief } = parseOptions(OPTIONS, options);
  const { messageBits, rate, channel, fer } = brief;
  const request = withChipLimits({ name: "codec", target, role, flash, ram });
  const file = fileReader(files);
  const size = { messageBits, sentBits: Math.round(messageBits / rate) };
  // A faulty channel is refused before any code is tried.
  resolveChannel(channelAt(channel, size, channelType(channel).parameter(size).clean), size, file);
  const candidates = await searchCodes(
    { ...brief, options: request, file },
    options.onProgress ?? (() => {}),
  );
  return { target, role, messageBits, rate, channel, fer, candidates };
}
