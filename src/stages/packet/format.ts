import type { Code } from "../../core/code.ts";
import type { Recipe } from "../../core/recipe.ts";
import { fromHex } from "../../math/algebra/bits.ts";
import { CRC_WIDTHS, crcPolynomial } from "../../math/algebra/crc.ts";
import { strideFor } from "../../math/algebra/stride.ts";
import { type PacketFormat, stepRandomiser } from "./format.kernel.ts";

/** CCSDS 131.0-B: x^8 + x^7 + x^5 + x^3 + 1. CCSDS 231.0-B: x^8 + x^6 + x^4 + x^3 + x^2 + x + 1. */
const RANDOMISER_TAPS = { none: 0, ccsds: 0x95, "ccsds-tc": 0xfa } as const;

const SHORT_MARKER = "1acffc1d";
const LONG_MARKER = "034776c7272895b0";

const PRESETS = {
  default: { sync: SHORT_MARKER, randomiser: "ccsds", interleave: true },
  ccsds: { sync: SHORT_MARKER, randomiser: "ccsds", interleave: false },
  "ccsds-ldpc": { sync: LONG_MARKER, randomiser: "ccsds", interleave: false },
  "ccsds-tc": { sync: LONG_MARKER, randomiser: "ccsds-tc", interleave: false },
} as const;

function namesOf<T extends object>(table: T): (keyof T & string)[] {
  return Object.keys(table) as (keyof T & string)[];
}

export const PRESET_NAMES: readonly (keyof typeof PRESETS)[] = namesOf(PRESETS);
export const RANDOMISER_NAMES: readonly (keyof typeof RANDOMISER_TAPS)[] = namesOf(RANDOMISER_TAPS);
export const DEFAULT_CRC = "16";
export const SYNC_FORM = "2 to 8 bytes in hex, such as 1acffc1d, or none";

/** Undefined where the text is no sync word. */
export function parseSync(text: string): Uint8Array | undefined {
  const digits = text === "none" ? "" : /^(?:0x)?((?:[\da-f]{2}){2,8})$/i.exec(text.replaceAll(" ", ""))?.[1];
  return digits === undefined ? undefined : fromHex(digits);
}

/** Both standards start their sequence with eight ones. */
function seedFor(taps: number): number {
  const opensWithOnes = (seed: number, left: number = 8): boolean =>
    left === 0 || ((seed & 1) === 1 && opensWithOnes(stepRandomiser(seed, taps), left - 1));
  return taps === 0 ? 0 : Array.from({ length: 256 }, (_, seed) => opensWithOnes(seed)).indexOf(true);
}

export function readPacketFormat(recipe: Recipe, inner: Code): PacketFormat {
  const preset = PRESETS[recipe.choice("preset", PRESET_NAMES, "default")];
  const crc = recipe.choice("crc", CRC_WIDTHS, DEFAULT_CRC);
  const crcBytes = Number(crc) / 8;
  const room = Math.floor(inner.messageBits / 8) - crcBytes;
  const payloadBytes = recipe.integer("payload", { min: 1, max: 2 ** 24 }, Math.max(1, room));
  if (payloadBytes > room) {
    throw recipe.error(
      `${inner.name} carries ${inner.messageBits} bits, too few for a payload of ${payloadBytes} bytes and a CRC of ${crc} bits. ` +
        "Choose a longer code or a shorter payload.",
    );
  }
  const sync = parseSync(recipe.string("sync", preset.sync));
  if (sync === undefined) throw recipe.error(`sync takes ${SYNC_FORM}.`);
  const randomiserTaps = RANDOMISER_TAPS[recipe.choice("randomiser", RANDOMISER_NAMES, preset.randomiser)];
  // Spread out, a burst would spoil more symbols than it does in one piece.
  const interleaves = recipe.flag("interleave", preset.interleave && (inner.symbolBits ?? 1) === 1);
  return {
    payloadBytes,
    crcBytes,
    crcPolynomial: crcPolynomial(crc),
    sync,
    codeBits: inner.sentBits,
    stride: interleaves ? strideFor(inner.sentBits) : 1,
    randomiserTaps,
    randomiserSeed: seedFor(randomiserTaps),
    nrzm: recipe.flag("nrzm", false),
  };
}
