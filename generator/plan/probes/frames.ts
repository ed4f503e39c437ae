import type { Code, Decoder, Encoder } from "../../../src/core/code.ts";
import { byteLength, getBit } from "../../../src/math/algebra/bits.kernel.ts";
import { quantiseLlrs } from "../../../src/math/fixed/quantise.ts";
import { Random } from "../../../src/math/random.ts";
import type { CaseSet } from "../../../targets/probe.ts";

export interface SentFrame {
  readonly label: string;
  readonly message: Uint8Array;
  readonly codeword: Uint8Array;
}

export interface ReceivedFrame extends SentFrame {
  readonly llr: Int8Array;
}

/** A typical frame has this much more signal than the Shannon limit asks: Eb/N0 = 3 dB at rate 1/2. */
const TYPICAL_MARGIN_DB = 3;
const MOST_MARGIN_DB = 15;
/** The first wholly erased frame of the mixed ones. */
const ERASED_FRAME = 15;
const CLEAN_FRAME = 7;

/** As many frames as fit in `bits`, within bounds, so that long codes stay quick to check. */
export function frameCount(code: Code, bits: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, Math.floor(bits / code.sentBits)));
}

/** Seeded frames that exercise a codec: clean, noisy, erased, saturating and hopeless ones. */
export class TestFrames {
  private readonly code: Code;
  private readonly seed: number;
  private encoder: Encoder | undefined;
  private readonly margins = new Map<Decoder, number>();

  constructor(code: Code, seed: number = 1) {
    this.seed = seed;
    this.code = code;
  }

  private send(label: string, message: Uint8Array): SentFrame {
    const codeword = new Uint8Array(byteLength(this.code.sentBits));
    this.encoder ??= this.code.createPlainEncoder?.() ?? this.code.createEncoder();
    this.encoder.encode(message, codeword);
    return { label, message, codeword };
  }

  random(index: number): SentFrame {
    return this.send("random message", new Random(this.seed, 0, index).bits(this.code.messageBits));
  }

  sent(set: CaseSet): SentFrame[] {
    const filled = (byte: number): Uint8Array => new Uint8Array(byteLength(this.code.messageBits)).fill(byte);
    const randoms = (count: number): SentFrame[] =>
      Array.from({ length: count }, (_, index) => this.random(index));
    if (set === "typical") return randoms(frameCount(this.code, 20_000, 1, 8));
    const ones = this.send("all-ones message, pad bits too", filled(0xff));
    if (set !== "thorough") return [...randoms(1), ones];
    return [...randoms(frameCount(this.code, 40_000, 4, 96)), ones, this.send("all-zero message", filled(0))];
  }

  /** `size` gives each LLR as if its bit were 0. */
  private receive(label: string, index: number, size: (random: Random) => number): ReceivedFrame {
    const frame = this.random(index);
    const random = new Random(this.seed, 1, index);
    const llr = new Int8Array(this.code.sentBits).map((_, bit) => {
      const value = size(random);
      return Math.max(-128, Math.min(127, getBit(frame.codeword, bit) === 0 ? value : -value));
    });
    return { ...frame, label, llr };
  }

  private gaussian(label: string, { settings }: Decoder, index: number, marginDb: number): ReceivedFrame {
    const rate = Math.min(1, this.code.messageBits / this.code.sentBits);
    const snr = (2 ** (2 * rate) - 1) * 10 ** (marginDb / 10);
    const frame = this.random(index);
    const random = new Random(this.seed, 1, index);
    const llrs = new Float64Array(this.code.sentBits).map(
      (_, bit) => 2 * snr * (1 - 2 * getBit(frame.codeword, bit) + random.gaussian() / Math.sqrt(snr)),
    );
    return { ...frame, label, llr: quantiseLlrs(llrs, settings.llrScale, settings.llrMax) };
  }

  /** The typical margin, raised until the decoder succeeds on most frames. */
  private margin(decoder: Decoder): number {
    let margin = this.margins.get(decoder);
    if (margin !== undefined) return margin;
    const message = new Uint8Array(byteLength(this.code.messageBits));
    const trials = Array.from({ length: frameCount(this.code, 10_000, 1, 4) }, (_, index) => index);
    const fails = (at: number): number =>
      trials.filter((index) => decoder.decode(this.gaussian("", decoder, index, at).llr, message) < 0).length;
    for (margin = TYPICAL_MARGIN_DB; margin < MOST_MARGIN_DB && 4 * fails(margin) > trials.length; ) margin++;
    this.margins.set(decoder, margin);
    return margin;
  }

  /** The kinds of frame, in turn, for ever. */
  mixed(decoder: Decoder, index: number): ReceivedFrame {
    const noisy = (label: string, changeDb: number): ReceivedFrame =>
      this.gaussian(label, decoder, index, this.margin(decoder) + changeDb);
    const strong = Math.min(decoder.hardLlr, decoder.settings.llrMax);
    switch (index % 8) {
      case 0:
        return noisy("noisy frame", 0);
      case 1:
        return this.receive("frame of pure noise, at any scale", index, (random) => random.below(257) - 128);
      case 2:
        return this.receive("saturating frame", index, (random) => (random.below(64) === 0 ? -128 : 128));
      case 3:
        return this.receive("frame with erasures", index, (random) => (random.below(8) === 0 ? 0 : strong));
      case 4:
        return noisy("frame near the threshold", -1.5);
      case 5:
        return noisy("quiet frame", 3);
      case 6:
        return noisy("frame past the threshold", -4);
      default:
        return index % 16 === CLEAN_FRAME
          ? this.receive("clean frame", index, () => strong)
          : this.receive("erased frame", index, () => 0);
    }
  }

  received(decoder: Decoder, set: CaseSet): ReceivedFrame[] {
    const several = (count: number, make: (index: number) => ReceivedFrame): ReceivedFrame[] =>
      Array.from({ length: count }, (_, index) => make(index));
    if (set === "typical") {
      const count = frameCount(this.code, 8192, 1, 16);
      return several(count, (index) => this.gaussian("noisy frame", decoder, index, this.margin(decoder)));
    }
    if (set === "worst") return [this.mixed(decoder, 1), this.mixed(decoder, 6)];
    const count = set === "golden" ? frameCount(this.code, 10_000, 3, 4) : frameCount(this.code, 8192, 5, 48);
    const frames = several(count, (index) => this.mixed(decoder, index));
    return set === "golden" || count > ERASED_FRAME ? frames : [...frames, this.mixed(decoder, ERASED_FRAME)];
  }
}

/** Only frames that the model decodes. Releases may differ in how they refuse the rest. */
export class DecodableFrames extends TestFrames {
  override mixed(decoder: Decoder, index: number): ReceivedFrame {
    const frame = super.mixed(decoder, index);
    const decodes = decoder.decode(frame.llr, new Uint8Array(frame.message.length)) >= 0;
    return decodes ? frame : super.mixed(decoder, 16 * index + CLEAN_FRAME);
  }
}
