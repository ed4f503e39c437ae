import type { Code } from "../core/code.ts";
import type { Recipe } from "../core/recipe.ts";
import { byteLength, getBit } from "../math/algebra/bits.kernel.ts";
import { packBits, unpackBits } from "../math/algebra/bits.ts";
import { upTo } from "../math/numeric/arrays.ts";
import { binaryEntropy } from "../math/numeric/probability.ts";
import { Random } from "../math/random.ts";
import { flipChannel } from "./binary.ts";
import type { Channel, ChannelContext, ChannelType, FrameSize } from "./channel.ts";

/** The channels that take the key `side`. */
export const SIDE_CHANNELS: readonly string[] = ["awgn", "bsc", "bec"];

/** Enough that a code which moves a single message bit is all but sure to show it. */
const PROBES = 24;

function sendsMessageFirst(code: Code): boolean {
  const [encoder, random] = [code.createEncoder(), new Random(1)];
  const word = new Uint8Array(byteLength(code.sentBits));
  return upTo(PROBES).every(() => {
    const message = random.bits(code.messageBits);
    encoder.encode(message, word);
    return upTo(code.messageBits).every((bit) => getBit(word, bit) === getBit(message, bit));
  });
}

/** Searches resolve a channel many times for one code. */
const checked = new WeakSet<FrameSize>();

function checkCode(recipe: Recipe, size: FrameSize): void {
  if (checked.has(size)) return;
  const hasParity = size.sideBits === undefined && size.sentBits > size.messageBits;
  if (!hasParity || ("createEncoder" in size && !sendsMessageFirst(size as Code)))
    throw recipe.error(
      "side needs a code that sends its whole message first and then parity, such as wifi-648-1/2.",
    );
  checked.add(size);
}

/**
 * Slepian-Wolf coding over a noisy channel (Ndzana 2009, eq. 4.2). Only a codeword's parity is sent. In place of
 * its message the receiver has a copy of its own, in which a share `side` of the bits differ.
 */
export function withSideInformation(
  type: ChannelType,
  recipe: Recipe,
  size: FrameSize,
  context: ChannelContext,
): Channel {
  const differing = recipe.number("side", { min: 1e-9, max: 0.5 });
  checkCode(recipe, size);
  const { sentBits } = context;
  const held = Math.round(context.messageBits);
  const copy = flipChannel(differing, held);
  // Eb is the energy for each bit that the receiver lacks.
  const link = type.create(recipe, {
    ...context,
    messageBits: held * binaryEntropy(differing),
    sentBits: sentBits - held,
  });
  const parts = [
    { channel: copy, from: 0, to: held },
    { channel: link, from: held, to: sentBits },
  ];
  return {
    // This passes the code's rate just where eq. 4.2 holds.
    get capacity() {
      return (
        parts.reduce((sum, { channel, from, to }) => sum + (to - from) * (channel.capacity ?? 0), 0) /
        sentBits
      );
    },
    open(random) {
      const senders = parts.map((part) => ({ ...part, send: part.channel.open(random) }));
      return (codeword) => {
        const bits = unpackBits(codeword, sentBits);
        const samples = new Float32Array(sentBits);
        for (const { send, from, to } of senders)
          samples.set(send(packBits(bits.subarray(from, to))).samples, from);
        return { samples };
      };
    },
    createDetector(format) {
      const detectors = parts.map((part) => ({ ...part, detector: part.channel.createDetector(format) }));
      return {
        detect({ samples }, llr) {
          for (const { detector, from, to } of detectors)
            detector.detect({ samples: samples.subarray(from, to) }, llr.subarray(from, to));
        },
        detectFloat({ samples }, llr) {
          for (const { detector, from, to } of detectors)
            detector.detectFloat?.({ samples: samples.subarray(from, to) }, llr.subarray(from, to));
        },
      };
    },
  };
}
