// The worker's tasks and the address, with no browser.

import fc from "fast-check";
import { expect, test } from "vitest";
import { addressOf, DEFAULTS, readAddress } from "../../playground/page/address.ts";
import { run as mend } from "../../playground/worker/mend.ts";
import { run as hear } from "../../playground/worker/recording.ts";
import { Random } from "../../src/math/random.ts";

test("any settings, and a small file, come back from the address", () => {
  const settings = fc.record(
    Object.fromEntries(Object.keys(DEFAULTS).map((key) => [key, fc.string({ unit: "grapheme" })])),
  );
  fc.assert(
    fc.property(settings, fc.uint8Array(), (given, bytes) => {
      const files = { [given.code]: bytes };
      const { hash } = new URL(addressOf(given, files), "http://127.0.0.1/");
      expect(readAddress(hash)).toEqual({ settings: { ...given }, files });
    }),
    { seed: 1, numRuns: 50 },
  );
});

test("a large file stays out of the address, and one that was cut is dropped", () => {
  const settings = { ...DEFAULTS, code: "h" };
  expect(addressOf(settings, { h: new Random(1).bits(8 * 20_000) })).toBe("#code=h");
  expect(readAddress(addressOf(settings, { h: new Random(1).bits(800) }).slice(0, -20))).toEqual({
    settings,
    files: {},
  });
});

test("a link file takes the tables that it names into the address, and no other file", () => {
  const [link, table] = [
    new TextEncoder().encode("stages:\n  - code: { code: h.alist }\n"),
    Uint8Array.of(1),
  ];
  const address = addressOf(
    { ...DEFAULTS, code: "mine.yaml" },
    { "mine.yaml": link, "h.alist": table, other: table },
  );
  expect(readAddress(address).files).toEqual({ "mine.yaml": link, "h.alist": table });
});

const MESSAGE = "Grüße from 🛰";
const textOf = ({ letters }) => letters.map(({ text }) => text).join("");

test.for([
  ["ccsds-tc128", "5", { iterates: true, readable: true }],
  ["ccsds-tc128", "7", { iterates: true, readable: true, decoder: "gallager-b" }],
  ["packet:code=ccsds-tc256", "5.5", { iterates: true, readable: true }],
  ["turbo:bits=128", "4", { iterates: true, readable: true }],
  ["rs:n=40,k=20", "7", { iterates: false, readable: true }],
  ["conv-k7:bits=50", "5", { iterates: false, readable: false }],
])("%s mends a message at %s dB", ([code, ebn0, { iterates, readable, decoder }]) => {
  const input = { code, files: {}, decoder, message: MESSAGE, seed: "1" };
  const { steps, ...mending } = mend({ ...input, ebn0 });
  expect(mending).toMatchObject({ outcome: "mended", iterates });
  expect([steps[0].wrongBits > 0, steps.at(-1).wrongBits, textOf(steps.at(-1))]).toEqual([true, 0, MESSAGE]);
  expect(textOf(mend({ ...input, ebn0: "20" }).steps[0]) === MESSAGE).toBe(readable);
  expect(mend({ ...input, ebn0: "-5", iterations: "3" }).outcome).toBe(readable ? "failed" : "undetected");
});

test("the example recording needs its code, and gives every beacon, identified or told", async () => {
  for (const link of [undefined, { code: "ax100-golay", files: {} }]) {
    const progress = [];
    const { links, packets } = await hear({ file: "example", format: "", link }, (heard) =>
      progress.push(heard.progress),
    );
    expect([links[0].code, packets.length]).toEqual(["ax100-golay", 6]);
    expect(Buffer.from(packets[5].payload).toString()).toBe("73, and see you next pass");
    expect(packets.every(({ corrected }) => corrected > 0)).toBe(true);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  }
});
