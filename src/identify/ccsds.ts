// CCSDS frames have no header, so their length, depth and conventions are read from the words behind a sync marker.

import type { AlgebraicCode } from "../codes/block/algebraic/code.ts";
import type { ChainCode } from "../core/chain/code.ts";
import { unlessRefused } from "../input/errors.ts";
import { createCodec } from "../library/codec.ts";
import { fromHex, hammingDistance, packBits, unpackBits } from "../math/algebra/bits.ts";
import { sum, upTo } from "../math/numeric/arrays.ts";
import { resolveCode } from "../registry/resolve.ts";
import { variantsOf, withKeys } from "./conventions.ts";
import { syncMatches } from "./matches.ts";
import { wordLength } from "./word-length.ts";

const MARKER = fromHex("1acffc1d");
const DEEPEST = 8;
const MOST_BYTES = 255 * DEEPEST;
const FRAME_BITS = 8 * (MARKER.length + MOST_BYTES);
/** Frames that are looked into: for the standard's codes, and for other Reed-Solomon codes. */
const TRIED = { standard: 8, other: 2 };

/** What lies between the sync marker and the air. */
interface FrontEnd {
  readonly link: string;
  readonly convolutional?: string;
  readonly nrzm: boolean;
}

const FRONT_ENDS: readonly FrontEnd[] = [false, true].flatMap((nrzm) => {
  const line = nrzm ? { nrzm: "yes" } : {};
  const codes = [{}, { swap: "yes" }, { invert: "no" }, { swap: "yes", invert: "no" }].map((keys) => ({
    link: withKeys("ccsds-concatenated", { ...keys, ...line }),
    convolutional: withKeys("ccsds-conv", { ...keys, end: "truncated", bits: FRAME_BITS }),
    nrzm,
  }));
  return [{ link: withKeys("ccsds-rs-frame", line), nrzm }, ...codes];
});

/** The bytes that follow the marker at `position`, the right way up. */
function bytesBehind({ convolutional, nrzm }: FrontEnd, samples: Float32Array, position: number): Uint8Array {
  const heard = samples.subarray(Math.max(0, position));
  let bits: Uint8Array = Uint8Array.from(heard.subarray(0, FRAME_BITS), (sample) => Number(sample < 0));
  if (convolutional !== undefined) {
    const codec = createCodec(convolutional);
    // The frame may be far shorter than this, so its start sets the scale.
    const gain = (4 * 512) / sum(heard.subarray(0, 512).map(Math.abs));
    const llrs = new Float64Array(codec.sentBits).map((_, at) => gain * (heard[at] ?? 0) || 0);
    bits = unpackBits(codec.decode(codec.quantise(llrs)).message, Math.min(FRAME_BITS, heard.length >> 1));
  }
  const levels = bits;
  const bytes = packBits(nrzm ? levels.map((bit, at) => bit ^ (levels[at - 1] ?? 0)) : levels);
  const isInverted = hammingDistance(MARKER, bytes.subarray(0, MARKER.length)) > 16;
  return bytes.slice(MARKER.length).map((byte) => (isInverted ? ~byte : byte));
}

/** The zero word is sent as the sequence itself. */
function sequenceOf(randomiser: string): Uint8Array {
  const codec = createCodec(`ccsds-rs-frame:depth=${DEEPEST},randomiser=${randomiser}`);
  return codec.encode(new Uint8Array(codec.messageBytes)).subarray(MARKER.length);
}

interface Fit {
  readonly n: number;
  readonly depth: number;
  readonly randomiser: string;
}

function fitsOf(
  code: string,
  frames: readonly Uint8Array[],
  sequences: ReadonlyMap<string, Uint8Array>,
): Fit[] {
  const shape = (unlessRefused(() => resolveCode(code)) as AlgebraicCode | undefined)?.shape;
  if (shape === undefined) return [];
  return [...sequences].flatMap(([randomiser, sequence]) =>
    frames.flatMap((frame) => {
      const plain = frame.map((byte, at) => byte ^ (sequence[at] as number));
      return upTo(DEEPEST).flatMap((less) => {
        const n = wordLength(shape, plain, less + 1);
        return n === undefined ? [] : [{ n, depth: less + 1, randomiser }];
      });
    }),
  );
}

function standardLinks({ link }: FrontEnd, frames: readonly Uint8Array[]): string[] {
  const sequences = new Map(["short", "none", "long"].map((name) => [name, sequenceOf(name)]));
  return ["dual", "conventional"].flatMap((basis) =>
    fitsOf(`ccsds-rs:basis=${basis}`, frames, sequences).map(({ n, depth, randomiser }) =>
      withKeys(link, {
        ...((n < 255 || depth > 1) && { payload: (n - 32) * depth }),
        ...(depth > 1 && { depth }),
        ...(basis !== "dual" && { basis }),
        ...(randomiser !== "short" && { randomiser }),
      }),
    ),
  );
}

/** The same marker and randomiser, around a Reed-Solomon code of another convention. */
function otherPackets({ nrzm }: FrontEnd, frames: readonly Uint8Array[]): string[] {
  const sequences = new Map([
    ["ccsds", sequenceOf("short")],
    ["none", sequenceOf("none")],
  ]);
  const resolve = (text: string): AlgebraicCode => resolveCode(text) as AlgebraicCode;
  const codes = ["rs:n=255,k=223", "rs:n=255,k=239"].flatMap((usual) => [
    usual,
    ...Array.from(variantsOf(usual, resolve, "usual"), ({ code }) => code),
  ]);
  return codes.flatMap((code) =>
    fitsOf(code, frames, sequences).map(({ n, depth, randomiser }) =>
      withKeys("packet", {
        code: withKeys(code, { ...(n < 255 && { shorten: 255 - n }), ...(depth > 1 && { depth }) }),
        preset: "ccsds",
        crc: 0,
        ...(randomiser === "none" && { randomiser }),
        ...(nrzm && { nrzm: "yes" }),
      }),
    ),
  );
}

export interface CcsdsSearch {
  /** CODEs that fit at least one word. */
  readonly codes: readonly string[];
  /** How often the marker was seen, behind the front end that showed it most. */
  readonly markers: number;
}

export function searchCcsds(samples: Float32Array): CcsdsSearch {
  const seen = FRONT_ENDS.map((front) => {
    const matches = syncMatches(
      resolveCode(withKeys(front.link, { payload: 1 })) as ChainCode,
      samples,
    ).filter(({ isClear }) => isClear);
    const frames = matches
      .slice(0, TRIED.standard)
      .map(({ position }) => bytesBehind(front, samples, position));
    return { front, frames, count: matches.length };
  }).filter(({ count }) => count > 0);
  const standard = seen.flatMap(({ front, frames }) => standardLinks(front, frames));
  const bare = standard.length > 0 ? [] : seen.filter(({ front }) => front.convolutional === undefined);
  const others = bare.flatMap(({ front, frames }) => otherPackets(front, frames.slice(0, TRIED.other)));
  return {
    codes: [...new Set([...standard, ...others])],
    markers: Math.max(0, ...seen.map(({ count }) => count)),
  };
}
