// The block codes that `design` compares. Each ladder runs from the most parity down.
import type { Ladder, Room } from "../../core/family.ts";
import { upTo } from "../../math/numeric/arrays.ts";
import { binaryRoots } from "./algebraic/shape.ts";

/** Beyond these, a decoder is too slow to be worth comparing. */
const MOST_BCH_ERRORS = 64;
const MOST_RS_PARITY = 128;
const MOST_FIELD_BITS = 16;
const RS_SYMBOL_BITS = [8, 7, 6, 5, 4, 3];
const MOST_DEPTH = 64;
const MOST_HAMMING_CHECKS = 12;
const MOST_COPIES = 9;

/** Short cyclic codes that mend two or three errors, strongest first: Golay's, a quadratic-residue code and BCH codes. */
const SHORT_CYCLIC = [
  { n: 15, k: 5, generator: "0x537" },
  { n: 23, k: 12, generator: "0xc75" },
  { n: 15, k: 7, generator: "0x1d1" },
  { n: 17, k: 9, generator: "0x139" },
  { n: 31, k: 21, generator: "0x769" },
];

function blocksKey(count: number): string {
  return count > 1 ? `,blocks=${count}` : "";
}

/** The longest block of at most `most` bits that divides the message, or that pads it least, where it may be padded. */
function blockOf({ messageBits, padded }: Room, most: number): { k: number; blocks: number } {
  let blocks = Math.ceil(messageBits / most);
  while (!padded && messageBits % blocks !== 0) blocks++;
  return { k: Math.ceil(messageBits / blocks), blocks };
}

function repetitions({ messageBits, sentBits }: Room): Ladder {
  const most = Math.min(MOST_COPIES, Math.floor(sentBits / messageBits));
  return upTo(Math.max(0, most - 1)).map((fewer) => `repetition:n=${most - fewer}${blocksKey(messageBits)}`);
}

/** A longer block takes more flash and mends less, so only the first that the rate allows is of use. */
function hammings(room: Room): Ladder {
  for (let m = 3; m <= MOST_HAMMING_CHECKS; m++) {
    const { k, blocks } = blockOf(room, 2 ** m - m - 1);
    const ladder = [m + 1, m]
      .filter((checks) => (k + checks) * blocks <= room.sentBits)
      .map((checks) => `${checks > m ? "extended-" : ""}hamming:m=${m},k=${k}${blocksKey(blocks)}`);
    if (ladder.length > 0) return ladder;
  }
  return [];
}

function shortCyclics(room: Room): Ladder[] {
  return SHORT_CYCLIC.flatMap(({ n, k: most, generator }) => {
    const { k, blocks } = blockOf(room, most);
    const length = k + n - most;
    if (2 * k <= most || length * blocks > room.sentBits) return [];
    const extended = length === 23 && 24 * blocks <= room.sentBits ? [`extended-golay:blocks=${blocks}`] : [];
    return [[...extended, `cyclic:n=${length},generator=${generator}${blocksKey(blocks)}`]];
  });
}

/** For each number of errors, the shortened code over the smallest field that holds it. */
function bchCodes({ messageBits, sentBits }: Room): Ladder {
  const codes: string[] = [];
  let m = Math.max(3, 32 - Math.clz32(messageBits));
  for (let t = 1; t <= MOST_BCH_ERRORS && m <= MOST_FIELD_BITS; ) {
    const n = messageBits + binaryRoots(2 ** m - 1, 2 * t).size;
    if (n >= 2 ** m) m++;
    else if (n > sentBits) break;
    else {
      codes.push(`bch:n=${n},k=${messageBits},m=${m}`);
      t++;
    }
  }
  return [...new Set(codes)].reverse();
}

/** Over each field: the fewest words that use most of the room, and the next fewest, which need less RAM. */
function reedSolomonCodes({ messageBits, sentBits, padded }: Room): Ladder[] {
  return RS_SYMBOL_BITS.flatMap((m) => {
    const ladders = upTo(MOST_DEPTH).flatMap((index) => {
      const depth = index + 1;
      const k = Math.ceil(messageBits / (m * depth));
      const allowed = Math.floor(sentBits / (m * depth)) - k;
      const parity = Math.min(allowed, 2 ** m - 1 - k, MOST_RS_PARITY);
      if ((!padded && k * m * depth !== messageBits) || parity < Math.max(2, 0.6 * allowed)) return [];
      // An odd symbol of parity mends no error, only an erasure.
      const counts = new Set([parity, ...upTo(parity >> 1).map((fewer) => (parity & ~1) - 2 * fewer)]);
      return [
        Array.from(counts, (count) => `rs:n=${k + count},k=${k},m=${m}${depth > 1 ? `,depth=${depth}` : ""}`),
      ];
    });
    return ladders.slice(0, 2);
  });
}

export function blockCandidates(room: Room): Ladder[] {
  return [
    bchCodes(room),
    ...reedSolomonCodes(room),
    ...shortCyclics(room),
    hammings(room),
    repetitions(room),
  ];
}
