import { expect, test } from "vitest";
import { unpackBits } from "../../src/math/algebra/bits.ts";
import { Random } from "../../src/math/random.ts";
import { parityforge } from "../support/cli.ts";

const textOf = (bytes) => unpackBits(bytes, 8 * bytes.length).join("");

test("the commands carry a stream, as bytes and as text", () => {
  const code = "ccsds-conv:end=stream";
  const message = new Random(6).bits(9000 * 8);
  const sent = parityforge(["encode", code], { input: message }).bytes;
  expect([...parityforge(["decode", code], { input: sent }).bytes]).toEqual([...message]);
  const joined = `${textOf(sent).slice(1, 4000)}\n`;
  expect(parityforge(["decode", code, "--format", "bits"], { input: joined }).stdout).toContain(
    textOf(message).slice(8, 1990),
  );
});
