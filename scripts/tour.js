// `npm start`: writes a device encoder and a server decoder to out/, uses them, checks them and sizes them.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createSender } from "../dist/src/index.js";
import { Random } from "../dist/src/math/random.js";
import { describeMissing, missingTools } from "../dist/targets/build/tools.js";
import { findTarget } from "../dist/targets/index.js";

const CLI = fileURLToPath(new URL("../bin/parityforge.js", import.meta.url));
const MESSAGE = "Battery 3.61 V, all systems go.".padEnd(32);
const EBN0_DB = 3;

function parityforge(line, output = "inherit") {
  console.log(`\n$ parityforge ${line}`);
  const { status, stdout } = spawnSync(process.execPath, [CLI, ...line.split(" ")], {
    stdio: ["inherit", output, "inherit"],
  });
  if (status !== 0) process.exit(1);
  return `${stdout}`;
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

/** A GomSpace radio's packets, upside down in a stream of noise. */
function receiveLink() {
  const [link, texts, random] = ["ax100-golay", ["Hello", "Solar panels deployed, 4.1 V"], new Random(2)];
  const send = createSender(link);
  const levels = texts.flatMap((text) => {
    const sent = send(Buffer.from(text));
    const signs = Array.from({ length: 8 * sent.length }, (_, bit) =>
      (sent[bit >> 3] << (bit & 7)) & 0x80 ? 1 : -1,
    );
    return [...new Array(1000 + random.below(1000)).fill(0), ...signs];
  });
  const samples = Int8Array.from(levels, (level) => Math.round(32 * (level + 0.45 * random.gaussian())));
  writeFileSync("out/pass.i8", samples);
  console.log(`\nWrote ${samples.length} noisy samples, with ${texts.length} packets of ${link} among them.`);
  const heard = parityforge(`decode ${link} out/pass.i8 --find --format i8 --output-format hex`, "pipe");
  const received = heard
    .trim()
    .split("\n")
    .map((line) => `${Buffer.from(line, "hex")}`);
  for (const text of received) console.log(`Received "${text}"`);
  if (`${received}` !== `${texts}`) process.exit(1);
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
receiveLink();
console.log("\nThe firmware is in out/device/src. Next: docs/concepts.md, or `npx parityforge --help`.");
