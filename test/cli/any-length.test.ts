import { expect, test } from "vitest";
import { createCodec } from "../../src/index.ts";
import { toHex } from "../../src/math/algebra/bits.ts";
import { Random } from "../../src/math/random.ts";
import { parityforge } from "../support/cli.ts";

const CODE = "rs:n=40,k=32,length=any";

test("each line is sent as the code shortened to it sends it, and comes back through errors", () => {
  const messages = [1, 20, 32].map((bytes) => new Random(bytes).bits(8 * bytes));
  const words = messages.map((message) =>
    createCodec(`rs:n=40,k=32,shorten=${32 - message.length}`).encode(message),
  );
  const lines = (frames) => frames.map((frame) => `${toHex(frame)}\n`).join("");
  const run = (command, frames) => parityforge([command, CODE, "--format", "hex"], { input: lines(frames) });
  expect(run("encode", messages).stdout).toBe(lines(words));
  const damaged = words.map((word) => word.map((byte, at) => (at < 4 ? ~byte : byte)));
  expect(run("decode", damaged).stdout).toBe(lines(messages));
  expect(run("decode", [words[0], new Uint8Array(8)])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/:2: .* 8 bytes, where a codeword takes 9 to 40/),
  });
});

test("a file of any length comes back whole", () => {
  const file = new Random(1).bits(8 * 77);
  const { bytes } = parityforge(["encode", CODE], { input: file });
  expect(bytes.length).toBe(77 + 3 * 8);
  expect([...parityforge(["decode", CODE], { input: bytes }).bytes]).toEqual([...file]);
});

test("an erased page of flash is named, and with erased=ff it decodes as erased", () => {
  const input = new Uint8Array(262).fill(0xff).with(9, 0xef).with(260, 0xfe);
  expect(parityforge(["decode", "bch:n=2096,t=4"], { input }).stderr).toMatch(/erased=ff/);
  const { status, bytes } = parityforge(["decode", "bch:n=2096,t=4,erased=ff"], { input });
  expect([status, [...bytes]]).toEqual([0, Array(256).fill(0xff)]);
});
