import { type Code, type Decoder, FAILED } from "../../src/core/code.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { sum } from "../../src/math/numeric/arrays.ts";
import { withLoopedBatch } from "../plan/batch.ts";
import type { Estimate, Feature, Part, Request, Unit } from "../plan/part.ts";
import {
  declareStructs,
  decoderWorkspace,
  encoderState,
  type Field,
  field,
  structBytes,
} from "../plan/struct.ts";
import { type Compiled, compile } from "./compile.ts";
import {
  type Argument,
  type CallerArray,
  call,
  callExternal,
  type Entry,
  type HeaderMacros,
  hardLlrs,
  type IntegerArray,
  input,
  iterate,
  output,
  type Step,
  scalar,
} from "./program.ts";
import { I32 } from "./range.ts";

/** Parts that are kernels alone, in either language, with no template. */

export interface CompiledPlan
  extends Pick<
    Part,
    "plan" | "summary" | "loader" | "macros" | "probes" | "inner" | "forServers" | "perfect" | "symbolCosts"
  > {
  /** Functions beyond the standard ones, and their prototypes for the header. */
  readonly entries?: readonly Entry[];
  readonly prototypes?: string;
}

export interface CompiledEncoder extends CompiledPlan {
  encode(message: CallerArray, codeword: CallerArray): readonly Step[];
}

export interface Iterations {
  begin(llr: Argument): readonly Step[];
  /** True once the frame is decoded. */
  readonly step: Step;
  finish(message: CallerArray): readonly Step[];
  readonly posteriors: IntegerArray;
}

export interface CompiledDecoder extends CompiledPlan {
  /** The last step gives the iterations used, or -1. Where it is left out, the decoder iterates its `steps`. */
  readonly decode?: (llr: Argument, message: CallerArray) => readonly Step[];
  readonly steps?: Iterations;
  /** Arrays of the workspace that another part borrows. */
  readonly shared?: readonly IntegerArray[];
  /** Set where `llr` goes on to a nested decoder, so that there can be no `decode_hard`. */
  readonly softOnly?: boolean;
  /** The nested decoders whose workspaces lie in this one's, by the member that holds each. */
  readonly members?: Readonly<Record<string, Part>>;
}

/** The macros of every header, by the names that kernels have for them. */
export function headerMacros({ messageBits, sentBits }: Code, model?: Decoder): HeaderMacros {
  return {
    messageBits: ["MESSAGE_BITS", messageBits],
    messageLength: ["MESSAGE_BYTES", byteLength(messageBits)],
    sentBits: ["CODEWORD_BITS", sentBits],
    llrLength: ["CODEWORD_BITS", sentBits],
    codewordLength: ["CODEWORD_BYTES", byteLength(sentBits)],
    ...(model && {
      FAILED: ["FAILED", FAILED, true],
      llrMax: ["LLR_MAX", model.settings.llrMax, true],
      llrScaleQ8: ["LLR_SCALE_Q8", Math.round(256 * model.settings.llrScale)],
    }),
    ...(model?.settings.iterations && { iterations: ["MAX_ITERATIONS", model.settings.iterations, true] }),
  };
}

export function unitOf({ tables, source }: Compiled): Unit {
  return { tables, source };
}

/** With the parts that it calls, each once. */
export function withCalled(own: Estimate, called: readonly Part[]): Estimate {
  const each = (figure: Exclude<keyof Estimate, "priced">): number[] =>
    called.map(({ estimate }) => estimate[figure]);
  return {
    workspaceBytes: own.workspaceBytes,
    codeBytes: own.codeBytes + sum(each("codeBytes")),
    stackBytes: own.stackBytes + Math.max(0, ...each("stackBytes")),
    instructions: own.instructions + sum(each("instructions")),
    worstInstructions: own.worstInstructions + sum(each("worstInstructions")),
  };
}

/** C has no empty structs. */
export function fieldsOf({ fields }: Compiled, members: Readonly<Record<string, Part>> = {}): Field[] {
  const nested = Object.entries(members).map(([name, part]) => ({
    type: `${part.name}_decoder`,
    name,
    bytes: part.estimate.workspaceBytes,
  }));
  return fields.length + nested.length === 0 ? [field("uint8_t", "unused")] : [...nested, ...fields];
}

export function callEncoder({ name }: Part, message: Argument, codeword: Argument): Step {
  return callExternal({ part: name, role: "encoder", name: "encode", writes: [1] }, message, codeword);
}

export function callDecoder({ name }: Part, member: string, llr: Argument, message: Argument): Step {
  return callExternal(
    { part: name, role: "decoder", name: "decode", member, writes: [1], result: [-1, 32767] },
    llr,
    message,
  );
}

