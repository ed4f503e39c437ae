import { hexLiteral } from "../../../plan/print/literals.ts";

/** A C variable of `bits` bits. Bit 0 is its top bit. */
export interface Word {
  readonly name: string;
  readonly bits: number;
  /** The bits that may be set, as a number. */
  readonly live: number;
}

export interface BitSource {
  readonly word: Word;
  readonly bit: number;
}

/** A word, shifted left by `shift`, which may be negative, and then masked if need be. */
export interface Piece {
  readonly word: Word;
  readonly shift: number;
  readonly mask: number | undefined;
}

export function ones(count: number): number {
  return 2 ** count - 1;
}

/** The bits that may be set after the shift. */
export function moved({ word, shift }: Omit<Piece, "mask">): number {
  return shift >= 0 ? word.live << shift : word.live >>> -shift;
}

/**
 * The fewest shifted words whose XOR puts each source at its place in a word, from the top.
 * A place with no source gets 0 if it is among the bits of `care`.
 */
export function gather(
  sources: readonly (BitSource | undefined)[],
  care: number = ones(sources.length),
): Piece[] {
  const wanted = new Map<string, { word: Word; shift: number; mask: number }>();
  sources.forEach((source, place) => {
    if (source === undefined) return;
    const { word, bit } = source;
    const shift = sources.length - place - (word.bits - bit);
    const key = `${word.name} ${shift}`;
    wanted.set(key, {
      word,
      shift,
      mask: (wanted.get(key)?.mask ?? 0) | (1 << (sources.length - 1 - place)),
    });
  });
  return Array.from(wanted.values(), ({ word, shift, mask }) => {
    return { word, shift, mask: (moved({ word, shift }) & ~mask & care) === 0 ? undefined : mask };
  });
}

/** The piece as C, in a machine word of `wordBits`. */
export function printPiece({ word, shift, mask }: Piece, wordBits: number): string {
  const value = word.bits < wordBits ? `(uint${wordBits}_t)${word.name}` : word.name;
  const moved = shift === 0 ? value : `(${value} ${shift > 0 ? "<<" : ">>"} ${Math.abs(shift)})`;
  const narrowed = wordBits === 8 && shift !== 0 ? `(uint8_t)${moved}` : moved;
  return mask === undefined ? narrowed : `(${narrowed} & ${hexLiteral(mask, wordBits)})`;
}
