import { ConvolutionalCode } from "../../codes/trellis/convolutional/code.ts";
import {
  beginTrellisStream,
  encodeAnyLength,
  type TrellisEncoder,
} from "../../codes/trellis/convolutional/encode.kernel.ts";
import { pathMetrics, viterbiMethod } from "../../codes/trellis/convolutional/method.ts";
import { moveOf } from "../../codes/trellis/trellis.kernel.ts";
import type { KernelCode } from "../../core/chain/stage.ts";
import { upTo } from "../../math/numeric/arrays.ts";
import type { StageMaker } from "../maker.ts";
import { decodeAnyLength, type FrameViterbi } from "./convolutional.kernel.ts";
import { decodeSoftly, SETTLING_STEPS, type SoftTrellis, SWEEP_STEPS } from "./soft.kernel.ts";

function forgetsItsStart({ shape: { machine }, trellis }: ConvolutionalCode): boolean {
  const after = (state: number): number => moveOf(machine, state, 0) >> machine.outputs;
  return upTo(trellis.states).every((start) => upTo(machine.memory).reduce(after, start) === 0);
}

function softTrellis(code: ConvolutionalCode, llrMax: number, runsOn: boolean): SoftTrellis {
  const { trellis, reader, costs } = pathMetrics(code, llrMax);
  const rows = SWEEP_STEPS + SETTLING_STEPS + 1;
  return {
    trellis,
    reader,
    tailSteps: code.steps - code.messageBits,
    startCost: runsOn ? 0 : code.shape.machine.memory * trellis.outputs * llrMax + 1,
    forward: new Int16Array(rows * trellis.states),
    costs: new Int16Array(rows * costs.length),
    stepCosts: costs,
    backward: new Int16Array(2 * trellis.states),
  };
}

export const CONVOLUTIONAL: StageMaker = {
  name: "convolutional",
  help: "A convolutional code over all that reaches it, of any length.",
  keys: {
    code: "The CODE that gives its polynomials, inversion and puncturing. The default is ccsds-conv.",
    end: "terminated, the default: a tail ends each frame. truncated: no tail. running: no tail, and the state runs on into the next frame.",
  },
  make(recipe, { lengths, resolver }): KernelCode<TrellisEncoder, FrameViterbi> {
    const given = resolver.code(recipe.string("code", "ccsds-conv"));
    if (!(given instanceof ConvolutionalCode) || given.trellis.inputs !== 1)
      throw recipe.error(
        `${given.name} is not a convolutional code that takes a bit a step. Use the stage \`code\`.`,
      );
    const end = recipe.choice("end", ["terminated", "truncated", "running"], "terminated");
    const runsOn = end === "running";
    const code = new ConvolutionalCode(
      given.name,
      { ...given.shape, end: runsOn ? "truncated" : end },
      lengths.at(-1) as number,
    );
    const { machine, pattern } = code.shape;
    const tailSteps = code.steps - code.messageBits;
    const length = (bits: number): number => code.sentBefore(bits + tailSteps);
    if (runsOn) {
      const misfit = lengths.find((bits) => bits % pattern.length !== 0 || length(bits) % 8 !== 0);
      if (misfit !== undefined)
        throw recipe.error(
          `to run on, a frame must be whole puncturing periods and send whole bytes. ${misfit} bits send ${length(misfit)}.`,
        );
      if (!forgetsItsStart(code))
        throw recipe.error("a recursive code cannot run on from frame to frame. Use end: terminated.");
    }
    return {
      kind: "kernel-code",
      name: "convolutional",
      summary: `${given.name}, ${runsOn ? "running on from frame to frame" : end}`,
      definition: `${code.id} ${end}`,
      runsOn,
      streams: runsOn && pattern.length === 1,
      decoderName: "viterbi",
      carriedBits: runsOn ? code.sentBefore(machine.memory) : 0,
      length,
      sender: () => code.trellisEncoder(),
      beginSending: beginTrellisStream,
      encode: encodeAnyLength,
      receiver(format) {
        const method = viterbiMethod(code, { decoder: "viterbi", ...format });
        if (method.kind !== "viterbi") throw new RangeError("not a Viterbi decoder");
        return {
          viterbi: method.state,
          walk: runsOn ? { ...method.walk, startCost: 0 } : method.walk,
          tailSteps,
        };
      },
      decode: decodeAnyLength,
      soft: { receiver: ({ llrMax }) => softTrellis(code, llrMax, runsOn), decode: decodeSoftly },
    };
  },
};
