import type { Decoder, DecoderSteps } from "../../../core/code.ts";
import type { DecoderDescriptor, DecoderKind } from "../../../core/decoding/descriptor.ts";
import { type DecoderOptions, whole } from "../../../core/decoding/options.ts";
import { hardInput, onePassDecoder, softInput } from "../../../core/decoding/settings.ts";
import { DELAY, type DelayOptions, LOG_MAP, MAX_LOG } from "../bcjr.ts";
import { decodeViterbi } from "../viterbi.kernel.ts";
import { decodeDelayed } from "./delayed.kernel.ts";
import { type BcjrFrame, beginBcjrFrame, finishBcjrFrame, stepBcjrFrame } from "./frame.kernel.ts";
import type { ConvolutionalMethod } from "./method.ts";
import { bcjrMethod, type TracebackOptions, viterbiMethod } from "./method.ts";
import type { TrellisFrame } from "./shape.ts";
import { softSteps } from "./soft.ts";
import { decoderStream } from "./stream.ts";

function frameSteps(code: TrellisFrame, frame: BcjrFrame): DecoderSteps {
  return softSteps(code, frame, {
    begin: (llr) => beginBcjrFrame(frame, llr, code.sentBits),
    step: () => stepBcjrFrame(frame),
    finish: (message) => finishBcjrFrame(frame, message),
  });
}

/** Every path is a codeword, so these decoders fail only on a wholly erased frame. Each stream has its own state. */
function convolutionalDecoder(code: TrellisFrame, createMethod: () => ConvolutionalMethod): Decoder {
  const method = createMethod();
  const onePass = onePassDecoder(method.settings, (llr, message) => {
    if (method.kind === "viterbi") return decodeViterbi(method.state, method.walk, llr, message);
    if (method.kind === "delayed") return decodeDelayed(method.state, method.endCost, llr, message);
    beginBcjrFrame(method.state, llr, code.sentBits);
    const heard = stepBcjrFrame(method.state);
    finishBcjrFrame(method.state, message);
    return heard;
  });
  const decoder = { ...onePass, detectsFailure: false };
  if (method.kind === "frame") return { ...decoder, steps: frameSteps(code, method.state) };
  if (code.shape.end !== "stream") return decoder;
  return { ...decoder, openStream: () => decoderStream(code, createMethod()) };
}

/** `method` gives the kernel's state, which the emitted code is planned from. */
export interface TrellisDescriptor<Own = unknown> extends DecoderDescriptor<TrellisFrame, Own> {
  method(code: TrellisFrame, options: DecoderOptions & Own): ConvolutionalMethod;
}

export function trellisDecoder<Own>(
  described: Omit<TrellisDescriptor<Own>, "create">,
): TrellisDescriptor<Own> {
  return {
    ...described,
    create: (code, options) => convolutionalDecoder(code, () => described.method(code, options)),
  };
}

export const TRACEBACK = {
  traceback: whole(1, 16_000, "Viterbi: message bits that a path is followed back"),
};

function viterbiOn(name: string, input: typeof softInput): TrellisDescriptor<TracebackOptions> {
  return trellisDecoder<TracebackOptions>({
    name,
    options: TRACEBACK,
    method: (code, options) => viterbiMethod(code, input(name, options), options.traceback),
  });
}

function bcjrAs({ name }: DecoderKind): TrellisDescriptor<DelayOptions> {
  return trellisDecoder<DelayOptions>({
    name,
    suits: "servers",
    options: DELAY,
    method: (code, options) => bcjrMethod(code, softInput(name, options), options),
  });
}

export const VITERBI = viterbiOn("viterbi", softInput);
export const VITERBI_HARD = viterbiOn("viterbi-hard", hardInput);
export const BCJR = bcjrAs(LOG_MAP);
export const BCJR_MAX_LOG = bcjrAs(MAX_LOG);
