import type { Channel } from "../../../src/channels/channel.ts";
import { type DetectorPlan, isWide } from "../../../src/channels/plan.ts";
import { joinChannel } from "../../../src/channels/receiver.ts";
import { resolveChannel } from "../../../src/channels/registry.ts";
import { isSymbolDecoder } from "../../../src/channels/symbols/receiver.ts";
import type { Code, Decoder } from "../../../src/core/code.ts";
import type { DecoderOptions } from "../../../src/core/decoding/options.ts";
import { Recipe } from "../../../src/core/recipe.ts";
import { InputError } from "../../../src/input/errors.ts";
import { optionsOver } from "../../../src/registry/decoders.ts";
import { compile } from "../../compile/compile.ts";
import { fieldsOf, unitOf, withCalled } from "../../compile/parts.ts";
import { frameDecoders } from "../../plan/nested.ts";
import type { Part, Planner, Request } from "../../plan/part.ts";
import { render } from "../../plan/print/render.ts";
import { structBytes, structView } from "../../plan/struct.ts";
import { withFollower } from "./follower.ts";
import { receiveProbe, sampleCounts } from "./probe.ts";
import { receiverProgram } from "./program.ts";

/** The key that makes a detector run once. */
const ONE_PASS: Partial<Record<DetectorPlan["kind"], string>> = {
  drift: "resync=serial",
  piecewise: "estimate=none",
  urn: "estimate=none",
};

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

/** The decoder's part, with the channel's detector and the loop that joins them. */
function withReceiver(
  decoder: Part,
  model: Decoder,
  channel: Channel,
  plan: DetectorPlan,
  request: Request,
  planner: Planner,
): Part {
  const { code } = decoder;
  const { least, most } = sampleCounts(channel, code);
  const receiver = { code, model, plan, symbolCosts: decoder.symbolCosts, least, most };
  const program = receiverProgram(receiver, request);
  const [wide, learns] = [isWide(plan.samples), plan.kind === "urn"];
  const compiled = compile(request, program);
  const state = {
    name: "receiver",
    meaning: "The receiver's workspace",
    fields: fieldsOf(compiled, { decoder }).map((item) =>
      item.name === "decoder" ? { ...item, late: true } : item,
    ),
  };
  const view = {
    ...plan.samples,
    signs: plan.samples.limit === 1,
    wide,
    learns,
    varies: channel.lengths !== undefined,
    least,
    most,
  };
  const print = (template: string, data: object = {}): string =>
    render(`receiver/${template}`, request, { ...view, ...data });
  const often = plan.interval === 1 ? "every iteration" : `every ${plan.interval} iterations`;
  const own = { ...compiled.estimate("receive"), workspaceBytes: structBytes(request.target, state) };
  const part = {
    ...decoder,
    summary: `${decoder.summary} The receiver ${program.summary}${plan.interval > 0 ? `, again after ${often}` : ""}.`,
    estimate: withCalled(own, [decoder]),
    sampleBytes: wide ? 2 * most : most,
    probes: [...(decoder.probes ?? []), receiveProbe(code, model, channel, plan, request)],
    units: [...decoder.units, { ...unitOf(compiled), suffix: "receiver" }],
    complete(rest: Part): Part {
      const whole = decoder.complete?.(rest) ?? rest;
      // An 8-bit chip has no room for the search of a stream, and its compiler might refuse even the type.
      if ((plan.kind !== "drift" && plan.kind !== "drift-symbols") || request.target.wordBits < 32)
        return whole;
      return withFollower(whole, decoder, { ...receiver, drift: plan.model, channel }, request, planner);
    },
  };
  if (request.target.language === "c") {
    const declared = print("receiver.h", { structs: [structView(request.target, state)] });
    return { ...part, declarations: `${decoder.declarations?.trim()}\n\n${declared}` };
  }
  const { exports = [], methods = "", types = "" } = decoder.loader ?? {};
  return {
    ...part,
    loader: {
      exports: [...exports, "receive", ...(learns ? ["receiveBegin"] : [])],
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
  // A fountain's emitted decoder is by default a plainer one than the model's.
  const named = isSymbolDecoder(reference) ? { decoder: reference.settings.decoder, ...options } : options;
  const decoders = frameDecoders(planner.decoders(code, named, asked));
  if (asked.soft && decoders.some(({ features }) => !features.includes("decodeSoft"))) {
    throw new InputError(
      `the emitted decoder of ${code.name} cannot iterate with a detector. Add ${ONE_PASS[plan.kind] ?? "estimate=once"} to the channel.`,
    );
  }
  return decoders.map((decoder) => withReceiver(decoder, decoder.model, channel, plan, asked, planner));
}
