// `npm start`: writes a device encoder and a server decoder to out/, uses them, checks them and sizes them.
import { spawnSync } from "node:child_process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Random } from "../dist/src/math/random.js";
import { describeMissing, missingTools } from "../dist/targets/build/tools.js";
import { findTarget } from "../dist/targets/index.js";

const CLI = fileURLToPath(new URL("../bin/parityforge.js", import.meta.url));
const MESSAGE = "Battery 3.61 V, all systems go.".padEnd(32);
const EBN0_DB = 3;

function parityforge(line) {
  console.log(`\n$ parityforge ${line}`);
  if (spawnSync(process.execPath, [CLI, ...line.split(" ")], { stdio: "inherit" }).status !== 0)
    process.exit(1);
}

function lacking(target) {
  const { compilers, runners } = findTarget(target).toolchain({});
  return missingTools([...compilers, ...runners]);
}

async function sendThroughNoise() {
  const codec = await (await import(pathToFileURL("out/server/index.js"))).load();
  const codeword = codec.encode(Buffer.from(MESSAGE));
  const sigma = 10 ** (-EBN0_DB / 20);
  const random = new Random(1);
  const sent = Array.from({ length: codec.sentBits }, (_, bit) =>
    (codeword[bit >> 3] << (bit & 7)) & 0x80 ? -1 : 1,
  );
  const heard = sent.map((level) => level + sigma * random.gaussian());
  const wrong = heard.filter((sample, bit) => sample * sent[bit] < 0).length;
  const { message, ok, iterations } = codec.decode(
    codec.quantise(heard.map((sample) => (2 * sample) / sigma ** 2)),
  );
  console.log(`\nSent     "${MESSAGE}" as ${codec.sentBits} bits. Noise at ${EBN0_DB} dB flipped ${wrong}.`);
  console.log(`Received "${Buffer.from(message)}" after ${iterations} iterations of the emitted decoder.`);
  if (!ok || `${Buffer.from(message)}` !== MESSAGE) process.exit(1);
}

parityforge("generate ccsds-tc512 --target cortex-m0 --role encoder --name uplink --out out/device");
parityforge("generate ccsds-tc512 --target wasm-simd --name uplink --out out/server");
await sendThroughNoise();
parityforge("verify out/server");
if (lacking("cortex-m0").length === 0) {
  parityforge("verify out/device");
} else {
  console.log(`\nThe C was not run on a Cortex-M0. ${describeMissing(lacking("cortex-m0"))}`);
  if (lacking("c99").length === 0) {
    parityforge("generate ccsds-tc512 --target c99 --role encoder --name uplink --out out/host");
    parityforge("verify out/host");
  }
}
parityforge("size ccsds-tc512 --target cortex-m0");
console.log(
  "\nThe firmware is in out/device/src. Next: docs/getting-started.md, or `npx parityforge --help`.",
);
