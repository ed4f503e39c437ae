import type { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import type { ViterbiMethod } from "../../../src/codes/trellis/convolutional/method.ts";
import type { NarrowFrame } from "../../../src/codes/trellis/narrow.kernel.ts";
import type { Trellis } from "../../../src/codes/trellis/trellis.kernel.ts";
import { sum, upTo } from "../../../src/math/numeric/arrays.ts";
import type { Request } from "../../plan/part.ts";
import { field, indexType } from "../../plan/struct.ts";
import { narrowestType, table } from "../../plan/table.ts";
import type { Plan } from "../../plan/to-part.ts";
import { traitsOf } from "./circuit.ts";
import { trellisPieces } from "./prices.ts";
import { isShiftRegister } from "./survivors.ts";
import { viterbiPlan } from "./viterbi.ts";
import { walkView } from "./walk.ts";

/** With fewer states, choices would not fill their words. With more, the steps are too long to write out. */
const WORD_STATES = { least: 64, most: 256 } as const;

/** The groups whose choices fill a word. */
const CHUNK = 8;

/** Cortex-M0 instructions for a group in a step, and for the rest of the step. */
const GROUP_INSTRUCTIONS = { plain: 46, dsp: 25 } as const;
const STEP_INSTRUCTIONS = 50;

/** The share of the time of 16-bit costs that bytes take, by the width of a register. */
const BYTE_SHARE = { 8: 0.5, 32: 0.9 } as const;

const STARTS =
  "The cost of starting in each state: as if zeros had come before, and been received for certain.";

/** Four butterflies: the two words that they read, the first that they write, and the costs of both ways into each. */
interface Group {
  readonly first: number;
  readonly second: number;
  readonly to: number;
  readonly zero: readonly number[];
  readonly one: readonly number[];
}

/** One of the two steps that templates/trellis/narrow/words.c prints. */
interface WordStep {
  readonly parity: "even" | "odd";
  readonly isEven: boolean;
  /** For each word of costs: the outputs that it counts, and a 1 in each byte where that output is 1. */
  readonly costs: readonly (readonly { readonly output: number; readonly bytes: string }[])[];
  readonly chunks: readonly { readonly groups: readonly Group[]; readonly oneAt: number }[];
}

/** The two newest bits of the states in each byte of a word. */
function newestBits(isEven: boolean): number[] {
  return isEven ? [0, 2, 1, 3] : [0, 1, 2, 3];
}

function wordOf(bytes: readonly number[]): number {
  return sum(bytes.map((byte, at) => byte * 256 ** at));
}

function wordStep({ states, outputs, labels }: Trellis, isEven: boolean): WordStep {
  const groups = states / 8;
  const known: string[] = [];
  const costs: WordStep["costs"][number][] = [];
  const costOf = (group: number, input: number, way: number): number => {
    const sent = newestBits(isEven).map(
      (newest) => (labels[input * states + 2 * (newest * groups + group) + way] as number) >> 1,
    );
    if (!known.includes(`${sent}`)) {
      const ones = upTo(outputs).map((output) =>
        wordOf(sent.map((bits) => (bits >> (outputs - 1 - output)) & 1)),
      );
      known.push(`${sent}`);
      costs.push(
        ones.flatMap((word, output) =>
          word === 0 ? [] : { output, bytes: `0x${word.toString(16).padStart(8, "0")}` },
        ),
      );
    }
    return known.indexOf(`${sent}`);
  };
  const groupOf = (to: number): Group => {
    const ways = (input: number): number[] => [0, 1].map((way) => costOf(to, input, way));
    return { first: 2 * to, second: 2 * to + 1, to, zero: ways(0), one: ways(1) };
  };
  const chunks = upTo(groups / CHUNK).map((chunk) => ({
    groups: upTo(CHUNK).map((group) => groupOf(CHUNK * chunk + group)),
    oneAt: groups / CHUNK + chunk,
  }));
  return { parity: isEven ? "even" : "odd", isEven, costs, chunks };
}

/** A state or two at a time, with a byte for each cost. */
function bytePlan(
  code: ConvolutionalCode,
  method: ViterbiMethod,
  frame: NarrowFrame,
  { target }: Request,
): Plan {
  const { c, cost, summary } = viterbiPlan(code, method, true);
  const phaseType = narrowestType(code.shape.pattern.length);
  const index = indexType(code.sentBits + 2 * method.walk.leadBits);
  const known = frame.starts.some((start) => start !== 0);
  return {
    plan: "viterbi-bytes",
    summary: `${summary} A path's cost is a byte.`,
    kernel: {
      template: "trellis/iterative.ts",
      constants: { frame: ["NarrowFrame", frame] },
      calls: {
        begin: "beginNarrow(frame, llr)",
        step: "stepNarrow(frame)",
        finish: "finishNarrow(frame, message)",
        posterior: "narrowPosterior(frame, index)",
      },
      data: { narrow: true },
    },
    c: {
      template: "trellis/narrow/decoder.c",
      header: "trellis/narrow/decoder.h",
      tables: {
        ...c.tables,
        starts: known ? table("starts", STARTS, [...frame.starts], { type: "int8_t" }) : undefined,
      },
      fields: [
        ...c.fields,
        field("const int8_t *", "llr"),
        field(index, "at"),
        field(index, "left"),
        ...(c.tables["pattern"] ? [field(phaseType, "frame_phase")] : []),
        field("uint8_t", "heard"),
        field("uint8_t", "message", frame.message.length),
      ],
      data: { ...c.data, piece: frame.piece, phaseType },
    },
    cost: {
      ...cost,
      pieces: [...cost.pieces, ...trellisPieces({ narrow: true })],
      instructions: BYTE_SHARE[target.wordBits] * cost.instructions,
    },
  };
}

/** Four states at a time, in the bytes of a word. */
function wordPlan(
  code: ConvolutionalCode,
  method: ViterbiMethod,
  frame: NarrowFrame,
  request: Request,
): Plan {
  const { trellis } = code;
  const { c, cost, ...plan } = bytePlan(code, method, frame, request);
  const { slides, findsBest, circular } = walkView(code, method);
  const count = trellis.states / 4;
  const groups = count / 2;
  const starts = upTo(count).map((word) =>
    wordOf(newestBits(true).map((newest) => 128 + (frame.starts[count * newest + word] as number))),
  );
  const rowWords = trellis.states / 32;
  const words = {
    count,
    groups,
    chunks: groups / CHUNK,
    rowWords,
    dsp: request.target.dsp === "arm-simd32",
    steps: [true, false].map((isEven) => wordStep(trellis, isEven)),
  };
  return {
    ...plan,
    plan: "viterbi-words",
    summary: `${plan.summary} A word holds four.`,
    c: {
      ...c,
      tables: {
        ...c.tables,
        butterflies: undefined,
        starts: c.tables["starts"] && table("starts", STARTS, starts, { type: "uint32_t", hex: true }),
      },
      fields: [
        ...c.fields.filter(({ name }) => !["now", "metrics", "choices"].includes(name)),
        field("uint32_t", "metrics", 2 * count),
        field("uint32_t", "choices", method.state.window * rowWords),
      ],
      data: { ...c.data, metric: "int16_t", narrow: false, words },
    },
    cost: {
      ...cost,
      pieces: trellisPieces({
        narrow: true,
        words: true,
        wordGroups: groups,
        ...traitsOf(code),
        slides,
        findsBest,
        circular,
      }),
      localBytes: 0,
      instructions:
        method.walk.steps *
        (GROUP_INSTRUCTIONS[words.dsp ? "dsp" : "plain"] * groups +
          STEP_INSTRUCTIONS * (1 + trellis.outputs)),
    },
  };
}

/** The plans of viterbi-narrow, the best first. */
export function narrowPlans(
  code: ConvolutionalCode,
  method: ViterbiMethod,
  frame: NarrowFrame,
  request: Request,
): Plan[] {
  const { trellis } = code;
  const { language, wordBits } = request.target;
  const bytes = bytePlan(code, method, frame, request);
  const fillsWords = trellis.states >= WORD_STATES.least && trellis.states <= WORD_STATES.most;
  if (language !== "c" || wordBits < 32 || !fillsWords || !isShiftRegister(trellis)) return [bytes];
  const words = wordPlan(code, method, frame, request);
  return request.optimize === "size" ? [bytes, words] : [words, bytes];
}
