import { describe, expect, test } from "vitest";
import { createCodec, createReceiver } from "../../../src/index.ts";
import { fromHex, toHex, unpackBits } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";

const PLAIN = "interleave=no,randomiser=none,sync=none";
const send = (code, payload) => toHex(createCodec(code).encode(payload));
const signs = (codec, payload) =>
  [...unpackBits(codec.encode(payload), codec.sentBits)].map((bit) => 1 - 2 * bit);

describe("the format", () => {
  // The check values of CRC-8/NRSC-5, CRC-16/IBM-3740 and CRC-32/MPEG-2 (Cook's catalogue).
  test.for([
    [8, "f7"],
    [16, "29b1"],
    [32, "0376e6e7"],
  ])("CRC-%i follows the payload", ([bits, check]) => {
    const packet = send(`packet:code=ccsds-tc256,payload=9,crc=${bits},${PLAIN}`, Buffer.from("123456789"));
    expect(packet).toMatch(new RegExp(`^313233343536373839${check}00`));
  });

  // The markers and first randomiser bits printed in CCSDS 131.0-B and 231.0-B.
  test.for([
    ["ccsds", "1acffc1dff480ec09a"],
    ["ccsds-ldpc", "034776c7272895b0ff480ec09a"],
    ["ccsds-tc", "034776c7272895b0ff399e5a68"],
  ])("the %s preset has its standard's marker and randomiser", ([preset, start]) => {
    expect(send(`packet:code=ccsds-tc128,crc=0,preset=${preset}`, new Uint8Array(8))).toMatch(
      new RegExp(`^${start}`),
    );
  });

  test("NRZ-M changes level on each 1", () => {
    const bits = (keys) =>
      unpackBits(fromHex(send(`packet:code=ft8${keys}`, new Uint8Array(9).fill(7))), 206);
    const levels = bits(",nrzm=yes");
    expect(levels.map((level, index) => level ^ (levels[index - 1] ?? 0))).toEqual(bits(""));
  });

  test("a recipe keeps its packet for ever", () => {
    expect(send("packet:code=ccsds-tc128", Buffer.from("hello!"))).toMatchInlineSnapshot(
      `"1acffc1d85ab2dfec2066503df3f00a4cce45598"`,
    );
    expect(createCodec("packet:code=ccsds-tc128").codeId).toMatchInlineSnapshot(`1305389841`);
  });

  test("the CRC catches a codeword that the code accepts", () => {
    const other = createCodec("ccsds-tc128").encode(fromHex("0123456789abcdef"));
    expect(createCodec(`packet:code=ccsds-tc128,${PLAIN}`).decodeHard(other).ok).toBe(false);
  });

  test("the interleaver spreads any burst of 32 bits at least 7 apart", () => {
    const [{ stride }, codeBits] = [resolveCode("packet:code=ccsds-tc512").describe(), 512];
    const gaps = Array.from({ length: 31 }, (_, index) => ((index + 1) * stride) % codeBits);
    expect(Math.min(...gaps.map((gap) => Math.min(gap, codeBits - gap)))).toBeGreaterThanOrEqual(7);
  });
});

describe("the receiver", () => {
  test.for([
    ["", 1e-4, 0.55],
    ["", -3000, 0.55],
    [",nrzm=yes", -1, 0.42],
    ["", 1, 0],
  ])("finds every packet%s at amplitude %d, noise %d", ([keys, amplitude, sigma]) => {
    const code = `packet:code=ccsds-tc512${keys}`;
    const codec = createCodec(code);
    const random = new Random(1);
    const [levels, sent] = [[], []];
    for (let count = 0; count < 12; count++) {
      levels.push(...new Array(count % 3 === 2 ? 0 : random.below(400)).fill(0));
      sent.push({ payload: random.bits(codec.messageBits), position: levels.length });
      levels.push(...signs(codec, sent[count].payload));
    }
    const samples = levels.map((level) => amplitude * (level + sigma * random.gaussian()));
    const receive = createReceiver(code);
    const found = [];
    while (samples.length > 0) found.push(...receive(samples.splice(0, random.below(300))));
    expect(found).toMatchObject(sent.map((packet) => ({ ...packet, inverted: amplitude < 0 })));
  });

  test("loses hardly more packets than a decoder that knows their place and scale", () => {
    const code = "packet:code=ccsds-tc512";
    const [codec, receive, random, sigma] = [createCodec(code), createReceiver(code), new Random(2), 0.79];
    let [told, blind] = [0, 0];
    for (let count = 0; count < 1000; count++) {
      const samples = signs(codec, random.bits(codec.messageBits)).map(
        (sign) => sign + sigma * random.gaussian(),
      );
      told += Number(!codec.decodeLlrs(samples.map((sample) => (2 * sample) / sigma ** 2)).ok);
      blind += 1 - receive(samples).length;
    }
    expect(told).toBeGreaterThan(30);
    expect(blind).toBeLessThan(1.25 * told);
  });

  test("hears nothing in noise", () => {
    const random = new Random(3);
    expect(
      createReceiver("packet:code=ccsds-tc128")(Array.from({ length: 100_000 }, () => random.gaussian())),
    ).toEqual([]);
  });
});
