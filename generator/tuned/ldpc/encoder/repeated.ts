import { planRotate } from "../../../../src/codes/ldpc/encoder/rotate/plan.ts";
import type { RotatePlan } from "../../../../src/codes/ldpc/encoder/rotate/rotate.kernel.ts";
import { bestSchedule } from "../../../../src/codes/ldpc/encoder/rotate/schedule.ts";
import { ZERO } from "../../../../src/codes/ldpc/encoder/rotate/sums.ts";
import { upTo } from "../../../../src/math/numeric/arrays.ts";
import { pointerBytes } from "../../../plan/struct.ts";
import { table, typeBytes } from "../../../plan/table.ts";
import { buffered } from "./buffered.ts";
import { type Method, wordView } from "./method.ts";
import { encoderPieces } from "./prices.ts";

/** Past this, a sum no longer fits a processor's registers. */
const MOST_WORDS = { 8: 16, 32: 8 } as const;

/** The first register and the number of them, where a frame's bytes are whole blocks in a row. */
function wholeBlocks(
  spans: Int32Array,
  z: number,
  bits: number,
): { first: number; count: number } | undefined {
  const [bit, place = 0, count] = spans;
  const whole = spans.length === 3 && bit === 0 && count === bits && place % z === 0 && bits % z === 0;
  return whole ? { first: place / z, count: bits / z } : undefined;
}

function stepsOf({ z, words, steps, codeBits }: RotatePlan, stride: number, narrow: boolean): number[][] {
  const sums: number[][] = [];
  let terms: number[] = [];
  for (const step of steps) {
    const [start, right] = [(step >> codeBits) * stride, step % 2 ** codeBits];
    const left = (z - right) % z;
    if (right === z) {
      sums.push(
        narrow ? [start, terms.length / 2, ...terms] : [...terms.with(-1, (terms.at(-1) ?? 0) + 32), start],
      );
      terms = [];
    } else if (narrow) terms.push(start + (left >> 3), 1 << (left & 7));
    else terms.push(start + (left % words), -Math.floor(left / words) & 31);
  }
  return sums;
}

/** The schedule of `rotate`, on blocks that are stored about twice over so that no term has to wrap. */
export const ROTATE_REPEATED: Method = {
  name: "rotate-repeated",
  plan(layout, request) {
    const { target } = request;
    const { wordBits } = target;
    const narrow = wordBits === 8;
    const suits = target.language === "c" && target.core !== "mcs51";
    const plan = suits ? planRotate(layout, bestSchedule(layout), wordBits) : undefined;
    if (plan === undefined) return undefined;
    const { shape, z, words, codeBits } = plan;
    if (
      z % wordBits !== 0 ||
      words > MOST_WORDS[wordBits] ||
      z < 16 ||
      !(narrow || Number.isInteger(Math.log2(words)))
    )
      return undefined;
    const inputs = wholeBlocks(plan.loads, z, shape.messageBits);
    const outputs = wholeBlocks(plan.stores, z, 8 * shape.tailBytes);
    if (inputs?.first !== 0 || outputs === undefined || plan.steps.some((step) => step % 2 ** codeBits > z))
      return undefined;

    // A parity block that is always 0 would be a sum of no terms.
    if (bestSchedule(layout)?.outputs.includes(ZERO)) return undefined;

    const stride = narrow ? 2 * words : 2 * words - 1;
    const registers = plan.work.length / words;
    const sums = stepsOf(plan, stride, narrow);
    const terms = plan.steps.length - sums.length;
    const steps = table(
      "steps",
      narrow
        ? "For each sum: where it goes, and the number of its terms. For each term: where it starts, and the factor that shifts it."
        : "For each term: where it starts, and how far it is rotated right, plus 32 for the last of a sum. Then where the sum goes.",
      sums.flat(),
    );
    const half = words >> 1;
    const pairs = upTo(narrow ? 0 : half).map((low) => ({
      low,
      high: low + half,
      even: 2 * low,
      odd: 2 * low + 1,
    }));
    const perWord = narrow ? 2.5 : words > 4 ? 6 : 3;
    return {
      summary: `Encodes by ${terms} rotate-and-XOR steps on ${z}-bit blocks, from a table.`,
      pieces: encoderPieces({
        repeated: 1,
        repeatedWords: words,
        interleaves: pairs.length > 0,
        head: shape.headBytes > 0,
      }),
      stackBytes: (narrow ? 20 : 18) * pointerBytes(target) + (registers * stride * wordBits) / 8,
      instructions:
        terms * (7 + perWord * words) +
        sums.length * (10 + (narrow ? 1.5 : 4) * words) +
        (inputs.count + outputs.count) * (12 + (narrow ? 4 : 36) * words) +
        5 * shape.headBytes,
      tables: [steps],
      ...buffered("repeated", request, shape, () => ({
        ...wordView(target),
        z,
        words: upTo(words),
        repeats: upTo(words - 1).map((word) => ({ word, at: words + word })),
        products: upTo(words).map((word) => ({ word, before: (word + words - 1) % words })),
        pairs,
        apart: upTo(4).map((byte) => byte * words),
        blockBytes: z / 8,
        stride,
        registers,
        steps,
        stepBytes: typeBytes(steps.type),
        stepCount: steps.values.length,
        inputs: inputs.count,
        outputs: outputs.count,
        firstOutput: outputs.first,
      })),
    };
  },
};
