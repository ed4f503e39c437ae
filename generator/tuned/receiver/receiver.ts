import type { Channel } from "../../../src/channels/channel.ts";
import type { DetectorPlan } from "../../../src/channels/plan.ts";
import { joinChannel } from "../../../src/channels/receiver.ts";
import { resolveChannel } from "../../../src/channels/registry.ts";
import type { Code, Decoder } from "../../../src/core/code.ts";
import type { DecoderOptions } from "../../../src/core/decoding/options.ts";
import { Recipe } from "../../../src/core/recipe.ts";
import { InputError } from "../../../src/input/errors.ts";
import { optionsOver } from "../../../src/registry/decoders.ts";
import { kernelUnit } from "../../plan/bind.ts";
import { estimateOf } from "../../plan/cost/estimate.ts";
import { frameDecoders } from "../../plan/nested.ts";
import type { Part, Planner, Request } from "../../plan/part.ts";
import { render } from "../../plan/print/render.ts";
import { field, structBytes, structView } from "../../plan/struct.ts";
import { table } from "../../plan/table.ts";
import { emittedDetector } from "./detectors.ts";
import { receiverPieces } from "./prices.ts";
import { receiveProbe } from "./probe.ts";

const TYPICAL_ITERATIONS = 6;

export function emittableChannel(text: string, code: Code): Channel & Required<Pick<Channel, "plan">> {
  if (new Recipe(text).name === "trace")
    throw new InputError(
      "a receiver is built for a model, not a recording. `parityforge channel fit` gives one.",
    );
  const channel = resolveChannel(text, code);
  if (channel.plan !== undefined) return channel as Channel & Required<Pick<Channel, "plan">>;
  throw new InputError(
    `no receiver is emitted for ${text}. Leave the channel out, and give the decoder LLRs or hard decisions.`,
  );
}

function familiesOf({ code, inner = [] }: Part): string[] {
  return [code.family, ...inner.flatMap(familiesOf)];
}

/** The decoder's part, with the channel's detector and the loop that joins them. */
function withReceiver(
  decoder: Part,
  model: Decoder,
  channel: Channel,
  plan: DetectorPlan,
  request: Request,
): Part {
  const { code } = decoder;
  const { target } = request;
  const bits = code.sentBits;
  const { iterations = 1, earlyStop = true } = model.settings;
  const detector = emittedDetector(plan, bits);
  const iterates = plan.interval > 0;
  const listens = plan.kind !== "table";
  const state = {
    name: "receiver",
    meaning: "The receiver's workspace",
    fields: [
      ...detector.fields,
      ...(listens ? [field("int16_t", "extrinsic", bits)] : []),
      { type: `${request.name}_decoder`, name: "decoder", bytes: decoder.estimate.workspaceBytes },
      field("int8_t", "llr", bits),
    ],
  };
  const passes = (used: number): number =>
    iterates ? Math.ceil(Math.min(used, iterations) / plan.interval) : 1;
  const perPass = detector.instructions + (iterates ? 40 * bits : 0);
  const wraps = (family: string): boolean => iterates && familiesOf(decoder).includes(family);
  const foreknows = listens && model.foreknown !== undefined;
  const loops = receiverPieces({
    loop: iterates,
    packetLoop: wraps("packet"),
    markerLoop: wraps("marker"),
    foreknown: foreknows,
  });
  const cost = {
    pieces: [...detector.pieces, ...loops],
    workspaceBytes: structBytes(target, state),
    instructions: perPass * passes(TYPICAL_ITERATIONS),
    worstInstructions: perPass * passes(iterations),
  };
  const { least, most } = channel.lengths ?? { least: bits, most: bits };
  const view = {
    ...detector.view,
    ...detector.tables,
    ...plan.samples,
    kind: plan.kind,
    interval: plan.interval,
    signs: plan.samples.limit === 1,
    varies: channel.lengths !== undefined,
    least,
    most,
    bits,
    iterations,
    earlyStop,
    listens,
    foreknows,
  };
  const print = (template: string, data: object = {}): string =>
    render(`receiver/${template}`, request, { ...view, ...data });
  const often = plan.interval === 1 ? "every iteration" : `every ${plan.interval} iterations`;
  const part = {
    ...decoder,
    summary: `${decoder.summary} The receiver ${detector.summary}${iterates ? `, again after ${often}` : ""}.`,
    estimate: estimateOf(cost, target, decoder.estimate),
    sampleBytes: most,
    probes: [...(decoder.probes ?? []), receiveProbe(code, model, channel, plan, request)],
  };
  if (target.language === "c") {
    const declarations = `${decoder.declarations?.trim()}\n\n${print("receiver.h", { structs: [structView(target, state)] })}`;
    const unit = {
      suffix: "receiver",
      tables: Object.values(detector.tables),
      source: () => print("receiver.c"),
    };
    return { ...part, declarations, units: [...decoder.units, unit] };
  }
  const foreknown = foreknows
    ? [table("foreknown", "What is known of each bit beforehand.", model.foreknown, { type: "int16_t" })]
    : [];
  const unit = kernelUnit(request, {
    ...detector.kernel,
    template: "receiver/receiver.ts",
    tables: listens ? foreknown : Object.values(detector.tables),
    data: view,
  });
  const { exports = [], methods = "", types = "" } = decoder.loader ?? {};
  return {
    ...part,
    units: [...decoder.units, { ...unit, suffix: "receiver" }],
    loader: {
      exports: [...exports, "receive"],
      methods: methods + print("loader.js"),
      types: types + print("loader.d.ts"),
    },
  };
}

/** Every plan of the code's decoder, each with a receiver for the CHANNEL. */
export function receiverParts(
  code: Code,
  text: string,
  given: DecoderOptions,
  request: Request,
  planner: Planner,
): Part[] {
  const channel = emittableChannel(text, code);
  const suited = optionsOver(text, code, given);
  const options = { ...suited, ...channel.decoderOptions?.(code.createDecoder(suited)) };
  const reference = code.createDecoder(options);
  // The model's own receiver refuses what cannot work together.
  joinChannel(channel, reference, code.sentBits);
  const plan = channel.plan(reference);
  // A receiver takes one frame at a time, so vector plans, which take batches, have nothing to give it.
  const { vector: _, ...target } = request.target;
  const asked = { ...request, target, soft: plan.interval > 0, detector: plan.kind !== "table" };
  const decoders = frameDecoders(planner.decoders(code, options, asked));
  if (asked.soft && decoders.some(({ features }) => !features.includes("decodeSoft"))) {
    throw new InputError(
      `the emitted decoder of ${code.name} cannot iterate with a detector. Add ${plan.kind === "drift" ? "resync=serial" : "estimate=once"} to the channel.`,
    );
  }
  return decoders.map((decoder) => withReceiver(decoder, decoder.model, channel, plan, asked));
}
