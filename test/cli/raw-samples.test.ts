import { expect, test } from "vitest";
import { resolveChannel } from "../../src/channels/registry.ts";
import { Random } from "../../src/math/random.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { parityforge } from "../support/cli.ts";

test("`decode --channel` takes raw samples of the channel", () => {
  const code = resolveCode("ccsds-tc128");
  const codeword = new Uint8Array(16);
  code.createEncoder().encode(new Uint8Array(8).fill(0xa5), codeword);
  for (const text of ["awgn:ebn0=5", "bsc:p=0.02", "bec:p=0.2"]) {
    const input = `${resolveChannel(text, code).open(new Random(2))(codeword).samples.join(" ")}\n`;
    const { stdout } = parityforge(["decode", "ccsds-tc128", "--format", "llr", "--channel", text], {
      input,
    });
    expect(stdout, text).toBe("a5a5a5a5a5a5a5a5\n");
  }
});
