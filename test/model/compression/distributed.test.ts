import { expect, test } from "vitest";
import { askPair, askSensor } from "../../../src/compression/distributed/requests.ts";
import { createCodec, createSourceCodec } from "../../../src/index.ts";
import { toHex, unpackBits } from "../../../src/math/algebra/bits.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";
import { binaryEntropy } from "../../../src/math/numeric/probability.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { sumCounts } from "../../../src/simulation/counts.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";
import { nearReading } from "../../support/sensors.ts";

const SHORT = "syndrome:code=ccsds-tc128";
/** Its H has dependent rows, its message is not in front, and neither its rows nor its columns fill bytes. */
const AWKWARD = "syndrome:code=(gallager:n=102,j=3,k=6,seed=1),crc=16";

test("the streams never change", () => {
  const pinned = [SHORT, AWKWARD, "doped-lt:n=60"].map((text) => {
    const codec = createSourceCodec(text);
    return `${codec.codeId.toString(16)} ${toHex(codec.encode(new Random(1).bits(codec.messageBits)))}`;
  });
  expect(pinned).toEqual([
    "5f322ec3 2692120f9b8378ad89320308fa96d63dfd0c5d78",
    "597d8cb4 5c749aa7ef8560dde66242fa96d63dfd0c5d78",
    "7ca845d 5be0c2e0e1ba88dde09deaedcdc3f4ff25668a",
  ]);
});

test("a stream opens with the catalogue's CRC of the reading", () => {
  const reading = new TextEncoder().encode("123456789");
  const start = (crc) =>
    toHex(
      createSourceCodec(`doped-lt:n=72,crc=${crc}`)
        .encode(reading)
        .subarray(0, crc / 8),
    );
  // CRC-32/MPEG-2 and CRC-16/IBM-3740.
  expect([start(32), start(16)]).toEqual(["0376e6e7", "29b1"]);
});

test("a codeword of the LDPC code has a syndrome of zeros, and one wrong bit gives its column's weight", () => {
  const word = createCodec("wifi-648-1/2").encode(new Random(1).bits(324));
  const { encode } = createSourceCodec("syndrome:code=wifi-648-1/2");
  const stream = encode(word);
  expect(stream.subarray(4, 45)).toEqual(new Uint8Array(41));
  expect(stream.subarray(45)).toEqual(word.slice(0, 41).reverse());
  // The first 41 symbols are the sums of the groups, which hold each check once.
  word[0] ^= 0x80;
  const groups = unpackBits(encode(word).subarray(4), 41).reduce((sum, bit) => sum + bit);
  expect([groups > 0, groups <= 12, groups % 2]).toEqual([true, true, 0]);
});

test("doped-lt sends the repair symbols of the systematic LT code", () => {
  const reading = new Random(1).bits(40);
  const symbols = unpackBits(createCodec("lt:k=40,n=70,systematic=yes,degrees=omega").encode(reading), 70);
  const stream = unpackBits(
    createSourceCodec("doped-lt:n=40,degrees=omega,dope=4").encode(reading).subarray(4),
    40,
  );
  expect(stream.filter((_, index) => index % 4 !== 3)).toEqual(symbols.subarray(40));
});

test.each([SHORT, AWKWARD, "doped-lt:n=60"])(
  "%s gives both readings exactly, however alike and however shared",
  (text) => {
    const { encode, createServer, messageBits, codewordBytes } = createSourceCodec(text);
    const random = new Random(1);
    for (const [index, p] of [0, 0.02, 0.1, 0.5, 1].entries()) {
      const first = random.bits(messageBits);
      const second = nearReading(first, messageBits, random, () => p);
      const alone = askSensor(createServer(), second, encode(first));
      expect(alone.reading).toEqual(first);
      const pair = askPair(createServer(), encode(first), encode(second), [0.5, 0, 1, 0.3, 0.7][index]);
      expect(pair.readings).toEqual([first, second]);
      expect(pair.bytes[0] + pair.bytes[1]).toBe(codewordBytes + alone.bytes);
    }
  },
);

test.each([SHORT, "doped-lt:n=60"])(
  "%s needs fewer bytes with the search, which a 16-bit CRC turns off",
  (text) => {
    const [searched, plain] = [32, 16].map((crc) => {
      const { encode, createServer, messageBits } = createSourceCodec(`${text},crc=${crc}`);
      const random = new Random(1);
      return upTo(12).map(() => {
        const reading = random.bits(messageBits);
        const side = nearReading(reading, messageBits, random, () => 0.04);
        const answer = askSensor(createServer(), side, encode(reading));
        expect(answer.reading).toEqual(reading);
        return answer.bytes - crc / 8;
      });
    });
    const saved = plain.map((bytes, trial) => bytes - searched[trial]);
    expect(Math.min(...saved)).toBe(0);
    expect(saved.reduce((sum, bytes) => sum + bytes)).toBeGreaterThan(3);
  },
);

