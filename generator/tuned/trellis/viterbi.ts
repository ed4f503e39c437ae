import type { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import type { ViterbiMethod } from "../../../src/codes/trellis/convolutional/method.ts";
import type { Trellis } from "../../../src/codes/trellis/trellis.kernel.ts";
import { field } from "../../plan/struct.ts";
import type { Plan } from "../../plan/to-part.ts";
import { patternTable } from "./circuit.ts";
import { branchTables, survivorsOf } from "./survivors.ts";
import { viterbiPieces, walkView } from "./walk.ts";

/** Cortex-M0 instructions to choose among the ways into a state, for each way. */
const WAY_INSTRUCTIONS = { butterflies: 16, branches: 28 } as const;

/** Whether the newest input is the top bit of the state, so that a path is read without its labels. */
function inputIsInState({ inputs, states, labels }: Trellis): boolean {
  return inputs === 1 && labels.every((label, branch) => (label & 1) === Math.floor(branch / states));
}

/** The Viterbi decoder of any convolutional code, a state or two at a time. */
export function viterbiPlan(code: ConvolutionalCode, method: ViterbiMethod, narrow: boolean = false): Plan {
  const { trellis, shape } = code;
  const { state, walk } = method;
  const survivors = survivorsOf(trellis, narrow);
  const view = walkView(code, method);
  const butterflies = survivors.kind === "butterflies";
  const labels = butterflies && inputIsInState(trellis) ? undefined : branchTables(trellis).labels;
  return {
    plan: "viterbi",
    summary: `Viterbi decoding, with a traceback of ${state.depth} steps.`,
    kernel: {
      template: "shared/kernel/decode.ts",
      constants: { viterbi: ["Viterbi", state], walk: ["FrameWalk", walk] },
      calls: { decode: "decodeViterbi(viterbi, walk, llr, message)" },
    },
    c: {
      template: "trellis/viterbi.c",
      tables: { ...survivors.tables, labels, pattern: patternTable(code) },
      fields: [
        field("size_t", "now"),
        field("size_t", "row"),
        field("size_t", "held"),
        field(view.index, "position"),
        field(survivors.data.metric, "metrics", 2 * trellis.states),
        field("uint8_t", "choices", state.window * survivors.data.rowBytes),
      ],
      data: { ...survivors.data, ...view, lastDelay: shape.machine.memory - 1 },
    },
    cost: {
      pieces: viterbiPieces(code, view, butterflies),
      stack: 128,
      localBytes: 2 * 2 ** trellis.outputs,
      instructions:
        walk.steps * (WAY_INSTRUCTIONS[survivors.kind] * trellis.labels.length + 100 + 50 * trellis.outputs),
    },
  };
}
