import { planRotate } from "../../../../src/codes/ldpc/encoder/rotate/plan.ts";
import { bestSchedule } from "../../../../src/codes/ldpc/encoder/rotate/schedule.ts";
import { hexLiteral } from "../../../plan/print/literals.ts";
import { pointerBytes } from "../../../plan/struct.ts";
import { table } from "../../../plan/table.ts";
import { buffered } from "./buffered.ts";
import { counterType, type Method, wordView } from "./method.ts";
import { encoderPieces } from "./prices.ts";

/** How many words of a register are added between two tests of the loop. */
const RUNS = [4, 3, 2, 1];

export const ROTATE: Method = {
  name: "rotate",
  plan(layout, request) {
    const { target } = request;
    const { wordBits } = target;
    const plan = planRotate(layout, bestSchedule(layout), wordBits);
    if (plan === undefined) return undefined;
    const { shape, z, words, codeBits, work } = plan;
    const codes = Array.from(plan.steps, (step) => step % 2 ** codeBits);
    const terms = codes.filter((code) => code < z).length;

    /** Where one loop over whole words will do in place of a table of spans. */
    const wholeWords = (
      spans: Int32Array,
      frameBytes: number,
    ): { first: number; count: number } | undefined => {
      const [bit, place = 0, count = 0] = spans;
      const whole =
        z % wordBits === 0 &&
        spans.length === 3 &&
        bit === 0 &&
        place % wordBits === 0 &&
        count % wordBits === 0;
      return whole && count === 8 * frameBytes
        ? { first: place / wordBits, count: count / wordBits }
        : undefined;
    };
    const loaded = wholeWords(plan.loads, shape.messageBits / 8);
    const load = loaded?.first === 0 && shape.messageBits % z === 0 ? loaded : undefined;
    const store = wholeWords(plan.stores, shape.tailBytes);
    const steps = table(
      "steps",
      `Each is a register times ${2 ** codeBits}, plus places to rotate it right and add it to the sum, or ${z} to store the sum in it.`,
      plan.steps,
    );
    const spanStyle = { perLine: 3 };
    const loads = table(
      "loads",
      "Spans: a bit of the message, a bit of the registers, a count.",
      plan.loads,
      spanStyle,
    );
    const stores = table(
      "stores",
      "Spans: a bit of the tail, a bit of the registers, a count.",
      plan.stores,
      spanStyle,
    );

    const lastBits = z - (words - 1) * wordBits;
    const run = wordBits === 32 ? (RUNS.find((length) => words % length === 0) ?? 1) : 1;
    const loops = words > run;
    const firstBits = codes.includes(z + 1);
    const workWords = work.length + 2 * words;
    const moving = (whole: object | undefined, bits: number, spans: Int32Array): number =>
      whole ? 0.45 * bits : 4 * bits + 15 * spans.length;
    return {
      summary: `Encodes by ${terms} rotate-and-XOR steps on ${z}-bit blocks, from a table.`,
      pieces: encoderPieces({
        rotate: 1,
        head: Number(shape.headBytes > 0),
        oneWord: Number(words === 1),
        runWords: run,
        wordLoop: Number(loops),
        partWords: Number(lastBits < wordBits),
        loadSpans: Number(load === undefined),
        storeSpans: Number(store === undefined),
        firstBits: Number(firstBits),
        longTable: Number(wordBits * workWords > 255 && (!load || !store || workWords > 255)),
      }),
      stackBytes: 12 * pointerBytes(target) + (workWords * wordBits) / 8,
      instructions:
        terms * (22 + words * (7 + (loops ? 5 / run : 0))) +
        (codes.length - terms) * (14 + 14 * words) +
        moving(load, shape.messageBits, plan.loads) +
        moving(store, 8 * shape.tailBytes, plan.stores) +
        5 * shape.headBytes +
        2 * workWords * (wordBits / 8),
      kernel: { run: "encodeRotate", type: "RotatePlan", plan },
      tables: [steps, ...(load ? [] : [loads]), ...(store ? [] : [stores])],
      ...buffered("rotate", request, shape, () => ({
        ...wordView(target),
        z,
        words,
        loops,
        run: Array.from({ length: run }, (_, word) =>
          !loops ? `${word}` : word === 0 ? "i" : `i + ${word}u`,
        ),
        indent: " ".repeat(loops ? 12 : 8),
        lastWord: words - 1,
        sumWords: 2 * words,
        clearedWords: load ? 2 * words : workWords,
        stepType: counterType(target, Math.max(...plan.steps)),
        workWords,
        wrap: lastBits < wordBits && {
          lastBits,
          rest: wordBits - lastBits,
          mask: hexLiteral(2 ** wordBits - 2 ** (wordBits - lastBits), wordBits),
        },
        firstBit: firstBits && hexLiteral(2 ** (wordBits - 1), wordBits),
        steps,
        stepCount: codes.length,
        codeBits,
        codeMask: 2 ** codeBits - 1,
        load,
        store,
        loads,
        stores,
        loadLength: plan.loads.length,
        storeLength: plan.stores.length,
        counter: counterType(target, 2 * words),
        code: counterType(target, 2 ** codeBits - 1),
        stepIndex: counterType(target, codes.length),
        wordIndex: counterType(target, Math.max(workWords, shape.tailBytes)),
        bitIndex: counterType(
          target,
          Math.max(wordBits * workWords, 8 * shape.tailBytes, plan.loads.length, plan.stores.length),
        ),
      })),
    };
  },
};
