import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ContainerWriter } from "../../../src/compression/compress/container.ts";
import { passBlock } from "../../../src/compression/compress/doping.kernel.ts";
import { createDopingCoder, modelEngine } from "../../../src/compression/compress/planes.ts";
import { SpareReader, SpareWriter } from "../../../src/compression/compress/spare.ts";
import { compress, decompress, InputError } from "../../../src/index.ts";
import { decompressor, runStage } from "../../../src/library/compression.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";
import { binaryEntropy } from "../../../src/math/numeric/probability.ts";
import { Random } from "../../../src/math/random.ts";
import { packagePath } from "../../../targets/package-root.ts";
import { dataPath, needData } from "../../support/needs.ts";
import { afterLoss, madeUpText, packetsOf } from "../../support/texts.ts";

const expectSame = (actual, expected) => expect(Buffer.compare(actual, expected)).toBe(0);
const inBlocks = (data, bytes) => Buffer.from(runStage(new ContainerWriter(modelEngine, bytes), data));

test.each([0.03, 0.15, 0.3])("doping sends bits with p = %f in little more than their information", (p) => {
  const count = 4096;
  const random = new Random(1);
  const bits = new Uint8Array(count).map(() => Number(random.uniform() < p));
  const information = bits.reduce((sum, bit) => sum - Math.log2(bit ? p : 1 - p), 0);
  const bytes = new Uint8Array(count);
  const [sent, read] = [true, false].map((writing) => {
    const coder = createDopingCoder();
    const tape = { bytes, writing, at: 0, end: 8 * count };
    if (writing) coder.bits.set(bits);
    coder.plane.channel.fill(Math.round(8 * Math.log((1 - p) / p)), 0, count);
    passBlock(coder, tape, count, Math.round(count * binaryEntropy(p)));
    expect(coder.bits).toEqual(bits);
    return tape.at;
  });
  expect(read).toBe(sent);
  expect(sent).toBeLessThan(information + 0.05 * count);
});

test("the bibliography of the Calgary corpus takes fewer bytes than bzip2 -9 gives it", (context) => {
  needData(context);
  expect(compress(readFileSync(dataPath("corpus", "bib"))).length).toBeLessThan(27_467);
});

const words = (text, count) => Buffer.from(text.repeat(count));

test.each([
  ["nothing", Buffer.alloc(0), 11],
  ["one byte", Buffer.of(0), 22],
  ["equal bytes", Buffer.alloc(300_000, 255), 50],
  ["two bytes in turn", words("ab", 50_000), 60],
  ["every byte in turn", Buffer.from(upTo(20_000)), 600],
  ["random bytes", Buffer.from(new Random(1).bits(800_000)), 100_021],
  [
    "UTF-8",
    words("Ελληνικά, русский, 中文, العربية, हिन्दी 🙂 and a few more plain words of text here. ", 50),
    400,
  ],
  ["CRLF", words("A line\r\nand a bare one\nand a return\r", 100), 200],
  [
    "the preprocessor's escapes",
    Buffer.concat([madeUpText(3000), words("\x01 a\x02\x03\x02\x02( \x01", 20)]),
    1500,
  ],
  ["text that preprocessing would swell", words("(Ab (Cd ", 500), 100],
])("%s comes back exactly", (_, data, most) => {
  const file = compress(data);
  expect(file.length).toBeLessThanOrEqual(most);
  expectSame(decompress(file), data);
});

test("any bytes come back, in blocks of any size, from chunks of any size", () => {
  const data = fc.constantFrom(1, 4, 40).chain((max) => fc.uint8Array({ max, maxLength: 1500, size: "max" }));
  fc.assert(
    fc.property(
      data,
      fc.integer({ min: 200, max: 2000 }),
      fc.integer({ min: 1, max: 50 }),
      (bytes, block, chunk) => {
        const file = inBlocks(bytes, block);
        const stage = decompressor(modelEngine);
        const pieces = upTo(Math.ceil(file.length / chunk)).flatMap((index) => [
          ...stage.push(file.subarray(index * chunk, (index + 1) * chunk)),
        ]);
        expectSame(
          Buffer.concat([...pieces, ...stage.finish()].filter((piece) => typeof piece !== "number")),
          bytes,
        );
      },
    ),
    { seed: 1, numRuns: 15 },
  );
});

test("files of version 1 keep opening", () => {
  const sample = (name) => decompress(readFileSync(packagePath("test", "samples", name)));
  const random = new Random(2);
  const sparse = new Uint8Array(40_000).map(() => (random.below(16) === 0 ? random.below(256) : 0));
  expectSame(sample("compressed-1.pz"), Buffer.concat([madeUpText(40_000), sparse, random.bits(800)]));
  expectSame(sample("compressed-spare-1.pz"), madeUpText(1000));
});

