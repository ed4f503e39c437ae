import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sendingOrder } from "../../../src/codes/fountain/transfer/order.ts";
import { readPacket, writePacket } from "../../../src/codes/fountain/transfer/packet.ts";
import { FileReceiver } from "../../../src/codes/fountain/transfer/receiver.ts";
import { schemeOf } from "../../../src/codes/fountain/transfer/scheme.ts";
import { FileSender } from "../../../src/codes/fountain/transfer/sender.ts";
import { PacketSplitter } from "../../../src/codes/fountain/transfer/stream.ts";
import { createFountain } from "../../../src/index.ts";
import { Random } from "../../../src/math/random.ts";

const fileOf = (bytes, seed = 1) => Buffer.from(new Random(seed).bits(8 * bytes));
const packetsOf = (file, count, code = "raptor") => {
  const sender = new FileSender(file, schemeOf(code), 20, 1000);
  return Array.from({ length: count }, (_, number) => sender.packet(number));
};
const receiverOf = (packets, options = {}) => {
  const receiver = new FileReceiver({ maxBytes: 2 ** 20, ...options });
  for (const packet of packets) receiver.add(packet);
  return receiver;
};
/** gzip ends with the CRC-32 of its input, and then the length. */
const zlibCrc = (bytes) => gzipSync(bytes).subarray(-8).readUint32LE(0);
const resealed = (packet, change) => {
  const bytes = Buffer.from(packet);
  change(bytes);
  bytes.writeUint32BE(zlibCrc(bytes.subarray(0, -4)), bytes.length - 4);
  return bytes;
};

test("a packet is laid out as the manual says, and holds the library's symbol", () => {
  const file = fileOf(200);
  const packet = Buffer.from(packetsOf(file, 8)[7]);
  const id = createHash("sha256").update(file).digest("hex").slice(0, 16);
  expect(packet.subarray(0, 28).toString("hex")).toMatch(
    new RegExp(`^504601.{8}${id}00000000c8001403e800000007$`),
  );
  expect([...packet.subarray(28, 48)]).toEqual([
    ...createFountain("raptor:k=10,symbol-size=20").sender(file)(7),
  ]);
  expect(packet.readUint32BE(48)).toBe(zlibCrc(packet.subarray(0, 48)));
});

test("any file comes back from packets in any order, and never sooner than it said", () => {
  const holds = (code, length, symbolBytes, blockSymbols, seed) => {
    const file = fileOf(length, seed);
    const sender = new FileSender(file, schemeOf(code), symbolBytes, blockSymbols);
    const receiver = receiverOf([]);
    const random = new Random(seed, 1);
    for (let before = sender.blocks.symbols; before > 0; before = receiver.needed) {
      expect(() => receiver.finish()).toThrow(/too few/);
      receiver.add(sender.packet(random.word()));
      expect(receiver.needed).toBeGreaterThanOrEqual(before - 1);
    }
    expect(Buffer.concat(receiver.finish())).toEqual(file);
  };
  const codes = fc.constantFrom("raptor", "lt", "lt:systematic=yes");
  const sizes = [fc.nat(600), fc.integer({ min: 5, max: 70 }), fc.integer({ min: 1, max: 60 })];
  fc.assert(fc.property(codes, ...sizes, fc.nat(), holds), { seed: 1, numRuns: 40 });
});

test("a change to any byte of a packet, or to its length, makes it damaged", () => {
  const [packet] = packetsOf(fileOf(100), 1);
  for (const at of packet.keys()) {
    expect(readPacket(packet.map((byte, place) => (place === at ? byte ^ 0x10 : byte)))).toBe("damaged");
    expect(readPacket(packet.subarray(0, at))).toBe("damaged");
  }
});

test("the usual count of packets survives the loss of a fifth at random", () => {
  const sender = new FileSender(fileOf(8192), schemeOf("raptor"), 1, 2048);
  const random = new Random(1);
  const packets = Array.from({ length: sender.blocks.usualPackets }, (_, number) => sender.packet(number));
  for (let trial = 0; trial < 3; trial++)
    expect(receiverOf(packets.filter(() => random.uniform() >= 0.2)).needed).toBe(0);
});