test("a damaged stream gives the true reading or none", () => {
  const { encode, createServer } = createSourceCodec(SHORT);
  const random = new Random(2);
  const outcomes = upTo(40).map((trial) => {
    const reading = random.bits(128);
    const stream = encode(reading);
    stream[trial % stream.length] ^= 1 << random.below(8);
    const found = askSensor(
      createServer(),
      nearReading(reading, 128, random, () => 0.03),
      stream,
    ).reading;
    expect(createServer().join(new Uint8Array(16), stream, new Uint8Array(0))).toBeUndefined();
    return found === undefined ? "none" : toHex(found) === toHex(reading);
  });
  expect(new Set(outcomes)).toEqual(new Set(["none", true]));
});

test("a reading that fits every symbol is still refused by the CRC", () => {
  const { encode, createServer } = createSourceCodec(SHORT);
  const codeword = createCodec("ccsds-tc128").encode(new Random(1).bits(64));
  expect(createServer().recover(new Uint8Array(16), encode(codeword).subarray(0, 12))).toEqual({
    reading: undefined,
    wanted: 13,
    iterations: 0,
  });
});

test("with the reading before as side information, the server learns which places of a word change", () => {
  const chances = [0, 0, 0, 0, 0, 0, 0.1, 0.4];
  const [plain, byPlace] = [1, 8].map((word) => {
    const { encode, createServer } = createSourceCodec(`syndrome:code=ccsds-tc256,word=${word}`);
    const [server, random] = [createServer(), new Random(1)];
    let [last, bytes] = [random.bits(256), 0];
    for (const _ of upTo(12)) {
      const reading = nearReading(last, 256, random, (bit) => chances[bit % 8]);
      const answer = askSensor(server, last, encode(reading));
      expect(answer.reading).toEqual(reading);
      [last, bytes] = [reading, bytes + answer.bytes - 4];
    }
    return { server, bytes };
  });
  for (const [place, chance] of byPlace.server.flipChances().entries())
    expect(Math.abs(chance - chances[place])).toBeLessThan(0.08);
  expect(byPlace.bytes).toBeLessThan(0.75 * plain.bytes);
  expect(byPlace.server.firstRequest()).toBeGreaterThan(4 + 4);
});

test("simulated rates lie between the Slepian-Wolf bound and a fifth of a bit more, and add up over shards", () => {
  const entropy = binaryEntropy(0.05);
  const point = (text) => simulatePoint(resolveCode(text), { channel: "bsc:p=0.05", frames: 8 });
  const alone = point("doped-lt:n=396");
  const pair = point("syndrome:code=ccsds-tc256,share=0.25");
  for (const excess of [
    alone.rate - 32 / 396 - entropy,
    pair.rate + pair.otherRate - 64 / 256 - 1 - entropy,
  ]) {
    expect(excess).toBeGreaterThan(0);
    expect(excess).toBeLessThan(0.25);
  }
  expect(pair.rate).toBeLessThan(pair.otherRate);
  expect([alone.frameErrors, pair.frameErrors, alone.otherRate]).toEqual([0, 0, 0]);
  expect(sumCounts([pair, pair])).toMatchObject({
    askedBits: 2 * pair.askedBits,
    otherBits: 2 * pair.otherBits,
  });
});

test("a long doped-lt reading costs no more a bit than a short one", () => {
  const { rate, frameErrors } = simulatePoint(resolveCode("doped-lt:n=1584"), {
    channel: "bsc",
    at: 0.11,
    frames: 4,
  });
  expect(frameErrors).toBe(0);
  expect(rate).toBeGreaterThan(binaryEntropy(0.11));
  expect(rate).toBeLessThan(0.7);
});

test("the channel's detector gains from a correlation with memory, and a cut stream fails openly", () => {
  const channel = "gilbert-elliott:good=0.001,bad=0.4,good-run=80,bad-run=16";
  const [blind, detector] = ["blind", "detector"].map((decoder) =>
    simulatePoint(resolveCode("syndrome:code=ccsds-tc256"), {
      channel,
      frames: 8,
      decoder: { decoder, iterations: 20 },
    }),
  );
  expect(detector.rate).toBeLessThan(blind.rate - 0.03);
  const cut = simulatePoint(resolveCode(`${SHORT},bytes=8`), { channel: "bsc:p=0.2", frames: 10 });
  expect([cut.detected, cut.undetected, cut.rate]).toEqual([10, 0, 0.5]);
});

test("bad input is named", () => {
  const server = createSourceCodec(`${SHORT},bytes=10`).createServer();
  for (const [work, cause] of [
    [() => createSourceCodec("ccsds-tc128"), /not a source code/],
    [() => createSourceCodec("syndrome:code=conv-k7"), /not a binary LDPC code/],
    [() => resolveCode(`packet:code=(${SHORT})`), /cannot go inside another code/],
    [() => resolveCode(`${SHORT},bytes=9,share=0.5`), /share or bytes/],
    [() => createCodec(SHORT, { bits: 4 }), /has no --bits/],
    [() => server.recover(new Uint8Array(15), new Uint8Array(5)), /has 15 bytes, and must have 16/],
    [() => server.recover(new Uint8Array(16), new Uint8Array(11)), /must have 0 to 10/],
    [() => server.join(new Uint8Array(16), new Uint8Array(10), new Uint8Array(0)), /whole streams/],
  ]) {
    expect(work).toThrow(cause);
  }
});
