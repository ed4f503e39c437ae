import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createReceiver, createSender } from "../../../src/index.ts";
import { unlessRefused } from "../../../src/input/errors.ts";
import { linkSchema } from "../../../src/links/file.ts";
import { fromHex, toHex } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveWithFiles } from "../../../src/registry/resolve.ts";
import { packagePath } from "../../../targets/package-root.ts";
import { linesOf, linkFile, samplesOf } from "../../support/link-data.ts";
import { needData } from "../../support/needs.ts";
import { OWN_LINKS } from "../../support/own-links.ts";
import { receiveAll, signsOf, streamOf } from "../../support/streams.ts";

const resolve = (text) => resolveWithFiles("own.yaml", { "own.yaml": text });

test("Wenet v2, from a file, sends its known answers and hears its recording", (context) => {
  needData(context);
  const files = {
    "radio/wenet.yaml": readFileSync(packagePath("test", "samples", "wenet-1.yaml")),
    "radio/H_2064_516_sparse.alist": linkFile("wenet/H_2064_516_sparse.alist"),
    "radio/scrambler.hex": linkFile("wenet/scrambler.hex"),
  };
  for (const [payload, sent] of linesOf("wenet/kat_v2.txt").map((line) => line.split(" ")))
    expect(toHex(createSender("radio/wenet.yaml", { files })(fromHex(payload)))).toBe(sent);
  const found = receiveAll(createReceiver("radio/wenet.yaml", { files }), samplesOf("wenet/v2.i8"));
  expect(found.map(({ payload }) => toHex(payload))).toEqual(expect.arrayContaining(linesOf("wenet/v2.hex")));
});

test.each(Object.keys(OWN_LINKS))("%s carries every length through noise", (name) => {
  const [random, options] = [new Random(1), { files: OWN_LINKS }];
  const send = createSender(name, options);
  const frames = resolveWithFiles(name, OWN_LINKS)
    .chain.lengthsAt(0)
    .map((bits) => {
      const payload = random.bits(bits);
      return { payload, signs: signsOf(send(payload)) };
    });
  const found = receiveAll(
    createReceiver(name, options),
    streamOf(frames, random, { sigma: 0.2, gap: 40, gain: -7 }),
  );
  expect(found.map(({ payload }) => payload)).toEqual(frames.map(({ payload }) => payload));
});

// The check values of Cook's catalogue, for 123456789.
test.each([
  ["{ bits: 16, reflect: yes, xor: 0xffff }", "6e90"],
  ["{ bits: 32, reflect: yes, xor: 0xffffffff }", "2639f4cb"],
  ["{ bits: 32, polynomial: 0x1edc6f41, reflect: yes, xor: 0xffffffff, order: big }", "e3069283"],
  ["{ bits: 24, polynomial: 0x864cfb, start: 0xb704ce }", "21cf02"],
  ["{ bits: 16, polynomial: 0x1021, start: 0xb2aa, reflect: yes }", "d063"],
  ["{ bits: 7, polynomial: 0x09, start: 0 }", "ea"],
])("the CRC %s is %s", (keys, check) => {
  const files = { "own.yaml": `payload: 9\nstages: [crc: ${keys}, sync: 1acffc1d]` };
  expect(toHex(createSender("own.yaml", { files })(Buffer.from("123456789"))).slice(26)).toBe(check);
});

test("a file as Windows saves it is the same link", () => {
  const text = OWN_LINKS["blocks.yaml"];
  const saved = Buffer.from(
    `\ufeff# Ours\r\n${text.replaceAll("\n", "  \r\n").replace("1-48", "1\u201348")}`,
    "utf16le",
  );
  expect(resolve(saved).id).toBe(resolve(text).id);
});

