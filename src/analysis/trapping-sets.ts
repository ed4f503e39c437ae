import type { Channel } from "../channels/channel.ts";
import type { LdpcCode } from "../codes/ldpc/code.ts";
import { MESSAGE_PASSING } from "../codes/ldpc/decoder/registry.ts";
import { createLdpcEncoder } from "../codes/ldpc/encoder/create.ts";
import type { Decoder, DecoderSteps } from "../core/code.ts";
import { InputError } from "../input/errors.ts";
import { byteLength, getBit } from "../math/algebra/bits.kernel.ts";
import { FILL } from "../math/matrix/layout.ts";
import type { ParityCheckMatrix } from "../math/matrix/matrix.ts";
import { upTo } from "../math/numeric/arrays.ts";
import type { Random } from "../math/random.ts";

export interface TrappingSearch {
  readonly trials: number;
  /** Of a set that is reported. */
  readonly mostBits: number;
  /** The noise on the other bits. Without it, they arrive as clean hard decisions. */
  readonly channel: Channel | undefined;
  readonly random: Random;
}

/** Sets of `bits` wrong bits that leave `checks` checks failed. With none failed, they are codewords. */
export interface TrappingClass {
  readonly bits: number;
  readonly checks: number;
  /** Different sets found. */
  readonly sets: number;
  /** Trials that ended in one of them. */
  readonly hits: number;
  /** The fewest bits that were made wrong in such a trial. */
  readonly leastErrors: number;
  /** The columns of one. */
  readonly example: readonly number[];
}

function failedChecks(matrix: ParityCheckMatrix, columns: Iterable<number>): Set<number> {
  const failed = new Set<number>();
  for (const column of columns)
    for (const row of matrix.column(column)) if (!failed.delete(row)) failed.add(row);
  return failed;
}

/** Grows a set from a random bit, each time by a neighbour that leaves few checks failed. */
function growSet(
  matrix: ParityCheckMatrix,
  isFree: Uint8Array,
  start: number,
  size: number,
  random: Random,
): number[] {
  const set = [start];
  while (set.length < size) {
    const failed = failedChecks(matrix, set);
    let [best, least] = [-1, Infinity];
    for (const row of failed) {
      for (const column of matrix.row(row)) {
        if (isFree[column] === 0 || set.includes(column)) continue;
        const change = matrix.column(column).reduce((sum, other) => sum + (failed.has(other) ? -1 : 1), 0);
        const score = change + 1.5 * random.uniform();
        if (score < least) [best, least] = [column, score];
      }
    }
    if (best < 0) break;
    set.push(best);
  }
  return set;
}

/** The wrong bits where the decoder came nearest to rest, late in a frame. Nothing where it decodes. */
function trappedBits(
  matrix: ParityCheckMatrix,
  steps: DecoderSteps,
  iterations: number,
  isWrong: (column: number) => boolean,
): number[] | undefined {
  const columns = upTo(matrix.n);
  let [best, least]: [number[] | undefined, number] = [undefined, Infinity];
  for (let done = 1; done <= iterations; done++) {
    const holds = steps.step();
    if (!holds && 2 * done <= iterations) continue;
    const wrong = columns.filter(isWrong);
    if (holds) return wrong.length > 0 ? wrong : undefined;
    const unrest = failedChecks(matrix, wrong).size + wrong.length / matrix.n;
    if (wrong.length > 0 && unrest < least) [best, least] = [wrong, unrest];
  }
  return best;
}

/**
 * Where a decoder sticks. Noise alone would take too long to find an error floor, so each trial makes a few closely
 * knit bits of a random codeword wrong, and runs the decoder itself. The most easily triggered sets come first.
 */
export function findTrappingSets(code: LdpcCode, decoder: Decoder, search: TrappingSearch): TrappingClass[] {
  const { trials, mostBits, channel, random } = search;
  const { steps, settings, hardLlr } = decoder;
  if (steps === undefined)
    throw new InputError(
      `the ${settings.decoder} decoder passes no messages, so nothing traps it. Choose another.`,
    );
  const { matrix, sentColumns, shortenedColumns } = code.layout;
  const everyColumn = Int32Array.from(upTo(matrix.n));
  const encoders = [
    code.createEncoder(),
    createLdpcEncoder({ ...code.layout, sentColumns: everyColumn }),
  ] as const;
  const [sent, whole] = [new Uint8Array(byteLength(code.sentBits)), new Uint8Array(byteLength(matrix.n))];
  const isFree = new Uint8Array(matrix.n).fill(1);
  for (const column of shortenedColumns) isFree[column] = 0;
  const starts = sentColumns.filter((column) => column !== FILL);
  const detector = channel?.createDetector(settings);
  const llr = new Int8Array(code.sentBits);
  const erasuresOnly = MESSAGE_PASSING.find(({ name }) => name === settings.decoder)?.erasuresOnly === true;
  const isWrong = (column: number): boolean =>
    (steps.posteriors[column] as number) * (1 - 2 * getBit(whole, column)) <= 0 &&
    (steps.posteriors[column] !== 0 || erasuresOnly || getBit(whole, column) === 1);
  const classes = new Map<
    string,
    { sets: Set<string>; hits: number; leastErrors: number; example: number[] }
  >();

  for (let trial = 0; trial < trials; trial++) {
    const message = random.bits(code.messageBits);
    encoders[0].encode(message, sent);
    encoders[1].encode(message, whole);
    const start = starts[random.below(starts.length)] as number;
    const set = growSet(matrix, isFree, start, 2 + random.below(mostBits - 1), random);
    // A set may trap a decoder although only some of its bits arrive wrong.
    const spoilt = new Set(random.shuffle([...set]).slice(random.below(1 + (set.length >> 1))));
    const strength = erasuresOnly ? 0 : Math.ceil(hardLlr * (0.5 + random.uniform()));
    if (channel !== undefined) detector?.detect(channel.open(random)(sent), llr);
    for (const [bit, column] of sentColumns.entries()) {
      const sign = 1 - 2 * getBit(sent, bit);
      if (spoilt.has(column)) llr[bit] = -sign * Math.min(127, strength);
      else if (channel === undefined) llr[bit] = sign * hardLlr;
    }
    steps.begin(llr);
    const wrong = trappedBits(matrix, steps, Math.min(200, settings.iterations ?? 1), isWrong);
    if (wrong === undefined || wrong.length > mostBits) continue;
    const key = `${wrong.length} ${failedChecks(matrix, wrong).size}`;
    const entry = classes.get(key) ?? {
      sets: new Set<string>(),
      hits: 0,
      leastErrors: Infinity,
      example: wrong,
    };
    entry.sets.add(wrong.join());
    entry.hits++;
    entry.leastErrors = Math.min(entry.leastErrors, spoilt.size);
    classes.set(key, entry);
  }
  return Array.from(classes.values(), ({ sets, hits, leastErrors, example }) => ({
    bits: example.length,
    checks: failedChecks(matrix, example).size,
    sets: sets.size,
    hits,
    leastErrors,
    example,
  })).sort((a, b) => a.leastErrors - b.leastErrors || b.hits - a.hits);
}
