import { describe, expect, test } from "vitest";
import { createCodec, createReceiver, createSender } from "../../../src/index.ts";
import { LINK_FAMILY } from "../../../src/links/catalogue.ts";
import { fromHex, packBits, reverseEachByte, toHex, unpackBits } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { KNOWN_ANSWERS, linesOf, RECORDINGS, samplesOf } from "../../support/link-data.ts";
import { needData } from "../../support/needs.ts";
import { framesOf, receiveAll, signsOf, streamOf } from "../../support/streams.ts";

const LINKS = LINK_FAMILY.list()
  .map(({ code }) => code)
  .filter((code) => resolveCode(code).isLink);
const payloadsOf = (packets) => packets.map(({ payload }) => toHex(payload));

describe("other people's bits", () => {
  test.for(KNOWN_ANSWERS)("$link sends $answers", ({ link, answers }, context) => {
    needData(context);
    for (const line of linesOf(answers)) {
      const words = line.split(" ");
      const [sent, all, send] = [words.pop(), fromHex(words.join("")), createSender(link)];
      const size = Math.min(all.length, resolveCode(link).messageBits / 8);
      const frames = Array.from({ length: all.length / size }, (_, at) =>
        send(all.subarray(at * size, (at + 1) * size)),
      );
      expect(frames.map(toHex).join("")).toBe(sent);
    }
  });

  test.for([16, 32])("fx25 with %i bytes of parity sends Dire Wolf's blocks", (parity, context) => {
    needData(context);
    const sent = linesOf(`fx25/fx${parity}.hex`).map((payload) => {
      const levels = unpackBits(
        ...((bytes) => [bytes, 8 * bytes.length])(createSender(`fx25:parity=${parity}`)(fromHex(payload))),
      );
      return toHex(reverseEachByte(packBits(levels.map((level, at) => 1 ^ level ^ (levels[at - 1] ?? 0)))));
    });
    expect(sent.sort()).toEqual(
      linesOf(`fx25/kat_fx${parity}.txt`)
        .map((line) => line.replace(" ", ""))
        .sort(),
    );
  });

  test("ft8-message sends ft8_lib's CRC and parity", (context) => {
    needData(context);
    for (const line of linesOf("ft8/kat.txt")) {
      const [message, crc, parity] = line.split(" ");
      const sent = createCodec("ft8-message").encode(packBits([...message].map(Number)));
      expect(unpackBits(sent, 174).join("")).toBe(message + crc + parity);
    }
  });

  test("GomSpace's headers, and the long randomiser, are those on the air", () => {
    const start = (link, bytes, from, to) =>
      toHex(createSender(link)(new Uint8Array(bytes)).subarray(from, to));
    expect([38, 136].map((bytes) => start("ax100-golay", bytes, 0, 7))).toEqual([
      "930b51de3ef046",
      "930b51de88b0a8",
    ]);
    expect(start("u482c", 172, 0, 7)).toBe("c3aa665563a6cc");
    expect(start("ccsds-rs-frame:randomiser=long", 223, 4, 9)).toBe("1c71b91ba9");
  });

  test.for(RECORDINGS)(
    "$link hears the peer's payloads in $samples, inverted, faint and in pieces",
    (entry, context) => {
      needData(context);
      const [samples, random] = [
        Float32Array.from(samplesOf(entry.samples), (sample) => -1e-4 * sample),
        new Random(1),
      ];
      const [receive, found] = [createReceiver(entry.link), []];
      for (let at = 0, next = 0; at < samples.length; at = next) {
        next = at + random.below(2000);
        found.push(...receive(samples.subarray(at, next)));
      }
      expect(payloadsOf([...found, ...receive.finish()])).toEqual(
        expect.arrayContaining(linesOf(entry.payloads)),
      );
    },
  );
});

