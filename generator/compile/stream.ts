import type { Code } from "../../src/core/code.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import type { Part, Request, Unit } from "../plan/part.ts";
import { declareStructs, encoderState } from "../plan/struct.ts";
import { compile } from "./compile.ts";
import {
  type CompiledEncoder,
  type CompiledPlan,
  callEncoder,
  compiledEncoder,
  fieldsOf,
  headerMacros,
  unitOf,
  withCalled,
} from "./parts.ts";
import {
  type Callable,
  type CallerArray,
  call,
  callExternal,
  type Entry,
  type External,
  input,
  output,
  type Step,
} from "./program.ts";
import type { Range } from "./range.ts";

/** A codeword that is made a byte at a time. */
export interface ByteStream extends CompiledPlan {
  /** `next` may read the message too, if `keepsMessage` is set. */
  begin(message: CallerArray): readonly Step[];
  next(message: CallerArray): Step;
  readonly keepsMessage?: boolean;
}

/** In C: encode_begin() and encode_next(), and encode() with its state on the stack. */
export function streamEncoder(
  code: Code,
  request: Request,
  { begin, next, keepsMessage, entries = [], prototypes = "", ...plan }: ByteStream,
): Part {
  const message = input("message", "Uint8Array", byteLength(code.messageBits));
  const codeword = output("codeword", "Uint8Array", byteLength(code.sentBits));
  const keeps = keepsMessage ? [message] : [];
  const own = (name: string, result?: Range): External => ({
    part: request.name,
    name,
    member: true,
    writes: [],
    ...(result && { result }),
  });
  const byBytes = [
    callExternal(own("encode_begin"), message),
    call("drainBytes", own("encode_next", [0, 255]), codeword),
  ];
  const standard: Entry[] = [
    { name: "encode_begin", parameters: [message], steps: begin(message), keeps },
    { name: "encode_next", parameters: [], steps: [next(message)], result: "uint8_t" },
    {
      name: "encode",
      parameters: [message, codeword],
      steps: byBytes,
      workspace: "stack",
    },
  ];
  const compiled = compile(request, {
    workspace: { type: "encoder" },
    prefix: "encode",
    entries: [...standard.map((entry) => ({ ...entry, exported: true })), ...entries],
    header: headerMacros(code),
  });
  const [first, each] = [compiled.estimate("encode_begin"), compiled.estimate("encode_next")];
  const whole = compiled.estimate("encode", "encode_begin", "encode_next");
  const inTurn = (figure: "instructions" | "worstInstructions"): number =>
    whole[figure] + first[figure] + byteLength(code.sentBits) * each[figure];
  const { workspaceBytes, stackBytes, codeBytes } = whole;
  const rest = {
    codeBytes,
    instructions: inTurn("instructions"),
    worstInstructions: inTurn("worstInstructions"),
  };
  return {
    ...plan,
    name: request.name,
    role: "encoder",
    code,
    features: ["encode", "encodeStream"],
    estimate: withCalled(
      { ...rest, workspaceBytes: 0, stackBytes: stackBytes + workspaceBytes },
      plan.inner ?? [],
    ),
    units: [unitOf(compiled)],
    declarations: `${declareStructs(request, encoderState(fieldsOf(compiled)))}\n\n${prototypes}`,
  };
}

/** The two ends of a stream whose bits come `stepBits` at a time, from a kernel that is given the step's number. */
export function queued(
  steps: number,
  stepBits: number,
  advance: (message: CallerArray) => Callable,
): Pick<ByteStream, "begin" | "next"> {
  let queue: object | undefined;
  const of = (message: CallerArray): object => {
    queue ??= { steps, stepBits, advance: advance(message), step: 0, held: 0, heldBits: 0 };
    return queue;
  };
  return {
    begin: (message) => [call("beginQueue", of(message))],
    next: (message) => call("nextQueuedByte", of(message)),
  };
}

/** For an encoder that needs the whole codeword at once. Its byte-at-a-time form holds a copy. */
export function bufferedEncoder(code: Code, request: Request, given: CompiledEncoder): Part {
  const part = compiledEncoder(code, request, given, "scratch");
  if (request.target.language !== "c") return part;
  const message = input("message", "Uint8Array", byteLength(code.messageBits));
  const held = { codeword: new Uint8Array(byteLength(code.sentBits)), sent: 0 };
  const begin = [call("rewindCodeword", held), callEncoder(part, message, held.codeword)];
  const compiled = compile(request, {
    workspace: { type: "encoder" },
    prefix: "held",
    header: headerMacros(code),
    names: new Map([[held.codeword, "codeword"]]),
    entries: [
      { name: "encode_begin", parameters: [message], steps: begin, exported: true },
      {
        name: "encode_next",
        parameters: [],
        steps: [call("nextHeldByte", held)],
        exported: true,
        result: "uint8_t",
      },
    ],
  });
  const whole = part.units[0] as Unit;
  return {
    ...part,
    features: ["encode", "encodeStream"],
    units: [{ ...whole, source: () => `${whole.source()}\n\n${compiled.source()}` }],
    declarations: `${part.declarations}\n\n${declareStructs(request, encoderState(compiled.fields))}`,
  };
}
