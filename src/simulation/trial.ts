import type { Channel, Exchange, LlrLaw } from "../channels/channel.ts";
import { isExchangeDecoder } from "../channels/channel.ts";
import { joinChannel } from "../channels/receiver.ts";
import { type Code, codeId, type Decoder } from "../core/code.ts";
import { byteLength } from "../math/algebra/bits.kernel.ts";
import { hammingDistance, packBits } from "../math/algebra/bits.ts";
import { upTo } from "../math/numeric/arrays.ts";
import { seedRandom } from "../math/random.kernel.ts";
import { Random } from "../math/random.ts";
import type { Outcomes } from "./counts.ts";
import { applyCodeword, drawFlips, drawIndependent, NOISE_LANES } from "./noise.kernel.ts";
import { buildNoiseTable } from "./noise-table.ts";

/** With a frame's number, this fixes its message (from `stream`) and its noise (from `~stream`). */
export interface NoiseKey {
  readonly seed: number;
  readonly stream: number;
}

/** A point's stream depends on its setting alone, so adding points to a sweep changes no other. */
export function noiseKey(seed: number, at: number): NoiseKey {
  return { seed, stream: codeId(at) >>> 1 };
}

/** Sends `count` frames, from number `first`. Both are multiples of the channel's run. */
export type Trial = (first: number, count: number) => Outcomes;

/** Carries the codewords of one run, in order, and decodes them. */
type Link = (codeword: Uint8Array, message: Uint8Array) => number;

/** The law by which LLRs are drawn directly, or undefined where frames must pass through the detector. */
export function directLaw(channel: Channel, decoder: Decoder): LlrLaw | undefined {
  if (isExchangeDecoder(decoder)) return undefined;
  if (decoder.decodeFloat !== undefined || (channel.runFrames ?? 1) > 1) return undefined;
  if (channel.joinDecoder?.(decoder) !== undefined) return undefined;
  return channel.llrLaw?.(decoder.settings);
}

/** Undefined for fair bits. A decoder that is told of a skewed source is given one. */
export function skewedSource(
  code: Code,
  { settings }: Decoder,
): ((random: Random) => Uint8Array) | undefined {
  const { prior = 0.5 } = settings;
  if (prior === 0.5) return undefined;
  return (random) => packBits(new Uint8Array(code.messageBits).map(() => Number(random.uniform() < prior)));
}

function drawerOf(law: LlrLaw, llr: Int8Array): (random: Int32Array) => void {
  if (law.kind === "flips") return (random) => drawFlips(law.count, law.size, random, llr);
  const table = buildNoiseTable(law.probabilities);
  const cells = new Uint16Array(2 * NOISE_LANES * Math.ceil(llr.length / (2 * NOISE_LANES)));
  return (random) => drawIndependent(table, random, cells, llr);
}

function linkOpener(
  sentBits: number,
  decoder: Decoder,
  channel: Channel,
  key: NoiseKey,
): (first: number) => Link {
  const law = directLaw(channel, decoder);
  if (law === undefined) {
    return (first) => {
      const transmit = channel.open(new Random(key.seed, ~key.stream, first), first);
      const receive = joinChannel(channel, decoder, sentBits);
      return (codeword, message) => receive(transmit(codeword), message);
    };
  }
  const llr = new Int8Array(sentBits);
  const random = new Int32Array(4);
  const draw = drawerOf(law, llr);
  return (first) => (codeword, message) => {
    seedRandom(random, key.seed | 0, ~key.stream, first | 0, Math.floor(first / 2 ** 32));
    draw(random);
    applyCodeword(codeword, llr);
    return decoder.decode(llr, message);
  };
}

function exchangeTrial(code: Code, exchange: Exchange, channel: Channel, key: NoiseKey): Trial {
  const encoder = code.createEncoder();
  const stream = new Uint8Array(byteLength(code.sentBits));
  const { runFrames = 1 } = channel;
  return (first, count) => {
    const frames = upTo(count / runFrames).flatMap((run) => {
      const start = first + run * runFrames;
      const transmit = channel.open(new Random(key.seed, ~key.stream, start), start);
      return upTo(runFrames).map((frame) => {
        const reading = new Random(key.seed, key.stream, start + frame).bits(code.messageBits);
        encoder.encode(reading, stream);
        return exchange(reading, stream, transmit(reading));
      });
    });
    return {
      status: Int16Array.from(frames, ({ status }) => status),
      wrongBits: Int32Array.from(frames, ({ wrongBits }) => wrongBits),
      asked: frames,
    };
  };
}

/** Runs frames on the TypeScript model. The generated kernels give the same outcomes. */
export function modelTrial(code: Code, decoder: Decoder, channel: Channel, key: NoiseKey): Trial {
  if (isExchangeDecoder(decoder)) return exchangeTrial(code, decoder.exchange(channel), channel, key);
  const encoder = code.createEncoder();
  const codeword = new Uint8Array(byteLength(code.sentBits));
  const decoded = new Uint8Array(byteLength(code.messageBits));
  const open = linkOpener(code.sentBits, decoder, channel, key);
  const skewed = skewedSource(code, decoder);
  const { runFrames = 1 } = channel;
  return (first, count) => {
    const outcomes = { status: new Int16Array(count), wrongBits: new Int32Array(count) };
    for (let start = 0; start < count; start += runFrames) {
      const link = open(first + start);
      for (let frame = start; frame < start + runFrames; frame++) {
        const random = new Random(key.seed, key.stream, first + frame);
        const message = skewed?.(random) ?? random.bits(code.messageBits);
        encoder.encode(message, codeword);
        outcomes.status[frame] = link(codeword, decoded);
        outcomes.wrongBits[frame] = hammingDistance(message, decoded);
      }
    }
    return outcomes;
  };
}