/** Its scratch is on the stack. */
export function compiledEncoder(
  code: Code,
  request: Request,
  { encode, entries = [], prototypes = "", ...plan }: CompiledEncoder,
  type: string = "encoder",
): Part {
  const message = input("message", "Uint8Array", byteLength(code.messageBits));
  const codeword = output("codeword", "Uint8Array", byteLength(code.sentBits));
  const entry: Entry = {
    name: "encode",
    parameters: [message, codeword],
    steps: encode(message, codeword),
    exported: true,
    workspace: "stack",
  };
  const compiled = compile(request, {
    workspace: { type },
    prefix: "encode",
    entries: [entry, ...entries],
    header: headerMacros(code),
  });
  const own = compiled.estimate("encode");
  const stackBytes = own.stackBytes + (request.target.language === "c" ? own.workspaceBytes : 0);
  const scratch = {
    ...encoderState(compiled.fields),
    name: type,
    meaning: "What the encoder keeps while it runs",
  };
  return {
    ...plan,
    name: request.name,
    role: "encoder",
    code,
    features: ["encode"],
    estimate: withCalled({ ...own, workspaceBytes: 0, stackBytes }, plan.inner ?? []),
    units: [unitOf(compiled)],
    declarations: `${compiled.fields.length > 0 ? declareStructs(request, scratch) : ""}\n\n${prototypes}`,
  };
}

function stepEntries(
  { begin, step, finish, posteriors }: Iterations,
  llr: CallerArray,
  message: CallerArray,
  inC: boolean,
): Entry[] {
  const index = inC ? scalar("index", 0, I32[1], "size_t") : scalar("index", ...I32);
  return [
    { name: "decode_begin", parameters: [llr], steps: begin(llr) },
    { name: "decode_step", parameters: [], steps: [step] },
    { name: "decode_finish", parameters: [message], steps: finish(message), workspace: "const" },
    {
      name: "posterior",
      parameters: [index],
      steps: [call("valueOrZero", posteriors, index)],
      workspace: "const",
    },
  ];
}

export function compiledDecoder(code: Code, request: Request, model: Decoder, given: CompiledDecoder): Part {
  const { decode, steps, softOnly, members, entries = [], prototypes = "", shared = [], ...plan } = given;
  const inC = request.target.language === "c";
  const llr = input("llr", "Int8Array", code.sentBits);
  const codeword = input("codeword", "Uint8Array", byteLength(code.sentBits));
  const message = output("message", "Uint8Array", byteLength(code.messageBits));
  const run = (from: Argument): readonly Step[] => {
    if (decode !== undefined || steps === undefined) return decode?.(from, message) ?? [];
    const used = iterate(steps.step, model.settings.iterations ?? 1, model.settings.earlyStop ?? true);
    return [...steps.begin(from), used, ...steps.finish(message), used];
  };
  const standard: Entry[] = [
    { name: "decode", parameters: [llr, message], steps: run(llr) },
    ...(steps ? stepEntries(steps, llr, message, inC) : []),
  ];
  if (inC && !softOnly)
    standard.push({
      name: "decode_hard",
      parameters: [codeword, message],
      steps: run(hardLlrs(codeword, code.sentBits, model.hardLlr)),
    });
  const extrinsic = output("extrinsic", "Int16Array", code.sentBits);
  const foreknown = inC && request.detector ? model.foreknown : undefined;
  if (foreknown)
    standard.push({
      name: "foreknown",
      parameters: [extrinsic],
      steps: [call("copyForeknown", foreknown, extrinsic)],
      workspace: "none",
    });
  const known = `/* For the receiver: what is known of each sent bit beforehand, as an LLR. */
void ${request.name}_foreknown(int16_t *extrinsic);`;
  const compiled = compile(request, {
    workspace: { type: "decoder" },
    header: headerMacros(code, model),
    shared,
    entries: [...standard.map((entry) => ({ ...entry, exported: true })), ...entries],
  });
  const workspace = decoderWorkspace(fieldsOf(compiled, members));
  const features: Feature[] = [
    "decode",
    ...(softOnly ? [] : ["decodeHard" as const]),
    ...(steps ? ["decodeSteps" as const] : []),
  ];
  const part: Part = {
    ...plan,
    name: request.name,
    role: "decoder",
    code,
    model,
    features,
    estimate: withCalled(
      { ...compiled.estimate("decode"), workspaceBytes: structBytes(request.target, workspace) },
      plan.inner ?? [],
    ),
    units: [unitOf(compiled)],
    declarations: [declareStructs(request, workspace), prototypes, foreknown && known]
      .filter(Boolean)
      .join("\n\n"),
  };
  return withLoopedBatch(part, request);
}
