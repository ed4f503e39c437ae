import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createCodec } from "../../src/index.ts";
import { unpackBits } from "../../src/math/algebra/bits.ts";
import { Random } from "../../src/math/random.ts";
import { parityforge, scratch } from "../support/cli.ts";

test("decode --early writes an estimate of each frame", (context) => {
  const recipe = "icg:bits=64,checks=16";
  const messages = new Random(1).bits(128);
  const early = join(scratch(context), "early.txt");
  const { bytes } = parityforge(["decode", recipe, "--early", early], {
    input: createCodec(recipe).encodeBatch(messages),
  });
  expect([...bytes]).toEqual([...messages]);
  expect(readFileSync(early, "utf8")).toBe(unpackBits(messages, 128).join("").replace(/.{64}/g, "$&\n"));
});
