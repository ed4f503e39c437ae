import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createCodec } from "../../src/index.ts";
import { unpackBits } from "../../src/math/algebra/bits.ts";
import { Random } from "../../src/math/random.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { packagePath } from "../../targets/package-root.ts";
import { scratch } from "../support/cli.ts";
import { needTool } from "../support/needs.ts";

test("Reed-Solomon words are libfec's", (context) => {
  needTool(context, "/usr/include/fec.h", "libfec-dev");
  const peer = join(scratch(context), "peer");
  execFileSync("cc", [packagePath("test/support/libfec/reed-solomon.c"), "-lfec", "-lm", "-o", peer]);
  const cases = [
    ["rs:n=255,k=223", [8, 0x11d, 1, 1, 32, 0]],
    ["rs:n=204,k=188,first=0", [8, 0x11d, 0, 1, 16, 51]],
    ["rs:n=15,k=9,step=2", [4, 0x13, 1, 2, 6, 0]],
    ["rs:n=63,k=50,shorten=7", [6, 0x43, 1, 1, 13, 7]],
    ["ccsds-rs:basis=conventional,e=8", [8, 0x187, 120, 11, 16, 0]],
    ["ccsds-rs", [0]],
    ["ccsds-rs:depth=5,shorten=23", [23]],
    ["ccsds-rs:depth=8", [0]],
  ];
  for (const [recipe, keys] of cases) {
    const codec = createCodec(recipe);
    const { symbolBits, depth } = resolveCode(recipe).describe();
    const lanes = (bytes, bits) => {
      const text = unpackBits(bytes, bits).join("");
      const symbols = text
        .match(new RegExp(`.{${symbolBits}}`, "g"))
        .map((symbol) => Number.parseInt(symbol, 2));
      return Array.from({ length: depth }, (_, lane) =>
        symbols.filter((_, at) => at % depth === lane),
      ).flat();
    };
    const message = new Random(1).bits(codec.messageBits);
    const theirs = execFileSync(peer, keys.map(String), {
      input: Buffer.from(lanes(message, codec.messageBits)),
    });
    expect(lanes(codec.encode(message), codec.sentBits), recipe).toEqual([...theirs]);
  }
});
