import { expect, test } from "vitest";
import { solveInPieces } from "../../../src/codes/fountain/erasure/pieces.ts";
import { vectorSum } from "../../../src/codes/fountain/erasure/vector-sum.ts";
import { sourceReception } from "../../../src/codes/fountain/raptorq/block.ts";
import { raptorqGraph, raptorqShape } from "../../../src/codes/fountain/raptorq/shape.ts";
import {
  DEGREE_BOUNDS,
  RANDOM_WORDS,
  SYSTEMATIC_INDICES,
} from "../../../src/codes/fountain/raptorq/tables.ts";
import { FileReceiver } from "../../../src/codes/fountain/transfer/receiver.ts";
import { schemeOf } from "../../../src/codes/fountain/transfer/scheme.ts";
import { FileSender } from "../../../src/codes/fountain/transfer/sender.ts";
import { createCodec, createFountain } from "../../../src/index.ts";
import { numberLists } from "../../../src/input/text/number-lists.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveWithFiles } from "../../../src/registry/resolve.ts";
import { needData, readDataJson } from "../../support/needs.ts";
import { loadRaptorq } from "../../support/raptorq.ts";

const { Encoder, Decoder } = await loadRaptorq();
const same = (a, b) => Buffer.from(a).equals(b);

test("the tables are those of the RFC", (context) => {
  needData(context);
  const { degreeTable, V0, V1, V2, V3, systematic } = readDataJson("raptorq", "rfc6330.json");
  expect(numberLists(DEGREE_BOUNDS).flat()).toEqual(degreeTable);
  expect(numberLists(RANDOM_WORDS).flat()).toEqual([V0, V1, V2, V3].flat());
  expect(numberLists(SYSTEMATIC_INDICES)).toEqual(systematic);
});

// The peer numbers its repair packets from K' and the RFC from K, so the two are compared by position.
test.for([1, 9, 10, 11, 100, 257, 1000])(
  "k = %i: npm raptorq has our symbols, and each decodes the other's",
  (k) => {
    const message = new Random(k).bits(8 * 64 * k);
    const fountain = createFountain(`raptorq:k=${k},symbol-size=64`);
    const symbolAt = fountain.sender(message);
    const packets = Encoder.with_defaults(message, 64).encode(k + 3);
    expect(packets.every((packet, index) => same(packet.subarray(4), symbolAt(index)))).toBe(true);
    const [ours, theirs] = [fountain.erasureReceiver(), Decoder.with_defaults(BigInt(64 * k), 64)];
    let decoded = null;
    for (let index = k; index < packets.length; index++) {
      ours.add(index, packets[index].subarray(4));
      decoded ??= theirs.decode(Buffer.concat([packets[index].subarray(0, 4), symbolAt(index)]));
    }
    expect([same(ours.message(), message), same(decoded, message)]).toEqual([true, true]);
  },
);

test("k symbols of any kind are nearly always enough, and it never ends sooner than it said", () => {
  const spares = [0, 0, 0];
  for (let trial = 0; trial < 600; trial++) {
    const random = new Random(trial, 1);
    const [k, bytes] = [1 + random.below(40), 1 + random.below(9)];
    const fountain = createFountain(`raptorq:k=${k},symbol-size=${bytes}`);
    const message = random.bits(8 * k * bytes);
    const [symbolAt, receiver, seen] = [fountain.sender(message), fountain.erasureReceiver(), new Set()];
    for (let before = k; before > 0; before = receiver.needed) {
      const index = random.below(trial % 2 === 0 ? 3 * k + 5 : 2 ** 24);
      seen.add(index);
      expect(receiver.add(index, symbolAt(index))).toBeGreaterThanOrEqual(before - 1);
    }
    expect(same(receiver.message(), message)).toBe(true);
    spares[seen.size - k]++;
  }
  expect(spares[0] + spares[1]).toBe(600);
  expect(spares[1]).toBeGreaterThan(0);
  expect(spares[1]).toBeLessThanOrEqual(6);
});

test("vectors and plain words solve alike, in more than one piece", () => {
  const graph = raptorqGraph(raptorqShape(70));
  const symbols = Array.from(
    { length: 70 },
    (_, seed) => new Int32Array(new Random(seed).bits(8 * 52_004).buffer),
  );
  const solve = (vector) =>
    Array.from(solveInPieces(sourceReception(graph), symbols, vector), (piece) =>
      Buffer.from(piece.column(5).slice().buffer),
    );
  expect(vectorSum()).toBeDefined();
  const pieces = solve(vectorSum());
  expect(pieces.length).toBeGreaterThan(1);
  expect(Buffer.concat(pieces).equals(Buffer.concat(solve(null)))).toBe(true);
});

test("long symbols come back whole", () => {
  const fountain = createFountain("raptorq:k=70,symbol-size=52001");
  const message = new Random(1).bits(8 * fountain.messageBytes);
  const [symbolAt, receiver] = [fountain.sender(message), fountain.erasureReceiver()];
  for (let index = 5; receiver.needed > 0; index++) receiver.add(index, symbolAt(index));
  expect(same(receiver.message(), message)).toBe(true);
});

test("a frame survives lost symbols, and fails on a wrong one", () => {
  const codec = createCodec("raptorq:k=10,symbol-size=2,n=16");
  const message = new Random(1).bits(160);
  const sent = codec.encode(message);
  const llr = Int8Array.from({ length: 256 }, (_, bit) =>
    bit < 64 ? 0 : (sent[bit >> 3] << (bit & 7)) & 128 ? -9 : 9,
  );
  expect(codec.decode(llr)).toMatchObject({ ok: true, message });
  llr[100] *= -1;
  expect(codec.decode(llr).ok).toBe(false);
});

test("a file of several blocks comes back with no word of its code", () => {
  const file = Buffer.from(new Random(1).bits(8 * 3001));
  const sender = new FileSender(file, schemeOf("raptorq"), 10, 80);
  const receiver = new FileReceiver({ maxBytes: 2 ** 20 });
  for (let number = 100; receiver.needed !== 0; number++) receiver.add(sender.packet(number));
  expect([Buffer.concat(receiver.finish()), receiver.tally.accepted <= 305]).toEqual([file, true]);
});

test("its limits are the RFC's, and a file called raptorq is still a matrix", () => {
  expect(() => createFountain("raptorq:k=56404")).toThrow(/56403/);
  expect(() => createFountain("raptorq:k=1").sender(Uint8Array.of(1))(2 ** 24)).toThrow(/index/);
  expect(() => createFountain("raptorq:k=1").softReceiver()).toThrow(/whole symbols/);
  expect(resolveWithFiles("raptorq", { raptorq: "1 1 0\n0 1 1\n" }).family).toBe("ldpc");
});
