import type { Check, Tuning } from "../../core/chain/stage.ts";
import type { OuterCheck } from "../../core/code.ts";
import { InputError } from "../../input/errors.ts";
import { byteLength } from "../../math/algebra/bits.kernel.ts";
import { upTo } from "../../math/numeric/arrays.ts";
import type { StageMaker } from "../maker.ts";
import { appendCrc, type Crc, crcHolds, crcOf, shiftCrc } from "./crc.kernel.ts";

/** As Cook's catalogue gives a CRC. */
export interface CrcParameters {
  readonly bits: number;
  readonly polynomial: number;
  readonly start: number;
  readonly reflect?: boolean;
  readonly xor?: number;
  /** Whether its low byte is sent first. A reflected CRC's is, unless this says otherwise. */
  readonly little?: boolean;
  readonly zeros?: number;
}

/** Those of `packet`, and the default of each width. */
export const USUAL_CRCS = {
  "8": { bits: 8, polynomial: 0x31, start: 0xff },
  "16": { bits: 16, polynomial: 0x1021, start: 0xffff },
  "32": { bits: 32, polynomial: 0x04c11db7, start: 0xffffffff },
} as const satisfies Record<string, CrcParameters>;

const STEP_BITS: Readonly<Record<Tuning, number>> = { size: 1, speed: 4, server: 8, batch: 8 };

function mirrored(value: number, bits: number): number {
  return upTo(bits).reduce((result, bit) => (result << 1) | ((value >>> bit) & 1), 0);
}

function crcState(parameters: Required<CrcParameters>, wholeBytes: boolean, tuning: Tuning): Crc {
  const { bits, polynomial, start, reflect, xor, little, zeros } = parameters;
  const stepBits = wholeBytes ? STEP_BITS[tuning] : 1;
  const crc: Crc = {
    width: bits,
    mask: (2 ** bits - 1) | 0,
    polynomial: polynomial | 0,
    start: start | 0,
    reflected: reflect,
    finalXor: reflect ? mirrored(xor, bits) : xor | 0,
    // The low byte of a reflected result is the register's top one.
    lowFirst: little !== reflect,
    zeros,
    wholeBytes,
    isCcitt: bits === 16 && polynomial === 0x1021 && STEP_BITS[tuning] < 8,
    stepBits,
    steps: new Int32Array(stepBits === 1 ? 0 : (tuning === "batch" ? 4 : 1) << stepBits),
  };
  for (const entry of crc.steps.keys()) {
    const leaving = (entry % 2 ** stepBits) << (bits - stepBits);
    crc.steps[entry] = upTo(stepBits * (1 + (entry >> stepBits))).reduce(
      (register) => shiftCrc(crc, register, 0),
      leaving,
    );
  }
  return crc;
}

/** Each bit's share of the register at the end, and for a bit of the CRC, the register's bit that it sends. */
function asOuterCheck(crc: Crc, bits: number, messageBits: number): OuterCheck {
  const columns = new Int32Array(messageBits);
  const inByte = crc.reflected ? 7 : 0;
  let share = upTo(crc.zeros).reduce((register) => shiftCrc(crc, register, 0), crc.polynomial);
  for (let index = bits - 1; index >= 0; index--, share = shiftCrc(crc, share, 0))
    columns[index ^ inByte] = share;
  for (const index of upTo(crc.width)) {
    const fromTop = crc.lowFirst ? crc.width - 8 - (index & ~7) + (index & 7) : index;
    columns[bits + (index ^ inByte)] = 1 << (crc.width - 1 - fromTop);
  }
  return { bits: crc.width, columns, target: crcOf(crc, new Uint8Array(byteLength(bits)), bits) };
}

export function crcStage(given: CrcParameters, lengths: readonly number[]): Check<Crc> {
  const parameters = { reflect: false, xor: 0, zeros: 0, little: given.reflect ?? false, ...given };
  const { bits, polynomial, start, reflect, xor, little, zeros } = parameters;
  const odd = [bits, ...lengths].find((length) => length % 8 !== 0);
  if (odd !== undefined && (reflect || little))
    throw new InputError(
      `a CRC that is reflected or little-endian works on whole bytes, and here are ${odd} bits.`,
    );
  const state = (tuning: Tuning): Crc => crcState(parameters, odd === undefined, tuning);
  const hex = (value: number): string => `0x${value.toString(16)}`;
  const traits = [
    `polynomial ${hex(polynomial)}`,
    `from ${hex(start)}`,
    reflect && "reflected",
    xor !== 0 && `final XOR ${hex(xor)}`,
    zeros > 0 && `over ${zeros} more zeros`,
    little && "low byte first",
  ];
  return {
    kind: "check",
    name: "crc",
    summary: `CRC-${bits} (${traits.filter(Boolean).join(", ")})`,
    definition: [bits, polynomial, start, Number(reflect), xor, Number(little), zeros].join(" "),
    bits,
    length: (length) => length + bits,
    state,
    append: appendCrc,
    holds: crcHolds,
    outerCheck: (length, messageBits) => asOuterCheck(state("server"), length, messageBits),
  };
}

export const CRC: StageMaker = {
  name: "crc",
  help: "Appends a CRC of all that reaches it.",
  keys: {
    bits: "Its width, 1 to 32. The default is 16.",
    polynomial: "Without its top term. The defaults for 8, 16 and 32 bits are 0x31, 0x1021 and 0x04c11db7.",
    start: "The register's first value. The default is all ones.",
    reflect: "yes: each byte goes in lowest bit first, and the result is turned round.",
    xor: "XORed into the result. The default is 0.",
    order: "big or little: which byte is sent first. The default is little where it is reflected.",
    zeros: "Zero bits that it also covers, after the data. They are not sent.",
  },
  make(recipe, { lengths }) {
    const bits = recipe.integer("bits", { min: 1, max: 32 }, 16);
    const range = { min: 0, max: 2 ** bits - 1 };
    const usual = Object.values(USUAL_CRCS).find((crc) => crc.bits === bits);
    const reflect = recipe.flag("reflect", false);
    const parameters = {
      bits,
      polynomial: recipe.bitPattern("polynomial", { ...range, min: 1 }, usual?.polynomial),
      start: recipe.bitPattern("start", range, range.max),
      reflect,
      xor: recipe.bitPattern("xor", range, 0),
      little: recipe.choice("order", ["big", "little"], reflect ? "little" : "big") === "little",
      zeros: recipe.integer("zeros", { min: 0, max: 64 }, 0),
    };
    return crcStage(parameters, lengths);
  },
};
