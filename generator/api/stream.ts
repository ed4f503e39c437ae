// A chain's encoder, a byte at a time. The stages nearest the air run as each byte is asked for.
import type { Chain } from "../../src/core/chain/chain.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import type { Compiled } from "../compile/compile.ts";
import {
  type Argument,
  call,
  callExternal,
  type Entry,
  input,
  type Step,
  scalar,
} from "../compile/program.ts";
import { type Builder, partly, run } from "./builder.ts";
import { encoderFunction, type Suffixes } from "./nested.ts";
import { beginPlacement, Sender } from "./send.ts";
import { type Count, either, less, plus, result } from "./values.ts";

/** The member of the state that holds a nested encoder which streams. */
export const STREAMED_MEMBER = "inner";

/** The first of the filters and headers at the air. */
export function tailOf({ stages }: Chain): number {
  return stages.findLastIndex(({ kind }) => kind !== "filter" && kind !== "header") + 1;
}

/** `streamsCode`: the code just before the tail is also asked for a byte at a time. */
export function compileStream(
  builder: Builder,
  chain: Chain,
  suffixes: Suffixes,
  streamsCode: boolean,
): Compiled {
  const tail = tailOf(chain);
  const last = chain.stages[tail - 1];
  const pulled = last?.kind === "placement" || (last?.kind === "code" && streamsCode) ? last : undefined;
  const end = pulled === undefined ? tail : tail - 1;
  const message = input("message", "Uint8Array", byteLength(chain.mostAt(0)));
  const needsNoCopy = end === 0 && pulled?.kind === "code";
  const frame: Argument = needsNoCopy
    ? message
    : builder.buffer(Uint8Array, "held", byteLength(chain.mostAt(end)));
  const begin = needsNoCopy
    ? []
    : new Sender(builder, chain, suffixes, { end }).fromPayload(
        { array: message, bits: chain.mostAt(0) },
        frame,
      )[0];

  let byteAt = (index: Count): Step => call("byteOfFrame", frame, index);
  if (pulled?.kind === "placement") {
    const state = pulled.state();
    begin.push(beginPlacement(pulled, state, chain.mostAt(end)));
    byteAt = (index) => call("placedByte", partly(pulled.nextPlace, state), frame, chain.mostAt(tail), index);
  } else if (pulled !== undefined) {
    const nested = (name: string): ReturnType<typeof encoderFunction> => ({
      ...encoderFunction(`${builder.request.name}_${suffixes(pulled)}`, name),
      member: STREAMED_MEMBER,
    });
    begin.push(callExternal(nested("encode_begin"), frame));
    byteAt = () => callExternal({ ...nested("encode_next"), result: [0, 255] });
  }
  for (const [order, stage] of chain.stages.slice(tail).entries()) {
    const before = byteAt;
    if (stage.kind === "filter") {
      const state = stage.state(builder.tuning);
      begin.push(run(stage.beginSending, state));
      byteAt = (index) => run(stage.sendByte, state, before(index));
    } else if (stage.kind === "header") {
      const state = stage.state();
      if (stage.begin)
        begin.push(
          run(stage.begin, state, stage.key === "payload" ? chain.mostAt(0) / 8 : chain.mostAt(tail + order)),
        );
      byteAt = (index) =>
        result(
          either(
            less(index, stage.bytes),
            run(stage.byteAt, state, index),
            before(plus(index, -stage.bytes)),
          ),
        );
    }
  }

  const sentBits = chain.mostAt(chain.air);
  const index = scalar("index", 0, byteLength(sentBits) - 1);
  const source: Entry = { name: "sent_byte", parameters: [index], steps: [byteAt(index)] };
  const stream = {
    totalBytes: byteLength(sentBits),
    lastMask: (0xff00 >> (sentBits % 8 || 8)) & 0xff,
    byteAt: source,
    sent: 0,
  };
  return builder.compile({
    workspace: { type: "encoder" },
    prefix: "stream",
    entries: [
      {
        name: "encode_begin",
        parameters: [message],
        steps: [...begin, call("beginByteStream", stream)],
        exported: true,
      },
      { name: "next_byte", parameters: [], steps: [call("nextSentByte", stream)] },
    ],
  });
}
