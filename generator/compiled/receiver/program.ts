import type { DetectorPlan } from "../../../src/channels/plan.ts";
import type { MappedDecoder } from "../../../src/channels/symbols/receiver.ts";
import type { Code, Decoder } from "../../../src/core/code.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { headerMacros } from "../../compile/parts.ts";
import {
  call,
  callExternal,
  type Entry,
  type External,
  input,
  output,
  type Program,
  reset,
  type Step,
  scalar,
} from "../../compile/program.ts";
import { I32, type Range } from "../../compile/range.ts";
import type { Request } from "../../plan/part.ts";
import { emittedDetector, type Signals } from "./detectors.ts";

export interface ReceiverPlan {
  readonly code: Code;
  readonly model: Decoder;
  readonly plan: DetectorPlan;
  /** The samples in a frame. */
  readonly least: number;
  readonly most: number;
}

function decoderFunction(
  { name: part }: Request,
  name: string,
  writes: readonly number[],
  result?: Range,
): External {
  return { part, role: "decoder", member: "decoder", name, writes, ...(result && { result }) };
}

/** What is known of each bit before the decoder has run. */
function prior({ foreknown }: Decoder, extrinsic: Int16Array, request: Request): Step {
  if (foreknown === undefined) return reset(extrinsic);
  if (request.target.language !== "c") return call("copyForeknown", foreknown, extrinsic);
  return callExternal({ part: request.name, name: "foreknown", writes: [0] }, extrinsic);
}

/** NAME_receive(), which joins the channel's detector to the decoder in the workspace's member `decoder`. */
export function receiverProgram(
  { code, model, plan, least, most }: ReceiverPlan,
  request: Request,
): Program & { readonly summary: string } {
  const bySymbols = plan.kind === "drift-symbols";
  const { map } = model as MappedDecoder;
  const signals: Signals = {
    samples: input("samples", "Int8Array", most),
    count: scalar("count", 0, I32[1], "size_t"),
    extrinsic: new Int16Array(code.sentBits),
    llr: new Int8Array(code.sentBits),
    costs: new Int32Array(bySymbols ? map.order * map.turns.length : 0),
  };
  const { samples, count, extrinsic, llr, costs } = signals;
  const message = output("message", "Uint8Array", byteLength(code.messageBits));
  const { summary, load, pass } = emittedDetector(plan, model, signals, request);
  const { iterations = 1, earlyStop = true } = model.settings;
  const status: Range = [-1, 32767];
  const loop = {
    iterations,
    earlyStop,
    interval: plan.interval,
    extrinsic,
    llr,
    detect: { name: "detect", parameters: [samples], steps: [pass] },
    begin: decoderFunction(request, "decode_begin", []),
    step: decoderFunction(request, "decode_step", [], [0, 1]),
    tell: decoderFunction(request, "decode_extrinsic", [0]),
    update: decoderFunction(request, "decode_update", []),
    finish: decoderFunction(request, "decode_finish", [0]),
  };
  const decode = bySymbols
    ? callExternal(decoderFunction(request, "decode_symbols", [0], status), message)
    : plan.interval > 0
      ? call("iterateWithDetector", loop, samples, message)
      : callExternal(decoderFunction(request, "decode", [1], status), llr, message);
  const listens = !bySymbols && plan.kind !== "table";
  const parameters = [samples, count, message];
  const fitting: Entry = {
    name: "decode_samples",
    parameters,
    steps: [...(load ? [load] : []), ...(listens ? [prior(model, extrinsic, request)] : []), pass, decode],
  };
  const posteriors = { part: request.name, role: "decoder", member: "decoder", name: "posteriors" };
  return {
    summary,
    workspace: { type: "receiver" },
    header: {
      ...headerMacros(code, model),
      leastSamples: ["MIN_SAMPLES", least],
      mostSamples: ["MAX_SAMPLES", most],
    },
    borrowed: new Map(bySymbols ? [[costs, posteriors]] : []),
    entries: [
      {
        name: "receive",
        parameters,
        steps: [call("receiveIfItFits", fitting, least, most, ...parameters)],
        exported: true,
      },
    ],
  };
}
