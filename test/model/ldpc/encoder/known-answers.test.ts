import { expect, test } from "vitest";
import { fromHex, toHex } from "../../../../src/math/algebra/bits.ts";
import { resolveCode } from "../../../../src/registry/resolve.ts";
import { needData, readDataJson } from "../../../support/needs.ts";

test.for(["ccsds", "ft8", "ieee80211n", "ieee80216e"])(
  "encodes as other people's %s encoders do",
  (file, context) => {
    needData(context);
    const encoders = new Map();
    for (const { code, message, sent } of readDataJson("vectors", `${file}.json`)) {
      if (!encoders.has(code)) encoders.set(code, resolveCode(code).createEncoder());
      const codeword = new Uint8Array(sent.length / 2);
      encoders.get(code).encode(fromHex(message), codeword);
      expect(toHex(codeword), code).toBe(sent.toLowerCase());
    }
  },
);