test.each([
  [
    "payload: 8\nstages:\n  - crc\n  - scrambeler",
    /own.yaml:4: scrambeler: there is no such stage. Did you mean "scrambler"/,
  ],
  ["payload: 8\nstages:\n  - crc: { bit: 16 }", /own.yaml:3: crc: unknown key bit.*"bits"/],
  ["payload: 8\nstages:\n  - crc:\n    bits: 16", /own.yaml:4: crc: bits stands beside the stage's name/],
  [
    "payload: 8\nstages:\n  - crc\n  - code: ccsds-tc128",
    /own.yaml:4: code: 80 bits reach it, and a message of ccsds-tc128 has 64/,
  ],
  ["payload: 8\nstages:\n  - code: nothing", /own.yaml:3: code: unknown code "nothing"/],
  ["payload: 8\nstages:\n  - code: { code: rs:n=16,k=8 }", /own.yaml:3: code: k=8 has no value.*quotes/],
  [
    "payload: 1-9\nstages:\n  - crc\n  - sync: 1acffc1d",
    /own.yaml:4: sync: .*nothing tells a receiver which/,
  ],
  [
    "payload: 1-300\nstages:\n  - length: none\n  - sync: 1acffc1d",
    /own.yaml:3: length: it would have to hold 300, and 8 bits hold at most 255/,
  ],
  [
    "payload: 1-9\nstages:\n  - length\n  - interleaver: { columns: 8 }\n  - sync: 1acffc1d",
    /own.yaml:4: interleaver: .*Put the length stage after it/,
  ],
  ["payload: 1-8\nstages:\n  - pad: { to: 64 }\n  - sync: 1acffc1d", /own.yaml:3: pad: .*length is lost/],
  ["payload: 8\nstages:\n  - sync: 1acffc1d\n  - length", /own.yaml:4: length: it must come before the sync/],
  ["payload: 8\nstages:\n  - nrzi", /own.yaml:3: nrzi: .*need a sync stage/],
  ["version: 2\npayload: 8\nstages: [crc]", /own.yaml:1: version: this release reads version 1/],
  ["stages: [crc]", /give the payload's length/],
  ["payload: 9-1\nstages: [crc]", /own.yaml:1: payload: expected a rising range/],
  ["name: radio\ncode: ft8", /file for the command `link`/],
  ["", /expected keys and values/],
])("%j is refused", (text, cause) => {
  expect(() => resolve(text)).toThrow(cause);
});

test("the shipped schema is that of today's stages", () => {
  expect(JSON.parse(readFileSync(packagePath("docs", "link.schema.json"), "utf8"))).toEqual(linkSchema());
});

test("any order of line codes, sync word and preamble is refused, or hears every frame", () => {
  const random = new Random(1);
  const outcomes = { refused: 0, heard: 0 };
  const choices = ["nrzi", "self-sync", "self-sync: { restart: yes }", "preamble: 8", "scrambler"];
  for (const framing of ["sync: 2dd4", "sync: 1acffc1d", "hdlc"]) {
    for (let trial = 0; trial < 24; trial++) {
      const stages = [framing];
      for (const stage of choices)
        if (random.below(5) < 2) stages.splice(random.below(stages.length + 1), 0, stage);
      const options = { files: { "own.yaml": `payload: 20\nstages:\n- crc\n- ${stages.join("\n- ")}\n` } };
      const send = unlessRefused(() => createSender("own.yaml", options));
      outcomes[send === undefined ? "refused" : "heard"]++;
      if (send === undefined) continue;
      const payloads = Array.from({ length: 12 }, () => random.bits(160));
      const samples = payloads.flatMap((payload) => Array.from(signsOf(send(payload))));
      const found = receiveAll(createReceiver("own.yaml", options), samples);
      expect(
        found.map(({ payload }) => toHex(payload)),
        stages.join(", "),
      ).toEqual(payloads.map((payload) => toHex(payload)));
    }
  }
  expect(Math.min(outcomes.refused, outcomes.heard)).toBeGreaterThan(15);
});

test("a polynomial with no 0x is refused, since it may be hex", () => {
  const link = (polynomial) => `payload: 4\nstages:\n- crc: { polynomial: ${polynomial} }\n`;
  expect(() => resolve(link("8005"))).toThrow(/own.yaml:3.*with 0x in front/);
  expect(resolve(link("0x8005")).sentBits).toBe(48);
});
