// Decoding an iteration at a time, and soft output for a detector, through the stages around one code.
import type { StageDecoding } from "../../src/core/chain/verdict.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import {
  type Argument,
  type CallerArray,
  call,
  callEntry,
  callExternal,
  compute,
  type Entry,
  type External,
  output,
  type Step,
  scalar,
} from "../compile/program.ts";
import { I32 } from "../compile/range.ts";
import type { Part } from "../plan/part.ts";
import { decoderFunction } from "./nested.ts";
import { spreadSteps } from "./passes.ts";
import { Reception } from "./receive.ts";
import type { Receiving } from "./receiving.ts";
import { and, result } from "./values.ts";

export interface Wanted {
  readonly steps: boolean;
  readonly soft: boolean;
}

export function stepEntries(
  receiving: Receiving,
  code: StageDecoding,
  part: Part,
  wanted: Wanted,
  llr: CallerArray,
  message: CallerArray,
): Entry[] {
  const { builder, decoding } = receiving;
  const { chain } = decoding;
  const { index, stage } = code;
  const member = stage.kind === "code" ? receiving.suffixes(stage) : "";
  const nested = (name: string, ...writes: number[]): External =>
    decoderFunction(part.name, member, name, writes);
  const weighs = code.spareEvidence !== undefined;
  const unwrapped = (name: string): [Step[], Argument] => {
    const reception = new Reception(receiving, { kind: "llr", array: llr, bits: chain.mostAt(chain.air) });
    reception.run(chain.air, index + 1);
    const heard = reception.plainLlrs(index, weighs && reception.data.array === llr);
    return [[...reception.steps, callExternal(nested(name), heard)], heard];
  };
  const [begin, heard] = unwrapped("decode_begin");
  const holds = compute("!=", callExternal({ ...nested("decode_step"), result: [0, 1] }), 0).named("holds");
  const entries: Entry[] = [];

  if (index === 0 && !weighs) {
    entries.push(
      { name: "decode_begin", parameters: [llr], steps: begin },
      { name: "decode_step", parameters: [], steps: [holds] },
      {
        name: "decode_finish",
        parameters: [message],
        steps: [callExternal(nested("decode_finish", 0), message)],
        workspace: "const",
      },
    );
  } else {
    const block = builder.buffer(Uint8Array, `message${index}`, byteLength(chain.mostAt(index)));
    const opening = new Reception(receiving, { kind: "llr", array: heard, bits: chain.mostAt(index + 1) });
    opening.steps.push(callExternal(nested("decode_finish", 0), block));
    opening.conclude(code, heard, chain.mostAt(index + 1), { array: block, bits: chain.mostAt(index) }, 1);
    opening.run(index, 0);
    const comment = "Takes the decoder's present guess, and says whether the checks around it hold.";
    const open = callEntry({
      name: "open_guess",
      comment,
      parameters: [],
      steps: [...opening.steps, result(opening.ok)],
    }).named("opened");
    const closing = new Reception(receiving, opening.data);
    closing.deliver(message);
    entries.push(
      { name: "decode_begin", parameters: [llr], steps: [...begin, call("discard", open)] },
      { name: "decode_step", parameters: [], steps: [holds, open, result(and(holds, open))] },
      { name: "decode_finish", parameters: [message], steps: closing.steps, workspace: "const" },
    );
  }
  if (wanted.steps) {
    const place = builder.inC ? scalar("index", 0, I32[1], "size_t") : scalar("index", ...I32);
    const posterior = callExternal({ ...nested("posterior"), result: [-32768, 32767] }, place);
    entries.push({ name: "posterior", parameters: [place], steps: [posterior], workspace: "const" });
  }
  if (wanted.soft) {
    const out = output("extrinsic", "Int16Array", chain.mostAt(chain.air));
    const fill = (beliefs: Argument): Step => callExternal(nested("decode_extrinsic", 0), beliefs);
    entries.push(
      {
        name: "decode_extrinsic",
        parameters: [out],
        steps: spreadSteps(builder, chain, [index, chain.air], (fused) => receiving.loop(fused), fill, out),
      },
      { name: "decode_update", parameters: [llr], steps: unwrapped("decode_update")[0] },
    );
  }
  return entries;
}
