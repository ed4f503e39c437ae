import { expect, test } from "vitest";
import { findMessagePositions } from "../../../src/codes/ldpc/encoder/positions.ts";
import { STANDARDS } from "../../../src/codes/ldpc/standards/catalogue.ts";
import { fromHex, packBits, toHex, unpackBits } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { needData, readDataJson } from "../../support/needs.ts";

function encode(code, message) {
  const codeword = new Uint8Array(Math.ceil(code.sentBits / 8));
  code.createEncoder().encode(message, codeword);
  return codeword;
}

const sendBits = (text, bits) => {
  const code = resolveCode(text);
  return [...unpackBits(encode(code, packBits(bits)), code.sentBits)];
};
const randomBits = (count) => [...unpackBits(new Random(count).bits(count), count)];
const zeros = (count) => new Array(count).fill(0);

test.for(["ccsds", "ieee80211n", "ieee80216e", "nr5g", "dvbs2", "ft8"])(
  "%s has the published matrices",
  (file, context) => {
    needData(context);
    for (const { name, n, m, k, sent_bits, h_sha256 } of readDataJson("standards", `${file}.json`).codes) {
      const code = resolveCode(name);
      const { matrix } = code.definition;
      const { listing } = STANDARDS.find((maker) => maker.listing.code === name);
      const messageBits = name === "ccsds-c2" ? 7154 : k;
      expect([matrix.n, matrix.m, matrix.sha256()], name).toEqual([n, m, h_sha256]);
      expect([code.messageBits, code.sentBits], name).toEqual([messageBits, sent_bits]);
      expect([listing.messageBits, listing.sentBits], name).toEqual([messageBits, sent_bits]);
    }
  },
);

test.for(["ccsds", "ccsds_c2", "ieee80211n", "ieee80216e", "nr5g", "dvbs2", "ft8"])(
  "%s gives other implementations' codewords",
  (file, context) => {
    needData(context);
    for (const { code, message, sent } of readDataJson("vectors", `${file}.json`)) {
      expect(toHex(encode(resolveCode(code), fromHex(message))), code).toBe(sent.toLowerCase());
    }
  },
);

test("C2 has rank 1020, and its frame is the subcode less 18 zeros, with two more at the end", () => {
  expect(resolveCode("ccsds-c2").describe()).toMatchObject({ rank: 1020, k: 7156, girth: 6 });
  expect(resolveCode("ccsds-c2-full").messageBits).toBe(7156);
  const message = randomBits(7136);
  const whole = sendBits("ccsds-c2", [...zeros(18), ...message]);
  expect(sendBits("ccsds-c2-8160", message)).toEqual([...whole.slice(18), 0, 0]);
});

test("each first row of C2's generator ends both its circulants with 0, as the standard builds it", () => {
  const code = resolveCode("ccsds-c2");
  const encoder = code.createEncoder();
  const codeword = new Uint8Array(1022);
  for (let block = 0; block < 14; block++) {
    encoder.encode(packBits(zeros(7154).fill(1, 511 * block, 511 * block + 1)), codeword);
    const bits = unpackBits(codeword, 8176);
    expect([bits[7664], bits[8175]]).toEqual([0, 0]);
  }
});

test("Gallager's cyclic code has 127 message bits, and its words stay words when rotated", () => {
  const { matrix } = resolveCode("gallager-cyclic").definition;
  expect([...findMessagePositions(matrix)]).toEqual([...zeros(127).keys()]);
  const word = sendBits("gallager-cyclic", randomBits(127));
  expect(matrix.accepts([...word.slice(5), ...word.slice(0, 5)])).toBe(true);
});

test.for([
  ["bg1", 22, 66, [0, 17, 33, 56]],
  ["bg2", 10, 50, [0, 13, 25, 43]],
])("5G rate matching on %s follows the steps of TS 38.212, 5.4.2", ([graph, blocks, length, starts]) => {
  const [z, filler] = [12, 20];
  const message = randomBits(blocks * z - filler);
  const buffer = sendBits(`nr-${graph}-z${z}`, [...message, ...zeros(filler)]);
  buffer.fill(null, message.length - 2 * z, (blocks - 2) * z);
  for (const [rv, e, qm, ncb] of [
    [0, 300, 2, length * z],
    [1, 420, 6, length * z],
    [2, 1600, 4, length * z],
    [3, 400, 8, 431],
  ]) {
    const selected = [];
    for (let j = Math.floor((starts[rv] * ncb) / (length * z)) * z; selected.length < e; j++) {
      if (buffer[j % ncb] !== null) selected.push(buffer[j % ncb]);
    }
    const sent = [];
    for (let j = 0; j < e / qm; j++)
      for (let i = 0; i < qm; i++) sent[i + j * qm] = selected[(i * e) / qm + j];
    expect(
      sendBits(`nr-${graph}-z${z}:filler=${filler},rv=${rv},e=${e},qm=${qm},ncb=${ncb}`, message),
    ).toEqual(sent);
  }
});

test("shortening drops known zeros, and puncturing drops the last parity bits or the columns named", () => {
  const message = randomBits(50);
  const whole = sendBits("ccsds-tc128", [...message, ...zeros(14)]);
  expect(sendBits("ccsds-tc128:shorten=14,puncture=9", message)).toEqual([
    ...message,
    ...whole.slice(64, 119),
  ]);
  const front = sendBits("ccsds-tc128", [...zeros(14), ...message]);
  expect(sendBits("ccsds-tc128:shorten=0-13,puncture=14-15+127", message)).toEqual(front.slice(16, 127));
  expect(() => resolveCode("ccsds-tc128:shorten=64").messageBits).toThrow(/must leave a message bit/);
  expect(() => resolveCode("ccsds-tc128:puncture=65").sentBits).toThrow(/more than the 64 parity bits/);
});
