import type { Code } from "../../../src/core/code.ts";
import type { DecoderKind } from "../../../src/core/decoding/descriptor.ts";
import type { SearchDecoder } from "../../../src/decoders/judge/search.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { callDecoder, compiledDecoder } from "../../compile/parts.ts";
import {
  type Argument,
  call,
  callExternal,
  type Entry,
  input,
  output,
  Step,
  scalar,
} from "../../compile/program.ts";
import type { DecoderEmitter } from "../../plan/decoders.ts";
import { nestedRequest } from "../../plan/nested.ts";
import type { Part, Request, Unit } from "../../plan/part.ts";
import { unitName } from "../../plan/print/names.ts";
import { render } from "../../plan/print/render.ts";

/** A decoder that runs a fast one first, and searches only where that will not do. */
export interface Search {
  readonly decoder: DecoderKind;
  readonly kernel: string;
  /** A sentence, to follow the fast decoder's. */
  readonly summary: string;
}

/** The fast decoder takes the whole batch, and the search then goes through its results. */
function withBatch(part: Part, first: Part, request: Request): Part {
  const { code } = part;
  const data = {
    first: first.name,
    firstUnit: unitName(first, first.units.at(-1) as Unit),
    scalarUnit: unitName(part, part.units[0] as Unit),
    sentBits: code.sentBits,
    messageBytes: byteLength(code.messageBits),
  };
  const template = request.target.language === "c" ? "search/batch.c" : "search/batch.ts";
  return {
    ...part,
    features: [...part.features, "decodeBatch"],
    units: [...part.units, { suffix: "batch", tables: [], source: () => render(template, request, data) }],
    declarations: `${part.declarations?.trim()}\n\n${render("search/batch.h", request, data)}`,
  };
}

/** Hard decisions go to the fast decoder still packed. */
function callFirst(first: Part, llr: Argument, message: Argument): Step {
  if (!(llr instanceof Step && llr.action.kind === "hard")) return callDecoder(first, "first", llr, message);
  return callExternal(
    {
      part: first.name,
      role: "decoder",
      name: "decode_hard",
      member: "first",
      writes: [1],
      result: [-1, 32767],
    },
    llr.action.bits,
    message,
  );
}

function searchPart(search: Search, model: SearchDecoder, first: Part, request: Request): Part {
  const { code } = first;
  const revise = (...args: Argument[]): Step => call(search.kernel, model.state, ...args);
  const decode = (llr: Argument, message: Argument): Step[] => {
    const status = callFirst(first, llr, message);
    return [status, revise(llr, message, status)];
  };
  const parameters = [
    input("llr", "Int8Array", code.sentBits),
    output("message", "Uint8Array", byteLength(code.messageBits)),
    scalar("status", -1, 32767, "int"),
  ];
  const batched = first.features.includes("decodeBatch");
  const revising: Entry = { name: "revise", parameters, steps: [revise(...parameters)], exported: true };
  const part = compiledDecoder(code, { ...request, target: { ...request.target, batches: false } }, model, {
    plan: first.plan,
    summary: `${first.summary} ${search.summary}`,
    inner: [first],
    members: { first },
    entries: batched ? [revising] : [],
    decode,
  });
  return batched ? withBatch(part, first, request) : part;
}

/** Each plan of the fast decoder, with the search after it. */
export function searchEmitter<C extends Code>(search: Search): DecoderEmitter<C> {
  return {
    decoder: search.decoder,
    parts(code, options, request, planner) {
      const model = code.createDecoder(options, request.check) as SearchDecoder;
      return planner
        .decoders(code, model.firstSettings, { ...nestedRequest(request, "first"), soft: false })
        .map((first) => searchPart(search, model, first, request));
    },
  };
}
