import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LdpcCode } from "../../../src/codes/ldpc/code.ts";
import { unpackBits } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { dataPath, needData, readDataJson } from "../../support/needs.ts";

test("published files give the figures in their index, and encode to words of H", (context) => {
  needData(context);
  for (const { file, options, n, m, ones, rank, k, girth, h_sha256 } of readDataJson("wild", "index.json")) {
    const keys = Object.entries(options).map(([key, value]) => `${key.replace("_", "-")}=${value}`);
    const code = resolveCode(keys.length > 0 ? `${file}:${keys}` : file, (path) =>
      readFileSync(dataPath("wild", path)),
    );
    expect(code.describe(), file).toMatchObject({ n, m, ones, rank, k, girth, sha256: h_sha256 });
    if (rank === null) {
      expect(() => code.createEncoder()).toThrow(/GF\(256\)/);
      continue;
    }
    const { matrix } = code.definition;
    const codeword = new Uint8Array(Math.ceil(n / 8));
    new LdpcCode(file, { matrix }).createEncoder().encode(new Random(1).bits(k), codeword);
    expect(codeword.some((byte) => byte !== 0) && matrix.accepts(unpackBits(codeword, n)), file).toBe(true);
  }
});
