// NAME_frame(): a payload of any length that the chain carries, with the state that runs on between frames.
import type { Chain } from "../../src/core/chain/chain.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import type { Compiled } from "../compile/compile.ts";
import { callEntry, compute, type Entry, input, output, scalar } from "../compile/program.ts";
import type { Builder } from "./builder.ts";
import type { Suffixes } from "./nested.ts";
import { type Bits, clearSteps, Sender } from "./send.ts";
import { bytesOf, either, isAmong, less, result } from "./values.ts";

export interface FramerSizes {
  readonly payloadMin: number;
  readonly payloadMax: number;
  readonly sentMax: number;
}

export function framerSizes(chain: Chain): FramerSizes {
  return {
    payloadMin: chain.leastAt(0) / 8,
    payloadMax: chain.mostAt(0) / 8,
    sentMax: byteLength(chain.mostAt(chain.air)),
  };
}

/** Its entry `frame_payload` takes a length within the bounds, and gives the bytes to send, or 0. */
export function compileFramer(builder: Builder, chain: Chain, suffixes: Suffixes): Compiled {
  const { payloadMin, payloadMax, sentMax } = framerSizes(chain);
  const sender = new Sender(builder, chain, suffixes, { runsOn: true });
  const payload = input("payload", "Uint8Array", payloadMax);
  const length = scalar("length", payloadMin, payloadMax, builder.inC ? "size_t" : undefined);
  const sent = output("sent", "Uint8Array", sentMax);
  const varies = payloadMin < payloadMax;
  const bits = varies ? compute("<<", length, 3).named("payloadBits") : 8 * payloadMax;
  const ending = (frame: Bits): Entry["steps"] => [
    ...clearSteps(frame, chain.lengthsAt(chain.air)),
    result(bytesOf(frame.bits)),
  ];

  const stuffed = chain.stages.findIndex(({ kind }) => kind === "stuffing") + 1;
  const [head, frame] = sender.fromPayload({ array: payload, bits }, sent, stuffed || chain.air);
  const steps = [...(typeof bits === "number" ? [] : [bits]), ...head];
  if (stuffed === 0) {
    steps.push(...ending(frame));
  } else {
    const count = scalar("stuffed", chain.leastAt(stuffed), chain.mostAt(stuffed));
    const [rest, whole] = sender.between(stuffed, chain.air, { array: frame.array, bits: count }, sent, bits);
    const finish: Entry = {
      name: "frame_stuffed",
      parameters: [count, sent],
      steps: [...rest, ...ending(whole)],
    };
    steps.push(result(either(less(frame.bits, 0), 0, callEntry(finish, frame.bits, sent))));
  }
  const parameters = [payload, length, sent];
  const isDense = chain.lengthsAt(0).length > payloadMax - payloadMin;
  const listed = isAmong(compute("<<", length, 3), chain.lengthsAt(0));
  const carried = callEntry({ name: "frame_carried", parameters, steps }, ...parameters);
  return builder.compile({
    workspace: { type: "framer" },
    prefix: "frame",
    entries: [
      { name: "frame_begin", parameters: [], steps: sender.beginnings, exported: true },
      {
        name: "frame_payload",
        parameters,
        steps: isDense ? steps : [result(either(listed, carried, 0))],
        exported: !builder.inC,
      },
    ],
  });
}
