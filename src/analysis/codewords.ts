import type { Code } from "../core/code.ts";
import { generatorRows } from "../core/generator-rows.ts";
import { InputError } from "../input/errors.ts";
import { BitMatrix, wordBit, xorWords } from "../math/algebra/bit-matrix.ts";
import { popcnt } from "../math/fixed/intrinsics.ts";
import { upTo } from "../math/numeric/arrays.ts";
import type { Random } from "../math/random.ts";

/** Up to here every codeword is weighed. */
const MOST_LISTED_BITS = 22;
const MOST_GENERATOR_BITS = 2 ** 26;
/** The rows that are also added in pairs. */
const PAIRED_ROWS = 64;
/** Only the lightest few weights are of use. */
const KEPT_WEIGHTS = 4;
const MOST_REMEMBERED = 100_000;

export interface Weight {
  readonly weight: number;
  /** Different words found. */
  readonly count: number;
  /** The sent bits that are 1 in one of them. */
  readonly example: readonly number[];
}

export interface Spectrum {
  /** True where every codeword was weighed. Otherwise the least weight is an upper bound on the distance. */
  readonly exact: boolean;
  readonly weights: readonly Weight[];
}

/** The sent bits that each message bit changes. */
function generatorOf(code: Code): number[][] {
  const { name, messageBits, sentBits } = code;
  if (messageBits * sentBits > MOST_GENERATOR_BITS) {
    throw new InputError(
      `${name} is too large to search: message bits times sent bits must be ${MOST_GENERATOR_BITS} at most. Try a shorter code of its kind.`,
    );
  }
  const rows = generatorRows(code)?.rows;
  if (rows !== undefined) return rows;
  throw new InputError(`${name} is not linear in its bits, so its weights say nothing of its distances.`);
}

/** Keeps the words of the lightest weights. */
class Lightest {
  private readonly found = new Map<number, { example: number[]; count: number; seen: Set<string> }>();
  private readonly mayRepeat: boolean;
  private heaviest = Infinity;

  constructor(mayRepeat: boolean) {
    this.mayRepeat = mayRepeat;
  }

  /** Place p of the packed word stands for the sent bit order[p]. */
  offer(word: Int32Array, order: readonly number[]): void {
    let weight = 0;
    for (let index = 0; index < word.length; index++) weight += popcnt(word[index] as number);
    if (weight > this.heaviest) return;
    const support = (): number[] => order.filter((_, place) => wordBit(word, place)).sort((a, b) => a - b);
    const entry = this.found.get(weight) ?? { example: support(), count: 0, seen: new Set<string>() };
    if (!this.mayRepeat) entry.count++;
    else if (entry.count < MOST_REMEMBERED) entry.count = entry.seen.add(support().join()).size;
    this.found.set(weight, entry);
    if (this.found.size > KEPT_WEIGHTS) this.found.delete(Math.max(...this.found.keys()));
    if (this.found.size === KEPT_WEIGHTS) this.heaviest = Math.max(...this.found.keys());
  }

  list(): Weight[] {
    return [...this.found]
      .sort(([a], [b]) => a - b)
      .map(([weight, { count, example }]) => ({ weight, count, example }));
  }
}

function addTo(word: Int32Array, row: Int32Array): Int32Array {
  xorWords(word, 0, row, 0, word.length);
  return word;
}

/**
 * Orders the sent bits, those least likely to be in a light word first. Where the code has a soft decoder, that is
 * told that one bit is 1 and the rest weakly 0: what it then doubts lies on the light words through that bit.
 */
function orderer(code: Code, random: Random): (trial: number) => number[] {
  const { steps, settings } = code.createDecoder({});
  const bits = upTo(code.sentBits);
  const extrinsic = new Int16Array(code.sentBits);
  return (trial) => {
    const order = random.shuffle([...bits]);
    if (steps?.soft === undefined || trial % 4 === 3) return order;
    const llr = new Int8Array(code.sentBits).map(() =>
      Math.min(settings.llrMax, Math.round(settings.llrScale * (0.9 + 0.6 * random.uniform()))),
    );
    const forced = order[0] as number;
    llr[forced] = -settings.llrMax;
    steps.begin(llr);
    for (let iterations = 2 + random.below(8); iterations > 0; iterations--) steps.step();
    steps.soft.extrinsic(extrinsic);
    const belief = (bit: number): number => (extrinsic[bit] as number) + (llr[bit] as number);
    return order.sort((a, b) => belief(b) - belief(a));
  };
}

/** The lightest codewords: of all where they are few, and else of `trials` information sets. */
export function lightCodewords(code: Code, trials: number, random: Random): Spectrum {
  const rows = generatorOf(code);
  const exact = rows.length <= MOST_LISTED_BITS;
  const lightest = new Lightest(!exact);
  if (exact) {
    const order = upTo(code.sentBits);
    const matrix = BitMatrix.fromSupports(rows, order);
    const [word, packed] = [new Int32Array(matrix.stride), rows.map((_, row) => matrix.row(row))];
    // In Gray's order, each word is the last plus one row.
    for (let count = 1; count < 2 ** rows.length; count++)
      lightest.offer(addTo(word, packed[31 - Math.clz32(count & -count)] as Int32Array), order);
    return { exact, weights: lightest.list() };
  }
  const nextOrder = orderer(code, random);
  for (let trial = 0; trial < trials; trial++) {
    const order = nextOrder(trial);
    const matrix = BitMatrix.fromSupports(rows, order);
    matrix.reduce();
    const reduced = rows.map((_, row) => matrix.row(row));
    for (const row of reduced) lightest.offer(row, order);
    const paired = reduced.slice(-PAIRED_ROWS);
    const pair = new Int32Array(matrix.stride);
    for (const [index, first] of paired.entries()) {
      for (const second of paired.slice(0, index)) {
        pair.set(first);
        lightest.offer(addTo(pair, second), order);
      }
    }
  }
  return { exact, weights: lightest.list() };
}
