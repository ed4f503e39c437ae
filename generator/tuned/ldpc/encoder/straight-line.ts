import type { BlockSchedule } from "../../../../src/codes/ldpc/encoder/rotate/schedule.ts";
import { rotates } from "../../../../src/codes/ldpc/encoder/rotate/simplify.ts";
import { type Signal, type Sum, ZERO } from "../../../../src/codes/ldpc/encoder/rotate/sums.ts";
import { FILL, type LdpcLayout } from "../../../../src/math/matrix/layout.ts";
import { upTo } from "../../../../src/math/numeric/arrays.ts";
import { type BitSource, gather, moved, ones, type Piece, type Word } from "./gather.ts";

/** A byte or a word of a frame, from byte `at`. */
export interface Slot {
  readonly at: number;
  readonly bits: number;
}

export type Statement =
  | { readonly kind: "load"; readonly word: Word; readonly from: Slot }
  | {
      readonly kind: "sum";
      readonly word: Word;
      readonly pieces: readonly Piece[];
      readonly keep: number | undefined;
    }
  | { readonly kind: "store"; readonly to: Slot; readonly pieces: readonly Piece[] };

type Bits = (bit: number) => BitSource | undefined;

/** Slots of `slotBits` for as long as they fit in the frame's bytes, and then single bytes. */
function slotsOf(frameBits: number, slotBits: number): Slot[] {
  const slots: Slot[] = [];
  for (let at = 0; 8 * at < frameBits; at += (slots.at(-1) as Slot).bits / 8)
    slots.push({ at, bits: 8 * at + slotBits < frameBits + 8 ? slotBits : 8 });
  return slots;
}

/** The words of each block. One of at most half a word is also held twice over, so that one shift rotates it. */
class Blocks {
  readonly sums: Statement[] = [];
  private readonly schedule: BlockSchedule;
  private readonly wordBits: number;
  private readonly doubles: boolean;
  /** Where a block's first bit lies in its first word. */
  private readonly start: number;
  private readonly words = new Map<Signal, Word[]>();
  private readonly twice = new Map<Signal, Word>();

  constructor(schedule: BlockSchedule, wordBits: number) {
    this.schedule = schedule;
    this.wordBits = wordBits;
    this.doubles = 2 * schedule.z <= wordBits;
    this.start = this.doubles ? wordBits - schedule.z : 0;
  }

  bitOf(signal: Signal, bit: number): BitSource | undefined {
    const word = this.words.get(signal)?.[Math.floor(bit / this.wordBits)];
    return word && { word, bit: this.start + (bit % this.wordBits) };
  }

  /** Makes a block the XOR of `terms` in its first `kept` bits, and 0 in the rest. */
  define(signal: Signal, terms: readonly Bits[], kept: number): void {
    const { wordBits, start } = this;
    const { z, sums } = this.schedule;
    const doubled =
      this.doubles &&
      sums.some((sum) => sum.terms.some((term) => term.source === signal && rotates(term, z)));
    const count = Math.ceil(z / wordBits);
    const words = upTo(count).map((index): Word => {
      const bits = upTo(wordBits).map((place) => index * wordBits + place - start);
      const inside = (bit: number): boolean => bit >= 0 && bit < kept;
      const care = bits.reduce((mask, bit) => 2 * mask + Number(inside(bit)), 0);
      const pieces = terms.flatMap((term) =>
        gather(
          bits.map((bit) => (inside(bit) ? term(bit) : undefined)),
          care,
        ),
      );
      const [only] = pieces;
      const spills = pieces.some((piece) => ((piece.mask ?? moved(piece)) & ~care & ones(wordBits)) !== 0);
      if (
        pieces.length === 1 &&
        only?.shift === 0 &&
        only.word.bits === wordBits &&
        !spills &&
        only.mask === undefined
      )
        return only.word;
      // Bits above a short block do no harm unless it is doubled.
      const dirty = spills && this.doubles && kept === z && !doubled;
      const name = count === 1 ? `b${signal}` : `b${signal}_${index}`;
      const word = { name, bits: wordBits, live: dirty ? ones(wordBits) : care };
      this.sums.push({ kind: "sum", word, pieces, keep: spills && !dirty ? care : undefined });
      return word;
    });
    this.words.set(signal, words);
    if (!doubled) return;
    const word = { name: `b${signal}_twice`, bits: wordBits, live: ones(2 * z) };
    const pieces = [z, 0].map((shift) => ({ word: words[0] as Word, shift, mask: undefined }));
    this.sums.push({ kind: "sum", word, pieces, keep: undefined });
    this.twice.set(signal, word);
  }

