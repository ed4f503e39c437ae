import type { ChainCode } from "../../src/core/chain/code.ts";
import { openFramer } from "../../src/framing/framer.ts";
import { unpackBits } from "../../src/math/algebra/bits.ts";
import { clamp } from "../../src/math/numeric/arrays.ts";
import { Random } from "../../src/math/random.ts";
import { resolveCode } from "../../src/registry/resolve.ts";

const BEACONS = [
  "Hello from orbit. This is a made-up satellite.",
  "Battery 7.91 V, panels 2.4 W, board 11.5 C",
  "Entering eclipse in 240 s, heater on",
  "Battery 7.84 V, panels 0.0 W, board 6.0 C",
  "Image 17 is ready to download, 48 kB",
  "73, and see you next pass",
];

const SIGMA = 0.43;
const LEVEL = 32;

export const EXAMPLE_NOTE =
  "This recording is made up: six beacons, sent by the model, with noise between and over them.";

export function exampleRecording(): File {
  const random = new Random(1);
  const frame = openFramer(resolveCode("ax100-golay") as ChainCode);
  const silence = (): number[] => new Array(600 + random.below(1200)).fill(0);
  const sent = BEACONS.flatMap((text) => {
    const bytes = frame(new TextEncoder().encode(text));
    return [...silence(), ...Array.from(unpackBits(bytes, 8 * bytes.length), (bit) => 1 - 2 * bit)];
  });
  const noisy = (value: number): number =>
    clamp(Math.round(LEVEL * (value + SIGMA * random.gaussian())), -127, 127);
  return new File([Int8Array.from([...sent, ...silence()], noisy)], "example.i8");
}
