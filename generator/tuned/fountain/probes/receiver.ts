import { type AnyFountainCode, type Fountain, fountainOf } from "../../../../src/library/fountain.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import { Random } from "../../../../src/math/random.ts";
import type { Probe, ProbeCase } from "../../../../targets/probe.ts";
import { bitsField, joinAll, joinBytes, numberBytes } from "../../../plan/probes/bytes.ts";
import { frameCount } from "../../../plan/probes/frames.ts";
import { CaseReader } from "../../../plan/probes/reader.ts";

/** The loader's erasureReceiver(), against the library's, which solves in another way. */
export function receiverProbe(code: AnyFountainCode): Probe {
  const { size } = code;
  const { indexLimit } = code.rateless;
  const symbolBytes = byteLength(code.symbolBits);
  const run = (fountain: unknown, input: Uint8Array): Uint8Array => {
    const receiver = (fountain as Fountain).erasureReceiver();
    const needed: number[] = [];
    for (const reader = new CaseReader(input); !reader.done; )
      needed.push(receiver.add(reader.number(), reader.bytes(symbolBytes)));
    return joinBytes(numberBytes(...needed), receiver.message() ?? []);
  };
  const known = (seed: number): ProbeCase => {
    const random = new Random(seed, 4);
    const model = fountainOf(code);
    const symbolAt = model.sender(random.bits(code.messageBits));
    // The narrow range brings repeats and source symbols.
    const range = seed % 2 === 0 ? Math.min(indexLimit, 4 * size.sources + 40) : indexLimit;
    const indexes = Array.from({ length: Math.ceil(1.3 * size.sources) + 20 }, () => random.below(range));
    const input = joinAll(indexes.map((index) => joinBytes(numberBytes(index), symbolAt(index))));
    return {
      label: `${indexes.length} symbols in no order`,
      input,
      expected: run(model, input),
      fields: [
        { name: "symbols needed", bytes: 4 * indexes.length, valueBits: 32 },
        bitsField("message", byteLength(code.messageBits)),
      ],
    };
  };
  return {
    name: "receive",
    role: "decoder",
    entries: [],
    run,
    cases: (set) =>
      Array.from({ length: set === "thorough" ? frameCount(code, 1e6, 2, 12) : 1 }, (_, seed) => known(seed)),
  };
}
