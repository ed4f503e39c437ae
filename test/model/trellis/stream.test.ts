import { expect, test } from "vitest";
import { createCodec } from "../../../src/index.ts";
import { unpackBits } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { cleanLlrs, noisyLlrs } from "../../support/words.ts";

/** Pushes pieces of random sizes. */
function through(stream, input, random) {
  const out = [];
  for (let at = 0, size = 0; at < input.length; at += size) {
    size = random.below(300);
    out.push(stream.push(input.subarray(at, at + size)));
  }
  return Buffer.concat([...out, stream.finish()]);
}

const textOf = (bytes) => unpackBits(bytes, 8 * bytes.length).join("");

test("a stream is what an endless frame would be", () => {
  const message = new Random(1).bits(2400);
  const sent = through(createCodec("conv-k7:rate=3/4,end=stream").openEncoder(), message, new Random(2));
  expect([...sent]).toEqual([...createCodec("conv-k7:rate=3/4,bits=2400,end=truncated").encode(message)]);
});

test.for(["conv-k7", "ccsds-conv:swap=yes", "conv-k7:rate=7/8", "conv-random:memory=4"])(
  "%s: a clean stream of any length comes back whole",
  (recipe) => {
    const codec = createCodec(`${recipe}${recipe.includes(":") ? "," : ":"}end=stream`);
    const random = new Random(3);
    const [encoder, decoder] = [codec.openEncoder(), codec.openDecoder()];
    for (const bytes of [0, 5, 6, 7, 8, 9, 700]) {
      const message = random.bits(8 * bytes);
      const sent = through(encoder, message, random);
      expect([...through(decoder, cleanLlrs(sent, 8 * sent.length), random)]).toEqual([...message]);
    }
  },
);

test.for([
  ["ccsds-conv:end=stream", {}, 2, 0.6],
  ["conv-k7:rate=3/4,end=stream", { decoder: "viterbi-hard" }, 4, 0.37],
  ["conv-k7:rate=7/8,end=stream", {}, 8, 0.35],
  ["conv:polys=7+5+7,end=stream", { delay: 16 }, 3, 0.55],
])("%s %j is joined at every phase", ([recipe, options, phases, sigma]) => {
  const codec = createCodec(recipe, options);
  const random = new Random(4);
  const message = random.bits(4800);
  const sent = through(codec.openEncoder(), message, random);
  const llr = noisyLlrs(codec, sent, sigma, random, 8 * sent.length);
  for (let missed = 101; missed < 101 + phases; missed++)
    expect(textOf(through(codec.openDecoder(), llr.subarray(missed), random))).toContain(
      textOf(message).slice(200, -100),
    );
});

test("a slipped symbol is found again, and metrics hold at full scale", () => {
  const codec = createCodec("conv-k7:end=stream");
  const random = new Random(5);
  const message = random.bits(60_000);
  const sent = through(codec.openEncoder(), message, random);
  const llr = cleanLlrs(sent, 8 * sent.length, 127).filter((_, at) => at !== 30_001);
  const decoded = textOf(through(codec.openDecoder(), llr, random));
  expect(decoded).toContain(textOf(message).slice(0, 14_900));
  expect(decoded).toContain(textOf(message).slice(19_000, -8));
});

test.for(["conv-k7:end=stream", "conv-k7:rate=3/4,end=stream"])(
  "%s keeps its last bits, wherever it was joined",
  (recipe) => {
    const codec = createCodec(recipe);
    const random = new Random(7);
    const message = Uint8Array.of(...random.bits(800), 0x80);
    const sent = through(codec.openEncoder(), message, random);
    // Whole bytes of whole periods would be a stream of their own, which ends in filler.
    for (const missed of [1, 2, 3, 4, 5, 6, 7, 9, 12]) {
      const llr = cleanLlrs(sent, 8 * sent.length).subarray(missed);
      expect(textOf(through(codec.openDecoder(), llr, random))).toContain(textOf(message).slice(100));
    }
  },
);