describe.each([...LINKS, "ccsds-concatenated:nrzm=yes,preamble=4,payload=40", "fx25:parity=64,preamble=8"])(
  "%s",
  (link) => {
    const { chain, messageBits } = resolveCode(link);
    const lengths = chain.lengthsAt(0).filter((bits) => bits <= messageBits);

    test("carries its shortest and longest payloads through noise and an offset, between loud noise", () => {
      const random = new Random(1);
      const frames = framesOf(
        link,
        random,
        5,
        (index) => lengths.at([0, -1][index] ?? random.below(lengths.length)) / 8,
      );
      const samples = streamOf(frames, random, { sigma: 0.2, gapNoise: 50, offset: 0.2, gain: -300 });
      expect(payloadsOf(receiveAll(createReceiver(link), samples))).toEqual(payloadsOf(frames));
    });

    test("hears nothing in noise, silence or a constant", () => {
      const random = new Random(2);
      const noise = Int8Array.from({ length: 30_000 }, () => Math.round(20 * random.gaussian()));
      for (const samples of [noise, new Int8Array(12_000), new Int8Array(12_000).fill(-32)])
        expect(receiveAll(createReceiver(link), samples)).toEqual([]);
    });
  },
);

test.each(["ax100-golay", "ax100-rs", "cc11xx", "usp", "fx25"])(
  "a header of %s that lies hides no packet",
  (link) => {
    const { chain, messageBits } = resolveCode(link);
    const [long, ...short] = framesOf(
      link,
      new Random(3),
      3,
      (index) => (index === 0 ? messageBits : chain.leastAt(0)) / 8,
    );
    const cut = long.signs.slice(0, 200);
    const found = receiveAll(createReceiver(link), [...cut, ...short[0].signs, ...short[1].signs]);
    expect(found).toMatchObject([
      { payload: short[0].payload, position: 200, corrected: 0 },
      { payload: short[1].payload, position: 200 + short[0].signs.length },
    ]);
  },
);

test("a packet says how many bits were corrected", () => {
  const [{ signs, payload }] = framesOf("ccsds-concatenated", new Random(4), 1);
  const samples = signs.map((sign, at) => (at % 100 === 99 ? sign : -sign));
  expect(receiveAll(createReceiver("ccsds-concatenated"), [0, ...samples])).toMatchObject([
    { payload, position: 1, inverted: true, corrected: 41 },
  ]);
});

test("u482c also hears frames with no randomiser or no code, and none with the convolutional flag", () => {
  const payload = new Random(5).bits(160);
  const heard = [0x400, 0x200, 0, 0x700].map((flags) => {
    const stages = [
      flags & 0x400 && '{ code: { code: "ccsds-rs:basis=conventional", fill: shorten-start } }',
      flags & 0x200 && "scrambler",
      `{ length: { bits: 8, add: ${flags & 0x400 ? 32 : 0}, flags: 0x${flags.toString(16)} } }`,
      "{ sync: c3aa6655 }",
    ];
    const files = { "own.yaml": `payload: 20\nstages: [${stages.filter(Boolean)}]` };
    return payloadsOf(
      receiveAll(createReceiver("u482c"), signsOf(createSender("own.yaml", { files })(payload))),
    );
  });
  expect(heard).toEqual([[toHex(payload)], [toHex(payload)], [toHex(payload)], []]);
});

test("a weak match just before a sync word does not slip a Reed-Solomon word", () => {
  const [{ signs, payload }] = framesOf("ccsds-rs-frame", new Random(6), 1);
  const decoy = signs.slice(0, 32).map((sign, at) => (at % 16 === 3 ? -sign : sign));
  expect(receiveAll(createReceiver("ccsds-rs-frame"), [...decoy, ...signs])).toMatchObject([
    { payload, position: 32 },
  ]);
});

test("the second pass mends frames that Viterbi and Reed-Solomon lose in one", () => {
  const link = "ccsds-concatenated:depth=4";
  const frames = framesOf(link, new Random(7), 8);
  const samples = streamOf(frames, new Random(8), { sigma: 0.87 });
  const [once, twice] = [{ decoder: "berlekamp-massey" }, {}].map((options) =>
    payloadsOf(receiveAll(createReceiver(link, options), samples)),
  );
  expect(payloadsOf(frames)).toEqual(expect.arrayContaining(twice));
  expect(twice.length).toBeGreaterThanOrEqual(once.length + 2);
});

test.each([
  ["ax100-golay", 224, /has 224 bytes, and ax100-golay carries 1 to 223 bytes/],
  ["usp", 100, /carries 48 or 223 bytes/],
  ["fx25", 235, /with its stuffed bits it is too long/],
])("%s refuses a payload of %i bytes", (link, bytes, cause) => {
  expect(() => createSender(link)(new Uint8Array(bytes).fill(0xff))).toThrow(cause);
});
