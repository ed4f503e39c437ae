import type { FountainCode } from "../../../../src/codes/fountain/code.ts";
import type { FountainSettings } from "../../../../src/codes/fountain/settings.ts";
import type { BitRule } from "../../../../src/codes/fountain/soft/decoder.ts";
import { SoftDecoder } from "../../../../src/codes/fountain/soft/decoder.ts";
import { FAILED } from "../../../../src/core/code.ts";
import { iterateUntilDecoded } from "../../../../src/core/decoding/stepped.ts";
import type { SoftReceiver } from "../../../../src/library/fountain.ts";
import { byteLength, getBit } from "../../../../src/math/algebra/bits.kernel.ts";
import { Random } from "../../../../src/math/random.ts";
import type { Probe, ProbeCase } from "../../../../targets/probe.ts";
import type { Request } from "../../../plan/part.ts";
import { render } from "../../../plan/print/render.ts";
import { joinAll, joinBytes, numberBytes, signedView } from "../../../plan/probes/bytes.ts";
import { TestFrames } from "../../../plan/probes/frames.ts";
import { CaseReader } from "../../../plan/probes/reader.ts";

const ROUNDS = 6;

/** What a round of the probe calls. */
interface Listener {
  hear(index: number, llr: Int8Array): number;
  decode(): { ok: boolean; message: Uint8Array };
}

function listen(listener: Listener, input: Uint8Array, symbolBits: number): Uint8Array {
  const reader = new CaseReader(input);
  const rounds = Array.from({ length: reader.byte() }, () => {
    const results = Array.from({ length: reader.number() }, () =>
      listener.hear(reader.number(), signedView(reader.bytes(symbolBits))),
    );
    const { ok, message } = listener.decode();
    return joinBytes(results, [Number(ok)], message);
  });
  return joinBytes(...rounds);
}

/** Symbols arrive in rounds, some twice. After each round C takes one step, and WebAssembly a whole decode(). */
export function hearProbe(
  code: FountainCode,
  settings: FountainSettings,
  rule: BitRule,
  request: Request,
): Probe {
  const { count, symbolBits } = code.size;
  const messageBytes = byteLength(code.messageBits);
  const inC = request.target.language === "c";
  const model = (): Listener => {
    const soft = new SoftDecoder(code.block, settings, rule, count);
    return {
      hear(index, llr) {
        if (index < count) soft.add(index, llr);
        return index < count ? 0 : FAILED;
      },
      decode() {
        const ok = iterateUntilDecoded(inC ? { ...settings, iterations: 1 } : settings, soft) >= 0;
        const message = new Uint8Array(messageBytes);
        soft.finish(message);
        return { ok, message };
      },
    };
  };
  const known = (seed: number): ProbeCase => {
    const random = new Random(seed, 5);
    const { codeword } = new TestFrames(code).random(seed);
    const symbol = (): Uint8Array => {
      // In C, one index in the range is past the end.
      const index = random.below(count + Number(inC));
      const llr = Array.from({ length: symbolBits }, (_, bit) => {
        const size = (random.below(24) === 0 ? -1 : 1) * random.below(settings.llrMax + 1);
        return getBit(codeword, index * symbolBits + bit) === 0 ? size : -size;
      });
      return joinBytes(numberBytes(index), llr);
    };
    const each = Math.ceil((2 * count) / ROUNDS);
    const round = (): Uint8Array => joinAll([numberBytes(each), ...Array.from({ length: each }, symbol)]);
    const input = joinBytes([ROUNDS], ...Array.from({ length: ROUNDS }, round));
    const expected = listen(model(), input, symbolBits);
    return {
      label: `${ROUNDS} rounds of ${each} noisy symbols`,
      input,
      expected,
      fields: [{ name: "results and messages", bytes: expected.length, valueBits: 8 }],
    };
  };
  return {
    name: "hear",
    role: "decoder",
    entries: ["listen", "hear", "decode_step", "decode_finish"].map((entry) => `${request.name}_${entry}`),
    workspaceType: `${request.name}_decoder`,
    c: {
      buffers: { llr: symbolBits, message: messageBytes },
      body: render("fountain/probes/hear", request).trimEnd(),
    },
    run(loaded, input) {
      const receiver = (loaded as { softReceiver(): SoftReceiver }).softReceiver();
      const hear = (index: number, llr: Int8Array): number => {
        receiver.add(
          index,
          Array.from(llr, (steps) => steps / settings.llrScale),
        );
        return 0;
      };
      return listen({ hear, decode: () => receiver.decode() }, input, symbolBits);
    },
    cases: (set) => (set === "thorough" ? [0, 1] : set === "golden" ? [] : [0]).map(known),
  };
}
