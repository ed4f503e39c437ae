// Decoding an iteration at a time, and soft output for a detector, through the stages around one code.
import type { Chain } from "../../src/core/chain/chain.ts";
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
import type { Builder } from "./builder.ts";
import { decoderFunction } from "./nested.ts";
import { type Fused, fuse, type Loop } from "./passes.ts";
import { type Receiving, Reception } from "./receive.ts";
import { and, result } from "./values.ts";

/** From what a code says of its bits, which `fill` writes, to what that says of the sent ones. */
export function spreadSteps(
  builder: Builder,
  chain: Chain,
  index: number,
  loopFor: (fused: Fused) => Loop,
  fill: (beliefs: Argument) => Step,
  out: CallerArray,
): Step[] {
  const passes: Fused[] = [];
  for (let from = chain.air; from > index + 1; from = passes[0]?.to ?? 0)
    passes.unshift(fuse(chain, from, index + 1));
  const beliefsAt = (boundary: number): Argument =>
    boundary === chain.air ? out : builder.buffer(Int16Array, `beliefs${boundary}`, chain.mostAt(boundary));
  const spread = (fused: Fused, from: Argument, first: number): Step[] => {
    const [loop, bits] = [loopFor(fused), chain.mostAt(fused.to)];
    const count = fused.placement ? chain.mostAt(fused.to + 1) : bits;
    return [
      ...loop.begin(bits),
      call("spreadBeliefs", loop.pass, from, first, count, beliefsAt(fused.from), chain.mostAt(fused.from)),
    ];
  };
  const [only, other] = passes;
  if (builder.inC && only !== undefined && other === undefined && only.placement?.marks) {
    // Markers keep the order, so no belief is overwritten before it is read.
    const added = chain.mostAt(chain.air) - chain.mostAt(index + 1);
    return [
      fill(out),
      call("moveBeliefsUp", out, chain.mostAt(index + 1), added),
      ...spread(only, out, added),
    ];
  }
  return [fill(beliefsAt(index + 1)), ...passes.flatMap((fused) => spread(fused, beliefsAt(fused.to), 0))];
}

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
        steps: spreadSteps(builder, chain, index, (fused) => receiving.loop(fused), fill, out),
      },
      { name: "decode_update", parameters: [llr], steps: unwrapped("decode_update")[0] },
    );
  }
  return entries;
}