test("the order of sending holds each packet once, wherever a run starts and ends", () => {
  const range = fc.tuple(fc.integer({ min: 1, max: 40 }), fc.nat(2 ** 32 - 200), fc.nat(200));
  fc.assert(
    fc.property(range, ([blocks, first, count]) => {
      const sent = [...sendingOrder(blocks, first, first + count)].sort((a, b) => a - b);
      expect(sent).toEqual(Array.from({ length: count }, (_, offset) => first + offset));
    }),
  );
});

test("no period of losses takes more from a block than chance would", () => {
  const rounds = 1000;
  for (const blocks of [2, 3, 4, 5, 6, 8, 10, 12, 16, 25, 64]) {
    const order = [...sendingOrder(blocks, 0, blocks * rounds)];
    for (let period = 2; period <= 130; period++) {
      const lost = new Uint16Array(period * blocks);
      for (const [place, number] of order.entries()) lost[(place % period) * blocks + (number % blocks)]++;
      // Chernoff's bound on a binomial count, at one chance in e^16.
      const [share, chance] = [Math.max(...lost) / rounds, 1 / period];
      const divergence =
        share * Math.log(share / chance) + (1 - share) * Math.log((1 - share) / (1 - chance));
      expect(rounds * divergence, `${blocks} blocks, period ${period}`).toBeLessThan(16);
    }
  }
});

test.for([1, 2, 5, 10])("the usual packets of %i blocks survive the periodic loss of a fifth", (blocks) => {
  const file = fileOf(500 * blocks);
  const sender = new FileSender(file, schemeOf("raptor"), 1, 500);
  const packets = [...sender.packets(0, sender.blocks.usualPackets)];
  for (const lost of [(at) => at % 5 === 0, (at) => [3, 7].includes(at % 10), (at) => at % 20 < 4])
    expect(Buffer.concat(receiverOf(packets.filter((_, at) => !lost(at))).finish())).toEqual(file);
});

test("a wrong symbol under a right checksum gives no file", () => {
  const packets = packetsOf(fileOf(400), 40).map((packet) =>
    resealed(packet, (bytes) => {
      bytes[30] ^= 1;
    }),
  );
  expect(() => receiverOf(packets).finish()).toThrow(/another hash/);
});

test("packets that cannot be used are refused by their cause", () => {
  const file = fileOf(400);
  const packets = packetsOf(file, 40);
  const { transfer, symbol } = readPacket(packets[0]);
  const claiming = (change) => [writePacket({ transfer: { ...transfer, ...change }, number: 0, symbol })];
  expect(() => receiverOf(claiming({ length: 2 ** 39 })).finish()).toThrow(/549755813888 bytes.*--max-size/);
  expect(() => receiverOf(claiming({ length: 2 ** 20, blockSymbols: 1 })).finish()).toThrow(
    /at least 5242[89] more/,
  );
  expect(() => receiverOf([resealed(packets[0], (bytes) => bytes.fill(2, 2, 3))]).finish()).toThrow(
    /other than version 1/,
  );
  const seeded = packetsOf(file, 40, "raptor:seed=2");
  expect(() => receiverOf(seeded).finish()).toThrow(/another code/);
  expect(Buffer.concat(receiverOf(seeded, { scheme: schemeOf("raptor:seed=2") }).finish())).toEqual(file);
  const both = [...packetsOf(fileOf(400, 2), 40), ...packets];
  expect(() => receiverOf(both).finish()).toThrow(/Choose one with --id/);
  expect(Buffer.concat(receiverOf(both, { id: transfer.id.slice(0, 6) }).finish())).toEqual(file);
});

test("a stream is followed through damage, however it is cut into chunks", () => {
  const packets = packetsOf(fileOf(400), 12).map((packet) => Buffer.from(packet));
  const stream = Buffer.concat([Buffer.from("PPF"), ...packets]).subarray(0, -5);
  stream.fill(0xff, 3 + 52 * 2 + 20, 3 + 52 * 2 + 22);
  stream.fill(0, 3 + 52 * 5, 3 + 52 * 7);
  const lost = [2, 5, 6, 11];
  const expected = [
    undefined,
    ...packets.map((packet, number) => (lost.includes(number) ? undefined : packet)),
  ];
  for (const size of [1, 7, 52, 1000]) {
    const splitter = new PacketSplitter();
    const found = [];
    for (let at = 0; at < stream.length; at += size)
      found.push(...splitter.push(stream.subarray(at, at + size), at + size >= stream.length));
    expect(found.map((packet) => packet && Buffer.from(packet))).toEqual(expected);
  }
});
