import type { Decoder } from "../../core/code.ts";
import { byteLength } from "../../math/algebra/bits.kernel.ts";
import { clamp } from "../../math/numeric/arrays.ts";
import { normalBelow } from "../../math/numeric/normal.ts";
import type { PacketCode } from "./code.ts";
import { MEAN_SAMPLE, type PacketFinder } from "./finder.kernel.ts";
import { wrapCodeword } from "./format.kernel.ts";

/** Pure noise has a spread of 38. */
const SPREADS = 40;

/** E|x - shift| for x normal with mean 1. */
function meanDistance(shift: number, sigma: number): number {
  const z = (1 - shift) / sigma;
  return sigma * (Math.sqrt(2 / Math.PI) * Math.exp(-(z * z) / 2) + z * (1 - 2 * normalBelow(-z)));
}

/** What the finder measures on antipodal samples in Gaussian noise. It rises with sigma. */
function spreadAt(sigma: number): number {
  const mean = meanDistance(0, sigma);
  // ||x| - m| = |x - m| + |x + m| - |x| - m.
  const deviation = meanDistance(mean, sigma) + meanDistance(-mean, sigma) - 2 * mean;
  return (2 * MEAN_SAMPLE * deviation) / mean;
}

function meanLlrs({ inner }: PacketCode, { settings, hardLlr }: Decoder): Uint16Array {
  // No packet survives more noise than the Shannon limit, so an estimate beyond it is best ignored.
  const rate = Math.min(1, inner.messageBits / inner.sentBits);
  const mostSigma = 0.85 / Math.sqrt(2 ** (2 * rate) - 1);
  return new Uint16Array(SPREADS).map((_, spread) => {
    // Samples of one size are hard decisions.
    if (spread === 0) return 16 * hardLlr;
    let sigma = mostSigma;
    while (spreadAt(sigma) > spread + 0.5) sigma *= 0.99;
    const steps = (settings.llrScale * 2 * meanDistance(0, sigma)) / sigma ** 2;
    return Math.round(16 * clamp(steps, 1, 0.8 * settings.llrMax));
  });
}

/** Undefined for packets with no sync word. */
export function createFinder(code: PacketCode, decoder: Decoder): PacketFinder | undefined {
  const { format, sentBits } = code;
  if (format.sync.length === 0) return undefined;
  const packet = new Uint8Array(byteLength(sentBits));
  wrapCodeword(format, new Uint8Array(byteLength(format.codeBits)), packet);
  return {
    ring: new Int16Array(sentBits),
    marker: packet.slice(0, format.sync.length),
    meanLlrs: meanLlrs(code, decoder),
    llrMax: decoder.settings.llrMax,
    oldest: 0,
    held: 0,
  };
}
