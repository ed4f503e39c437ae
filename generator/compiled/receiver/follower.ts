import type { Channel } from "../../../src/channels/channel.ts";
import { followerState } from "../../../src/channels/indel/stream.ts";
import type { DriftModel } from "../../../src/channels/models.kernel.ts";
import { compile } from "../../compile/compile.ts";
import { fieldsOf, headerMacros } from "../../compile/parts.ts";
import { call, callExternal, compute, input, output, scalar } from "../../compile/program.ts";
import { nestedRequest } from "../../plan/nested.ts";
import type { Part, Planner, Request } from "../../plan/part.ts";
import { render } from "../../plan/print/render.ts";
import { field, structView } from "../../plan/struct.ts";
import { followProbe } from "./follow-probe.ts";
import { decoderFunction, frameDecoding, type ReceiverPlan } from "./program.ts";

/** Adds NAME_follow(), the search of a stream that has lost and gained bits, to the `part` that has `decoder` in it. */
export function withFollower(
  part: Part,
  decoder: Part,
  receiver: ReceiverPlan & { readonly drift: DriftModel; readonly channel: Channel },
  request: Request,
  planner: Planner,
): Part {
  const { code, model, plan, drift, channel } = receiver;
  const inC = request.target.language === "c";
  const hasSoft = plan.interval > 0;
  const state = followerState(drift, code, model, hasSoft);
  const { grid, extrinsic, llr, found, window } = state;
  const stream = { grid, before: scalar("before", 0, 2 * drift.drift) };
  const { entry, borrowed } = frameDecoding(receiver, request, window.samples.length, {
    extrinsic,
    llr,
    stream,
  });
  const echo = {
    ...nestedRequest(request, "echo"),
    plan: undefined,
    optimize: "size",
    soft: false,
    detector: false,
  } as const;
  const encoder = planner.encoders(code, echo)[0] as Part;
  const [told, heard] = [
    output("extrinsic", "Int16Array", code.sentBits),
    input("llr", "Int8Array", code.sentBits),
  ];
  const asking = [
    callExternal(decoderFunction(request, "decode_begin", []), heard),
    callExternal(decoderFunction(request, "decode_step", [])),
    callExternal(decoderFunction(request, "decode_extrinsic", [0]), told),
  ];
  const follower = {
    ...state,
    receive: entry,
    ask: { name: "ask_checks", parameters: [heard, told], steps: state.asksChecks ? asking : [] },
    encode: { part: encoder.name, role: "encoder", name: "encode", writes: [1] },
  };
  const [sample, last] = [scalar("sample", -128, 127, "int"), scalar("last", 0, 1, "int")];
  const numbers = ["status", "position", "length"] as const;
  const compiled = compile(request, {
    workspace: { type: "follower" },
    prefix: "follow",
    header: headerMacros(code, model),
    ...(borrowed && { borrowed }),
    shared: [found.message],
    watched: numbers.map((name) => [found, name] as const),
    entries: [
      { name: "begin_drifting", parameters: [], steps: [call("beginFollowing", follower)], exported: !inC },
      {
        name: "take_drifting",
        parameters: [sample],
        steps: [call("holdDriftingSample", follower, sample)],
        exported: !inC,
      },
      {
        name: "next_drifting",
        parameters: [last],
        steps: [call("nextDriftingFrame", follower, compute("!=", last, 0))],
      },
    ],
  });
  const places = {
    message: compiled.place(found.message),
    ...Object.fromEntries(numbers.map((name) => [name, compiled.field(found, name)])),
  };
  const print = (template: string, data: object = {}): string =>
    render(`receiver/follow.${template}`, request, data);
  const source = (): string => `${compiled.source()}\n\n${print(inC ? "c" : "ts", places)}`;
  const whole = {
    ...part,
    inner: [...(part.inner ?? []), encoder],
    probes: [...(part.probes ?? []), followProbe(code, model, channel, drift, hasSoft, request)],
    units: [...part.units, { tables: compiled.tables, source, suffix: "follower" }],
  };
  if (inC) {
    const fields = [field("uint64_t", "taken"), ...fieldsOf(compiled, { decoder })];
    const struct = structView(request.target, {
      name: "follower",
      meaning: "The workspace of the search of a stream",
      fields,
    });
    return { ...whole, declarations: `${part.declarations?.trim()}\n\n${print("h", { structs: [struct] })}` };
  }
  const { exports = [], methods = "", types = "" } = part.loader ?? {};
  return {
    ...whole,
    loader: {
      exports: [...exports, "beginDrifting", "takeDrifting", "reportDrifting"],
      methods: methods + print("js"),
      types: types + print("d.ts"),
    },
  };
}
