import type { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import type { ViterbiMethod } from "../../../src/codes/trellis/convolutional/method.ts";
import type { Trellis } from "../../../src/codes/trellis/trellis.kernel.ts";
import { sum, upTo } from "../../../src/math/numeric/arrays.ts";
import type { Target, VectorSet } from "../../../targets/target.ts";
import { roundUp } from "../../plan/integers.ts";
import { field } from "../../plan/struct.ts";
import { narrowestType, table } from "../../plan/table.ts";
import type { Plan } from "../../plan/to-part.ts";
import { patternTable } from "./circuit.ts";
import { butterflyOutputs } from "./survivors.ts";
import { viterbiPieces, type WalkView, walkView } from "./walk.ts";

/** The 16-bit lanes of a vector, and the byte that picks an LLR: x86 multiplies by it, and the others mask. */
const INSTRUCTION_SETS: Readonly<Record<VectorSet, { readonly lanes: number; readonly one: number }>> = {
  avx2: { lanes: 16, one: 1 },
  // Wider vectors would only lengthen the shuffles that each step waits on.
  avx512: { lanes: 16, one: 1 },
  neon: { lanes: 8, one: 0xff },
  simd128: { lanes: 8, one: 0xff },
};

/** The costs of more states than this many vectors hold stay in memory. */
const MOST_REGISTERS = 8;

const MOST_BLOCK_STEPS = 64;

/** A vector of butterflies, by the vectors of costs that it reads and writes, and the patterns of its branches. */
interface Group {
  readonly low: number;
  readonly high: number;
  readonly even: number;
  readonly odd: number;
  readonly straight: number;
  readonly crossed: number;
  readonly choiceAt: number;
}

/** What templates/trellis/vector prints. */
interface VectorView extends WalkView {
  readonly vector: true;
  readonly isNeon: boolean;
  readonly states: number;
  readonly half: number;
  readonly outputs: number;
  readonly lanes: number;
  readonly vectors: number;
  readonly metricCount: number;
  /** The place of the oldest bit in a state. */
  readonly oldest: number;
  /** The taps on a state and the bit that left it whose sum is the input, where that is not the newest bit. */
  readonly feedback: string | undefined;
  readonly rowBytes: number;
  readonly rowIsWord: boolean;
  readonly stateType: string;
  readonly block: number;
  readonly blockBytes: number;
  /** LLRs are weighed two at a time: the first of them, and where a pattern has their bytes. */
  readonly pairs: readonly { readonly symbol: number; readonly at: number }[];
  readonly patternCount: number;
  readonly patternBytes: number;
  /** Set where the costs of all states stay in registers, and a step is written out. */
  readonly registers:
    | {
        readonly vectors: readonly { readonly state: number }[];
        readonly patterns: readonly { readonly at: number }[];
        readonly groups: readonly Group[];
      }
    | undefined;
}

function backwards(state: number, memory: number): number {
  return sum(upTo(memory).map((bit) => ((state >> bit) & 1) << (memory - 1 - bit)));
}

/** The circuit is linear, so the input of a branch is a sum of the bits of its number. */
function inputTaps({ labels }: Trellis, memory: number): number {
  return sum(upTo(memory + 1).map((age) => ((labels[1 << (memory - age)] as number) & 1) << age));
}

/** Few vectors of branches differ in what they send. Each such pattern is listed beside its complement. */
function patternsOf(
  sent: readonly (readonly number[])[],
  outputs: number,
): { rows: number[][]; of: number[] } {
  const rows: number[][] = [];
  const of = sent.map((bits) => {
    const known = rows.findIndex((row) => row.every((label, lane) => label === bits[lane]));
    if (known >= 0) return known;
    return (
      rows.push(
        [...bits],
        bits.map((label) => label ^ (2 ** outputs - 1)),
      ) - 2
    );
  });
  return { rows, of };
}

/** The steps that costs can take without being rebased. They differ as src/codes/trellis/viterbi.kernel.ts says. */
function blockSteps(memory: number, stepCost: number): number {
  return Math.min(MOST_BLOCK_STEPS, Math.floor((2 ** 15 - 2) / stepCost) - 2 * memory);
}

/** Undefined where the target has no vectors, or the code too few regular butterflies to fill one. */
export function vectorViterbiPlan(
  code: ConvolutionalCode,
  method: ViterbiMethod,
  target: Target,
): Plan | undefined {
  const { trellis } = code;
  const { states, outputs } = trellis;
  const { memory } = code.shape.machine;
  const straight = butterflyOutputs(trellis);
  if (target.vector === undefined || straight === undefined) return undefined;
  const { lanes, one } = INSTRUCTION_SETS[target.vector];
  const groups = states / 2 / lanes;
  if (groups < 1) return undefined;

  const sentBy = (j: number): number => straight[backwards(2 * j, memory)] as number;
  const patterns = patternsOf(
    upTo(groups).map((group) => upTo(lanes).map((lane) => sentBy(lanes * group + lane))),
    outputs,
  );
  // An odd output out shares a pair with the one before it, which is not counted twice.
  const pairs = upTo(Math.ceil(outputs / 2)).map((pair) => ({
    symbol: Math.min(2 * pair, outputs - 2),
    at: 2 * lanes * pair,
  }));
  const bytesOf = (label: number, first: number, pair: number): number[] =>
    [first, first + 1].map((output) =>
      output < 2 * pair ? 0 : one * ((label >> (outputs - 1 - output)) & 1),
    );
  const ones = table(
    "ones",
    "For each pattern of branches and each two outputs: the bytes that pick the LLRs of the ones sent.",
    patterns.rows.flatMap((row) =>
      pairs.flatMap(({ symbol }, pair) => row.flatMap((label) => bytesOf(label, symbol, pair))),
    ),
    { perLine: 2 * lanes },
  );
  const patternBytes = 2 * lanes * pairs.length;
  const inRegisters = 2 * groups <= MOST_REGISTERS;
  const block = blockSteps(memory, outputs * method.settings.llrMax);
  const taps = inputTaps(trellis, memory);
  const view: VectorView = {
    ...walkView(code, method),
    vector: true,
    isNeon: target.vector === "neon",
    states,
    half: states / 2,
    outputs,
    lanes,
    vectors: 2 * groups,
    metricCount: inRegisters ? states : 2 * states,
    oldest: memory - 1,
    feedback: taps === 1 ? undefined : `0x${taps.toString(16)}`,
    rowBytes: states / 8,
    rowIsWord: states <= 64,
    stateType: narrowestType(states - 1),
    block,
    blockBytes: roundUp(block * outputs, 2 * lanes),
    pairs,
    patternCount: patterns.rows.length,
    patternBytes,
    registers: inRegisters
      ? {
          vectors: upTo(2 * groups).map((vector) => ({ state: lanes * vector })),
          patterns: patterns.rows.map((_, pattern) => ({ at: patternBytes * pattern })),
          groups: patterns.of.map((pattern, group) => ({
            low: group,
            high: group + groups,
            even: 2 * group,
            odd: 2 * group + 1,
            straight: pattern,
            crossed: pattern ^ 1,
            choiceAt: (group * lanes) / 4,
          })),
        }
      : undefined,
  };
  const tables = {
    ones,
    straight: inRegisters
      ? undefined
      : table("straight", "The pattern of the straight branches in each vector of butterflies.", patterns.of),
    backwards: view.findsBest
      ? table(
          "backwards",
          "Each state, read backwards.",
          upTo(states).map((state) => backwards(state, memory)),
          { type: "uint16_t" },
        )
      : undefined,
  };
  const pattern = patternTable(code);
  const { paths, sink, depth, window } = method.state;
  return {
    plan: "viterbi-vector",
    summary: `Viterbi decoding, ${2 * lanes} states at a time, with a traceback of ${depth} steps.`,
    kernel: {
      template: "trellis/vector/decoder.ts",
      constants: {
        reader: ["StepReader", paths.reader],
        sink: ["BitSink", sink],
        walk: ["FrameWalk", method.walk],
      },
      kernels: ["isErased", "placeBits", "readFrameStep"],
      tables: Object.values(tables).filter((entry) => entry !== undefined),
      data: { ...view, pattern },
    },
    c: {
      template: "trellis/vector/decoder.c",
      vector: true,
      tables: { ...tables, pattern },
      fields: [
        field("size_t", "held"),
        ...(view.slides ? [field("size_t", "traced")] : []),
        field(view.index, "position"),
        field(view.stateType, "path", window + 1),
        field("int16_t", "metrics", view.metricCount),
        field("uint8_t", "choices", window * view.rowBytes),
      ],
      data: view,
    },
    cost: {
      pieces: viterbiPieces(code, view, true),
      stack: 256,
      localBytes: view.blockBytes + (inRegisters ? 0 : 2 * lanes * view.patternCount),
      instructions: method.walk.steps * (16 * groups + 2 * patterns.rows.length * pairs.length + 12),
    },
  };
}
