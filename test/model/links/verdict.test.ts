// What a chain takes for a message.
import { expect, test } from "vitest";
import { createCodec, createReceiver } from "../../../src/index.ts";
import { toHex } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { framesOf, receiveAll, signsOf, streamOf } from "../../support/streams.ts";

const times = (count, make) => Array.from({ length: count }, make);

test("two codes together take no noise that the inner one refuses", () => {
  const [codec, random] = [
    createCodec("concat:outer=(bch:n=255,t=2),inner=(ccsds-tc512:shorten=1)"),
    new Random(1),
  ];
  expect(times(60, () => codec.decodeHard(random.bits(codec.sentBits))).filter(({ ok }) => ok)).toEqual([]);
});

test.each(["rs:n=32,k=24,m=8", "bch:n=256,t=2,m=9"])(
  "%s mends an inner decoder that stopped short",
  (outer) => {
    const options = { iterations: 2 };
    const [whole, inner, random] = [
      createCodec(`concat:outer=(${outer}),inner=ccsds-tc512`, options),
      createCodec("ccsds-tc512", options),
      new Random(2),
    ];
    const results = times(200, () => {
      const message = random.bits(whole.messageBits);
      const llr = whole.quantise(
        signsOf(whole.encode(message)).map((sign) => (2 * (sign + 0.7 * random.gaussian())) / 0.7 ** 2),
      );
      const decoded = whole.decode(llr);
      if (decoded.ok) expect(decoded.message).toEqual(message);
      return { innerOk: inner.decode(llr).ok, ok: decoded.ok };
    });
    const failed = results.filter(({ innerOk }) => !innerOk);
    expect(failed.length).toBeGreaterThan(40);
    expect(failed.filter(({ ok }) => ok).length).toBeGreaterThan(failed.length / 2);
  },
);

test.each([
  ["soft", (random) => 4 * random.gaussian()],
  ["hard", (random) => 3 - 6 * random.below(2)],
])("Viterbi's path refuses 99% of %s noise, with no CRC to help", (_, sample) => {
  const [codec, random] = [createCodec("packet:code=conv-k7,crc=0"), new Random(3)];
  const taken = times(1000, () => codec.decodeLlrs(times(codec.sentBits, () => sample(random)))).filter(
    ({ ok }) => ok,
  );
  expect(taken.length).toBeLessThanOrEqual(10);
});

test("and hardly any frame that it decoded rightly", () => {
  const [text, sigma] = ["packet:code=conv-k7,crc=0", 0.82];
  const [codec, frames] = [createCodec(text), framesOf(text, new Random(4), 500)];
  streamOf(frames, new Random(5), { sigma });
  const decoded = frames.map(({ samples, payload }) => ({
    payload,
    ...codec.decodeLlrs(samples.map((sample) => (2 * sample) / sigma ** 2)),
  }));
  const right = decoded.filter(({ message, payload }) => toHex(message) === toHex(payload));
  expect(right.length).toBeLessThan(450);
  expect(right.filter(({ ok }) => !ok).length).toBeLessThanOrEqual(2);
});

test.each([
  ["ccsds-rs", 0.3],
  ["bch:n=255,k=131", 0.5],
  ["ccsds-tc512", 0.05],
  ["golay:blocks=8", 0.35],
])("every packet of %s is found after loud noise, at a noise of %d", (code, sigma) => {
  const text = `packet:code=(${code})`;
  const frames = framesOf(text, new Random(6), 25);
  const found = receiveAll(createReceiver(text), streamOf(frames, new Random(7), { sigma, gapNoise: 1000 }));
  expect(found).toMatchObject(frames.map(({ payload, position }) => ({ payload, position })));
});

test.each(["conv-k7", "ccsds-rs-conv"])(
  "the preset ccsds is refused over %s, with the keys that give its bits",
  (code) => {
    expect(() => resolveCode(`packet:code=${code},preset=ccsds`)).toThrow(
      new RegExp(`ccsds-concatenated.*: packet:code=${code},interleave=no$`),
    );
  },
);
