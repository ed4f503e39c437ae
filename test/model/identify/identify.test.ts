import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createReceiver, createSender, identify } from "../../../src/index.ts";
import { toHex, unpackBits } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { dataPath, needData } from "../../support/needs.ts";
import { noisyStream } from "../../support/signals.ts";

test.for([
  [
    "ccsds-concatenated:swap=yes,invert=no,nrzm=yes,payload=300,depth=3,basis=conventional,randomiser=long",
    300,
    0.7,
  ],
  ["packet:code=(rs:n=255,k=239,first=0,shorten=51),preset=ccsds,crc=0", 188, 0.33],
  ["cc11xx:sync=7a0e7a0e,preamble=4", 12, 0.2],
])("%s is identified, upside down", ([link, bytes, sigma]) => {
  const { payloads, samples } = noisyStream(link, [bytes, bytes], sigma);
  const [best] = identify(samples.map((sample) => -sample)).links;
  expect(best).toMatchObject({ code: link.replace(",preamble=4", ""), frames: 2, payloads });
});

test("a frame that also decodes with the randomiser is told by its plain payload", () => {
  const sent = createSender("ccsds-rs-frame:randomiser=none")(Buffer.alloc(223, "telemetry "));
  const { links } = identify(Array.from(unpackBits(sent, 8 * sent.length), (bit) => 1 - 2 * bit));
  expect(links[0].code).toBe("ccsds-rs-frame:randomiser=none");
});

test("an off-air recording is identified", (context) => {
  needData(context);
  const read = (extension) => readFileSync(dataPath("links", "ccsds-rs", `astrocast_9k6_noisy.${extension}`));
  const [best] = identify(new Int8Array(read("i8"))).links;
  expect(best.code).toBe("ccsds-rs-frame:payload=1115,depth=5");
  expect(best.payloads.map(toHex)).toEqual(`${read("hex")}`.trim().split("\n"));
});

test("nothing fits noise, whose zeros are no erasures", () => {
  const random = new Random(1);
  const noise = new Int8Array(174 * 300).map(() => Math.round(32 * random.gaussian()));
  expect(identify(noise).links).toEqual([]);
  expect(createReceiver("ax100-rs")(noise)).toEqual([]);
});