  add(signal: Signal, { terms, firstBitOnly }: Sum): void {
    const { z } = this.schedule;
    const rotated = terms.map(({ source, shift }): Bits => {
      const word = this.twice.get(source);
      if (word === undefined) return (bit) => this.bitOf(source, (bit + shift) % z);
      return (bit) => ({ word, bit: this.wordBits - 2 * z + (shift === 0 ? z : shift) + bit });
    });
    this.define(signal, rotated, firstBitOnly ? 1 : z);
  }
}

function readBy(statement: Statement): Word[] {
  return statement.kind === "load" ? [] : statement.pieces.map(({ word }) => word);
}

/** Loads as late and stores as early as can be, so that few words are held. What no store needs is left out. */
function arrange(
  loads: readonly Statement[],
  sums: readonly Statement[],
  stores: readonly Statement[],
): Statement[] {
  const needed = new Set(stores.flatMap(readBy));
  for (const sum of sums.toReversed()) {
    if (sum.kind === "sum" && needed.has(sum.word)) for (const word of readBy(sum)) needed.add(word);
  }
  const lines: Statement[] = [];
  const ready = new Set<Word>();
  const waiting = new Set(stores);
  const emit = (statement: Statement): void => {
    if (statement.kind === "store" || ready.has(statement.word) || !needed.has(statement.word)) return;
    for (const load of loads) if (load.kind === "load" && readBy(statement).includes(load.word)) emit(load);
    lines.push(statement);
    ready.add(statement.word);
    for (const store of waiting)
      if (readBy(store).every((word) => ready.has(word)) && waiting.delete(store)) lines.push(store);
  };
  for (const statement of [...sums, ...loads]) emit(statement);
  return [...lines, ...waiting];
}

/** A schedule as statements on words of `wordBits`, with the frames moved `slotBits` at a time. */
export function straightLine(
  layout: LdpcLayout,
  schedule: BlockSchedule,
  wordBits: number,
  slotBits: number,
): Statement[] {
  const { messageColumns, sentColumns } = layout;
  const { z, inputBlocks, outputBlocks, outputs, sums } = schedule;
  const message = new Map<number | undefined, BitSource>();
  const loads = slotsOf(messageColumns.length, slotBits).map((from): Statement => {
    const word = { name: `m${from.at}`, bits: from.bits, live: ones(from.bits) };
    for (const bit of upTo(from.bits)) message.set(messageColumns[8 * from.at + bit], { word, bit });
    return { kind: "load", word, from };
  });
  const blocks = new Blocks(schedule, wordBits);
  for (const [signal, block] of inputBlocks.entries())
    blocks.define(signal, [(bit) => message.get(block * z + bit)], z);
  for (const [index, sum] of sums.entries()) blocks.add(inputBlocks.length + index, sum);
  const sourceOf = (column: number = FILL): BitSource | undefined =>
    message.get(column) ??
    blocks.bitOf(outputs[outputBlocks.indexOf(Math.floor(column / z))] ?? ZERO, column % z);
  const stores = slotsOf(sentColumns.length, slotBits).map(
    (to): Statement => ({
      kind: "store",
      to,
      pieces: gather(upTo(to.bits).map((bit) => sourceOf(sentColumns[8 * to.at + bit]))),
    }),
  );
  return arrange(loads, blocks.sums, stores);
}
