import type { Filter } from "../../core/chain/stage.ts";
import type { Recipe } from "../../core/recipe.ts";
import { decodeText, stripComment } from "../../input/text/text.ts";
import { byteLength } from "../../math/algebra/bits.kernel.ts";
import { toHex } from "../../math/algebra/bits.ts";
import { upTo } from "../../math/numeric/arrays.ts";
import { describePolynomial, parseHex, readHex, type StageContext, type StageMaker } from "../maker.ts";
import {
  beginDescrambling,
  beginScrambling,
  descrambleLlr,
  type Scrambler,
  scrambleByte,
} from "./scrambler.kernel.ts";

/** The sequence whose bit n + d is the XOR of its bits n + i, for each lower term x^i of a polynomial of degree d. */
export interface ShiftRegister {
  readonly polynomial: number;
  /** Its first d bits. */
  readonly start: string;
  readonly lowFirst?: boolean;
}

export const SEQUENCES = {
  /** CCSDS 131.0-B, section 10. */
  ccsds: { polynomial: 0x1a9, start: "11111111" },
  /** CCSDS 131.0-B-5, section 10.4. It prints the seed from the other end. */
  "ccsds-long": { polynomial: 0x24001, start: "00011100011100011" },
  /** CCSDS 231.0-B, section 6. */
  "ccsds-tc": { polynomial: 0x15f, start: "11111111" },
  /** The whitening of Texas Instruments' CC11xx radios. */
  pn9: { polynomial: 0x221, start: "111111111", lowFirst: true },
} as const satisfies Record<string, ShiftRegister>;

/** On a device, a table of the sequence pays up to this size. */
export const MOST_DEVICE_TABLE = 255;

export function galoisTaps({ polynomial, start }: ShiftRegister): number {
  return upTo(start.length).reduce((taps, power) => (taps << 1) | ((polynomial >> power) & 1), 0);
}

function registerState(register: ShiftRegister): Scrambler {
  const taps = galoisTaps(register);
  // Each 1 that leaves the register also changes the bits that follow it.
  const seed = [...register.start].reduce(
    (sum, bit, place) => (bit === "1" ? sum ^ ((1 | (taps << 1)) << place) : sum),
    0,
  );
  const lowFirst = register.lowFirst ?? false;
  const first = seed & (2 ** register.start.length - 1);
  return {
    sequence: new Uint8Array(0),
    repeats: false,
    taps,
    seed: first,
    lowFirst,
    next: first,
    pending: 0,
  };
}

function tableState(period: Uint8Array, bytes: number): Scrambler {
  const sequence = period.slice(0, bytes);
  return { sequence, repeats: bytes > period.length, taps: 0, seed: 0, lowFirst: false, next: 0, pending: 0 };
}

/** Up to `bytes` of the sequence, and no more than a period. */
function periodOf(register: ShiftRegister, bytes: number): Uint8Array {
  const state = registerState(register);
  const period: number[] = [];
  do period.push(scrambleByte(state, 0));
  while (period.length < bytes && state.next !== state.seed);
  return Uint8Array.from(period);
}

const KERNELS = {
  kind: "filter",
  name: "scrambler",
  length: (bits: number): number => bits,
  beginSending: beginScrambling,
  sendByte: scrambleByte,
  beginReceiving: beginDescrambling,
  receiveLlr: descrambleLlr,
} as const;

export function scramblerStage(register: ShiftRegister, lengths: readonly number[]): Filter<Scrambler> {
  const { polynomial, start, lowFirst = false } = register;
  const bytes = byteLength(lengths.at(-1) as number);
  const powers = upTo(start.length + 1).filter((power) => (polynomial >> power) & 1);
  return {
    ...KERNELS,
    summary: `randomiser ${describePolynomial(powers)}, whose sequence starts ${toHex(periodOf(register, 3))}`,
    definition: `${polynomial} ${start} ${Number(lowFirst)}`,
    state(tuning) {
      const period = tuning === "size" ? undefined : periodOf(register, bytes);
      const pays = period !== undefined && (tuning !== "speed" || period.length <= MOST_DEVICE_TABLE);
      return pays ? tableState(period, bytes) : registerState(register);
    },
  };
}

function readTable(recipe: Recipe, { resolver }: StageContext): Uint8Array {
  if (!recipe.has("file")) return readHex(recipe, "bytes");
  const path = recipe.string("file");
  const file = resolver.file(path);
  if (file === undefined)
    throw recipe.error(`there is no file ${path}. Its path starts from the link file's folder.`);
  const digits = decodeText(file)
    .split("\n")
    .map(stripComment)
    .join(" ")
    .replace(/\b0x|[\s,;]/gi, "");
  const table = parseHex(digits);
  if (table === undefined) throw recipe.error(`${path} must hold only bytes in hex, of two digits each.`);
  return table;
}

function readRegister(recipe: Recipe): ShiftRegister {
  const polynomial = recipe.bitPattern("polynomial", { min: 3, max: 2 ** 31 - 1 });
  if (polynomial % 2 === 0)
    throw recipe.error("polynomial must have its top term and its 1: x^9 + x^5 + 1 is 0x221.");
  const degree = 31 - Math.clz32(polynomial);
  const start = recipe.string("start", "1".repeat(degree));
  if (!/^[01]*1[01]*$/.test(start) || start.length !== degree)
    throw recipe.error(
      `start takes the sequence's first ${degree} bits, not all 0, and has ${start.length} characters.`,
    );
  return { polynomial, start, lowFirst: recipe.choice("order", ["msb", "lsb"], "msb") === "lsb" };
}

const NAMES = Object.keys(SEQUENCES) as (keyof typeof SEQUENCES)[];

export const SCRAMBLER: StageMaker = {
  name: "scrambler",
  help: "XORs in a sequence that starts afresh in each frame: a randomiser, or whitening.",
  keys: {
    preset: `A standard sequence: ${NAMES.join(", ")}. The default is ccsds.`,
    polynomial:
      "With its top term, of degree d. Bit n + d is the XOR of the bits n + i, for each lower term x^i.",
    start: "The sequence's first d bits. The default is all ones.",
    order: "msb or lsb: the end from which the sequence fills each byte. The default is msb.",
    bytes: "The sequence itself, in hex. It repeats.",
    file: "A file that holds those bytes.",
  },
  make(recipe, context) {
    if (recipe.has("polynomial")) return scramblerStage(readRegister(recipe), context.lengths);
    if (!recipe.has("bytes") && !recipe.has("file"))
      return scramblerStage(SEQUENCES[recipe.choice("preset", NAMES, "ccsds")], context.lengths);
    const table = readTable(recipe, context);
    return {
      ...KERNELS,
      summary: `randomiser of ${table.length} listed bytes, which start ${toHex(table.subarray(0, 3))}`,
      definition: toHex(table),
      state: () => tableState(table, byteLength(context.lengths.at(-1) as number)),
    };
  },
};
