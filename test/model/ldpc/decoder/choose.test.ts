import { expect, test } from "vitest";
import { MESSAGE_PASSING } from "../../../../src/codes/ldpc/decoder/registry.ts";
import { InputError } from "../../../../src/input/errors.ts";
import { simulate } from "../../../../src/library/simulation.ts";
import { resolveCode } from "../../../../src/registry/resolve.ts";

const CODES = ["ft8", "nr-bg2-z16:filler=8", "wifi-648-5/6:shorten=40"].map((name) => resolveCode(name));

test("every preset settles, and its settings give themselves", () => {
  for (const code of CODES) {
    for (const { name: decoder } of MESSAGE_PASSING) {
      for (let bits = 2; bits <= 16; bits++) {
        const { settings } = code.createDecoder({ decoder, bits });
        expect(code.createDecoder(settings).settings).toEqual(settings);
        expect(settings.llrMax).toBeLessThanOrEqual(settings.checkMax ?? 127);
      }
    }
  }
});

test.each([
  [{ decoder: "minsum" }, /min-sum/],
  [{ decoder: "bit-flip", offset: 1 }, /has no --offset/],
  [{ decoder: "gallager-a", schedule: "layered" }, /only the flooding/],
  [{ bits: 4, llrMax: 8 }, /--llr-max 8 does not fit --llr-bits 4/],
  [{ levels: [1, 2] }, /start at 0 and rise/],
  [{ levels: [0, 2, 2] }, /start at 0 and rise/],
  [{ bits: 2, levels: [0, 1, 2] }, /2 levels, not 3/],
  [{ levels: [0, 200] }, /does not fit --posterior-bits 8/],
  [{ levels: [0, 4], checkMax: 5 }, /not the last of --levels/],
  [{ offsets: [] }, /1 to 256 values/],
  [{ offsets: [2, 1], offset: 2 }, /not the last of --offsets/],
  [{ checkMax: 100 }, /no room for this code's shortened bits/],
])("%j is refused", (options, message) => {
  const create = () => CODES[1].createDecoder(options);
  expect(create).toThrow(InputError);
  expect(create).toThrow(message);
});

test.for(["nr-bg2-z2", "nr-bg1-z2"])("%s, a crowded code, has no floor on a clean channel", (code) => {
  expect(simulate(code, { at: [12], frames: 5000 }).points[0].frameErrors).toBe(0);
});