test("a stored block is laid out as the manual says, with zip's CRC", () => {
  const word = (value) => value.toString(16).padStart(8, "0");
  const start = "89505a01" + "000002" + "000002" + "6869";
  const expected = `${start}${word(crc32(Buffer.from(start, "hex")))}000000${word(crc32("hi"))}`;
  expect(Buffer.from(compress(Buffer.from("hi"))).toString("hex")).toBe(expected);
});

test("every cut, every changed byte, and a lost, repeated or added block is refused", () => {
  const file = inBlocks(words("ab", 300), 200);
  for (const at of upTo(file.length)) {
    expect(() => decompress(file.subarray(0, at))).toThrow(/cut short/);
    expect(() => decompress(file.with(at, file[at] ^ (1 << (at % 8))))).toThrow(InputError);
  }
  const blockBytes = (file.length - 11) / 3;
  const [head, end] = [file.subarray(0, 4), file.subarray(-7)];
  const block = (index) => file.subarray(4 + index * blockBytes, 4 + (index + 1) * blockBytes);
  const joined = (...indexes) => Buffer.concat([head, ...indexes.map(block), end]);
  expect(decompress(joined(0, 1, 2))).toHaveLength(600);
  expect(() => decompress(joined(0, 0, 2))).toThrow(/fails its checksum/);
  expect(() => decompress(joined(0, 1))).toThrow(/checksum of the original/);
  expect(() => decompress(Buffer.concat([file, file]))).toThrow(/something else follows/);
  expect(() => decompress(file.with(3, 2))).toThrow(/version 2/);
  expect(() => decompress(Buffer.from("89505a01400001", "hex"))).toThrow(/over the limit of 4194304/);
  expect(() => decompress(file, { maxBytes: 599 })).toThrow(/more than 599 bytes/);
  expect(() => decompress("text")).toThrow(/Uint8Array/);
});

test("forged blocks with a good checksum are refused, or give the true bytes", () => {
  const random = new Random(1);
  const causes = new Set();
  for (const data of [madeUpText(700), new Uint8Array(1500).map(() => Number(random.below(12) === 0))]) {
    const file = Buffer.from(compress(data));
    for (const trial of upTo(64)) {
      const forged = Buffer.from(file);
      const body = forged.subarray(10, -11);
      if (trial % 8 === 0) body.set(random.bits(8 * body.length));
      else if (trial % 8 === 1) forged.writeUIntBE(body.length + random.below(3000), 4, 3);
      else body[random.below(trial % 2 ? 8 : body.length)] ^= 1 << random.below(8);
      forged.writeUInt32BE(crc32(forged.subarray(0, -11)), forged.length - 11);
      try {
        expectSame(decompress(forged), data);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        causes.add(/cannot be decoded|checksum of the original/.exec(error.message)?.[0]);
      }
    }
  }
  expect(causes).toEqual(new Set(["cannot be decoded", "checksum of the original"]));
});

test.each([5, 30, 80])(
  "a file with %i percent spare survives that loss, the first packets included",
  (spare) => {
    const data = new Random(spare).bits(160_000);
    const packets = packetsOf(compress(data, { spare }));
    for (const seed of upTo(3))
      expectSame(decompress(Buffer.concat(afterLoss(packets, spare, new Random(seed)))), data);
    const whole = Buffer.concat(packets);
    expectSame(decompress(whole.subarray(Math.floor((whole.length * spare) / 100))), data);
    expect(() => decompress(Buffer.concat(packets.slice(-10)))).toThrow(
      /too many packets are lost: at least \d+ more/,
    );
  },
);

test("a long file's parts may arrive out of order, but none may be missing or foreign", () => {
  const protect = (data) => packetsOf(runStage(new SpareWriter(10, 64), data));
  const read = (packets) => runStage(new SpareReader(), Buffer.concat(packets));
  const data = new Random(1).bits(8 * 270_000);
  const packets = protect(data);
  expectSame(
    read(afterLoss(packets, 10, new Random(1)).sort((a, b) => a[19] - b[19] || a[18] - b[18])),
    data,
  );
  const lastPart = packets.filter((packet) => packet[17] === 0);
  expect(lastPart.length).toBeGreaterThan(200);
  expect(() => read(lastPart)).toThrow(/none of part 1 came/);
  expect(() => read([...protect(Buffer.of(1)), ...protect(Buffer.of(2))])).toThrow(/more than one file/);
  expect(() => decompress(readFileSync(packagePath("test", "samples", "fountain-1.bin")))).toThrow(
    /fountain receive/,
  );
  expect(() => compress(data, { packetSize: 100 })).toThrow(/only with spare/);
  expect(() => compress(data, { spare: 100 })).toThrow(/0 to 90/);
});
