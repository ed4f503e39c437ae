import { ChainCode } from "../core/chain/code.ts";
import { openDeframer, type Packet } from "../framing/deframer.ts";
import { hasSync, isSearchable } from "../framing/search.ts";
import { InputError, unlessRefused } from "../input/errors.ts";
import { createCodec } from "../library/codec.ts";
import { LINK_FAMILY } from "../links/catalogue.ts";
import { sum, upTo } from "../math/numeric/arrays.ts";
import { resolveCode } from "../registry/resolve.ts";
import { searchCcsds } from "./ccsds.ts";
import { type SyncMatch, syncMatches } from "./matches.ts";
import { searchRadioChips } from "./radio-chips.ts";

/** The most samples that are searched. Time grows with them. */
export const MOST_IDENTIFIED_SAMPLES: number = 2 ** 21;

/** One that reads GomSpace's flags, for radios that send the other's sync word without the randomiser. */
const MORE_LINKS = ["u482c:sync=930b51de"];
/** A packet with less sync and parity than this may be noise. */
const SURE_OVERHEAD_BITS = 128;
const SURE_PACKETS = 3;
/** A link is searched for in full only where one of its clearest sync words opens a packet. */
const TRIED_MATCHES = 32;
/** What a descrambler or a line code needs to hear before a frame. */
const LEAD_SAMPLES = 32;
/** Of a link with no sync word, which must start where the samples do. */
const MOST_FRAMED = 200;
/** Bits a byte by which one reading's payloads must be plainer than another's, to be preferred for that. */
const PLAINER = 0.5;

export interface Identified {
  /** A CODE for `decode` and `createReceiver`. */
  readonly code: string;
  /** False where it has no sync word, and the samples are frames back to back. */
  readonly find: boolean;
  /** Those that passed their checks. */
  readonly frames: number;
  /** The bits that were corrected in them. */
  readonly corrected: number;
  readonly payloads: readonly Uint8Array[];
}

export interface Identification {
  /** The most frames first. It is empty where nothing fits. */
  readonly links: readonly Identified[];
  /** How often the CCSDS sync marker was seen, whether or not its frames decode. */
  readonly markers: number;
  /** How many samples were searched. */
  readonly samples: number;
}

/** Call signs are letters, digits and spaces, shifted left by a bit. */
function hasAx25Address({ payload }: Packet): boolean {
  return (
    payload.length >= 15 &&
    payload.subarray(0, 6).every((byte) => byte % 2 === 0 && byte >= 0x40 && byte <= 0xb4)
  );
}

function isSure(code: string, packet: Packet): boolean {
  if (code.startsWith("ax25")) return hasAx25Address(packet);
  return code.startsWith("cc11xx") || packet.llr.length - 8 * packet.payload.length >= SURE_OVERHEAD_BITS;
}

function tryFramed(code: string, samples: Float32Array): Identified[] {
  // A decoder that searches for the CRC would find it in noise.
  const codec = createCodec(code, { decoder: "min-sum" });
  const count = samples.length / codec.sentBits;
  if (!Number.isInteger(count)) return [];
  const payloads = upTo(Math.min(count, MOST_FRAMED))
    .flatMap(
      (frame) =>
        unlessRefused(() =>
          codec.decodeLlrs(samples.subarray(frame * codec.sentBits, (frame + 1) * codec.sentBits)),
        ) ?? [],
    )
    .flatMap(({ ok, message }) => (ok && message.some((byte) => byte !== 0) ? [message] : []));
  return payloads.length === 0
    ? []
    : [{ code, find: false, frames: payloads.length, corrected: 0, payloads }];
}

function tryLink(code: string, samples: Float32Array): Identified[] {
  const link = unlessRefused(() => resolveCode(code));
  if (!(link instanceof ChainCode)) return [];
  if (!isSearchable(link.chain)) return tryFramed(code, samples);
  const deframer = openDeframer(link, {});
  const search = (some: Float32Array): Packet[] => [...deframer.push(some), ...deframer.finish()];
  const longest = Math.max(...link.formats.map((chain) => chain.mostAt(chain.air)));
  const holdsPacket = ({ position }: SyncMatch): boolean =>
    search(samples.subarray(Math.max(0, position - LEAD_SAMPLES), position + longest + LEAD_SAMPLES)).length >
    0;
  if (hasSync(link.chain) && !syncMatches(link, samples).slice(0, TRIED_MATCHES).some(holdsPacket)) return [];
  const packets = search(samples);
  if (packets.length < SURE_PACKETS && !packets.some((packet) => isSure(code, packet))) return [];
  const corrected = sum(packets.map((packet) => packet.corrected));
  return [
    { code, find: true, frames: packets.length, corrected, payloads: packets.map(({ payload }) => payload) },
  ];
}

/** In bits a byte. */
function entropyOf({ payloads }: Identified): number {
  const counts = new Float64Array(256);
  for (const payload of payloads) for (const byte of payload) counts[byte] = (counts[byte] as number) + 1;
  const total = sum(counts);
  return sum(counts.map((count) => (count === 0 ? 0 : (count / total) * Math.log2(total / count))));
}

/** The CCSDS randomiser's sequence is itself a Reed-Solomon word, so only the payloads can show whether it was used. */
function byMerit(a: Identified, b: Identified): number {
  const gap = entropyOf(a) - entropyOf(b);
  return b.frames - a.frames || a.corrected - b.corrected || (Math.abs(gap) > PLAINER ? gap : 0);
}

/**
 * Tries the catalogue of links on samples of an unknown signal: one a bit, at any scale, either way up.
 * `progress` is told the share of the links that have been tried.
 */
export function identify(given: ArrayLike<number>, progress?: (share: number) => void): Identification {
  if (typeof given !== "object" || typeof given?.length !== "number")
    throw new InputError("identify takes an array of samples, one a bit.");
  const samples = new Float32Array(Math.min(given.length, MOST_IDENTIFIED_SAMPLES)).map(
    (_, at) => given[at] as number,
  );
  const { codes, markers } = searchCcsds(samples);
  const listed = LINK_FAMILY.list().flatMap(({ code }) => (code.startsWith("ccsds") ? [] : [code]));
  const known = [...codes, ...listed].flatMap((code, tried, all) => {
    progress?.((tried + 1) / (all.length + 1));
    return tryLink(code, samples);
  });
  const links =
    known.length > 0
      ? known
      : [...MORE_LINKS, ...searchRadioChips(samples)].flatMap((code) => tryLink(code, samples));
  return { links: links.sort(byMerit), markers, samples: samples.length };
}
