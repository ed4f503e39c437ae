import { type DetectorPlan, isWide } from "../../../src/channels/plan.ts";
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
import type { Part, Request } from "../../plan/part.ts";
import { type EmittedDetector, emittedDetector, type Signals } from "./detectors.ts";

export interface ReceiverPlan {
  readonly code: Code;
  readonly model: Decoder;
  readonly plan: DetectorPlan;
  readonly symbolCosts: Part["symbolCosts"];
  /** The samples in a frame. */
  readonly least: number;
  readonly most: number;
}

export function decoderFunction(
  { name: part }: Request,
  name: string,
  writes: readonly number[],
  result?: Range,
): External {
  return { part, role: "decoder", member: "decoder", name, writes, ...(result && { result }) };
}

/** Whether the decoder, having heard nothing, says just what is known beforehand. */
function tellsForeknown({ steps, foreknown }: Decoder): boolean {
  if (steps?.soft === undefined || foreknown === undefined) return false;
  const told = new Int16Array(foreknown.length);
  steps.begin(new Int8Array(told.length));
  steps.soft.extrinsic(told);
  return told.every((belief, bit) => belief === foreknown[bit]);
}

/** What is known of each bit before the decoder has run. */
function prior(model: Decoder, { extrinsic, llr }: Signals, request: Request): Step[] {
  if (model.foreknown === undefined) return [reset(extrinsic)];
  if (request.target.language !== "c") return [call("copyForeknown", model.foreknown, extrinsic)];
  if (!request.soft || !tellsForeknown(model))
    return [callExternal({ part: request.name, name: "foreknown", writes: [0] }, extrinsic)];
  // These two are linked in any case.
  return [
    reset(llr),
    callExternal(decoderFunction(request, "decode_begin", []), llr),
    callExternal(decoderFunction(request, "decode_extrinsic", [0]), extrinsic),
  ];
}

/** How one frame's samples are decoded, by the channel's detector and the decoder in the workspace's member `decoder`. */
export interface FrameDecoding extends Pick<EmittedDetector, "summary" | "begin">, Pick<Program, "borrowed"> {
  readonly entry: Entry;
}

/** The entry takes the samples, their count, in a stream the slack before them, and the message. */
export function frameDecoding(
  { code, model, plan, symbolCosts }: ReceiverPlan,
  request: Request,
  room: number,
  own: Pick<Signals, "extrinsic" | "llr" | "stream">,
): FrameDecoding {
  const bySymbols = plan.kind === "drift-symbols" || plan.kind === "symbols";
  const signals: Signals = {
    ...own,
    samples: input("samples", isWide(plan.samples) ? "Int16Array" : "Int8Array", room),
    count: scalar("count", 0, I32[1], "size_t"),
    costs: new Int32Array(symbolCosts?.length ?? 0),
  };
  const { samples, count, extrinsic, llr, costs, stream } = signals;
  const message = output("message", "Uint8Array", byteLength(code.messageBits));
  const { load, pass, first, deaf, ...detector } = emittedDetector(plan, model, signals, request);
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
  const opening = first ? [first] : [...(deaf ? [] : prior(model, signals, request)), pass];
  const lent = { part: request.name, role: "decoder", member: "decoder", name: symbolCosts?.member ?? "" };
  return {
    ...detector,
    borrowed: new Map(bySymbols ? [[costs, lent]] : []),
    entry: {
      name: "decode_samples",
      parameters: [samples, count, ...(stream ? [stream.before] : []), message],
      steps: [...(load ? [load] : []), ...opening, decode],
    },
  };
}

/** NAME_receive(), which takes one frame. */
export function receiverProgram(
  receiver: ReceiverPlan,
  request: Request,
): Program & { readonly summary: string } {
  const { code, model, least, most } = receiver;
  const signals = { extrinsic: new Int16Array(code.sentBits), llr: new Int8Array(code.sentBits) };
  const { entry, begin, ...decoding } = frameDecoding(receiver, request, most, signals);
  const { parameters } = entry;
  return {
    ...decoding,
    workspace: { type: "receiver" },
    header: {
      ...headerMacros(code, model),
      leastSamples: ["MIN_SAMPLES", least],
      mostSamples: ["MAX_SAMPLES", most],
    },
    entries: [
      {
        name: "receive",
        parameters,
        steps: [call("receiveIfItFits", entry, least, most, ...parameters)],
        exported: true,
      },
      ...(begin ? [{ name: "receive_begin", parameters: [], steps: [begin], exported: true }] : []),
    ],
  };
}
