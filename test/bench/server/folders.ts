// What the benchmarks of server code share: noisy frames, a folder of emitted code, and a timer for WebAssembly.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { codecFiles } from "../../../generator/folder/files.ts";
import { noiseSigma } from "../../../src/channels/awgn.ts";
import { getBit } from "../../../src/math/algebra/bits.kernel.ts";
import { quantiseLlrs } from "../../../src/math/fixed/quantise.ts";
import { Random } from "../../../src/math/random.ts";
import { packagePath } from "../../../targets/package-root.ts";
import { designOf } from "../../support/emitted.ts";

export const SECONDS = 1;
export const HARNESS = packagePath("test", "bench", "server");

function noisyFrames(code, settings, ebn0, llrCount) {
  const frames = Math.max(32, 256 * Math.round(llrCount / 256 / code.sentBits));
  const sigma = noiseSigma(ebn0, code.messageBits / code.sentBits);
  const random = new Random(1, 0, 0);
  const encoder = code.createEncoder();
  const codeword = new Uint8Array(Math.ceil(code.sentBits / 8));
  const messages = [];
  const llrs = new Float32Array(frames * code.sentBits).map((_, index) => {
    const bit = index % code.sentBits;
    if (bit === 0) {
      messages.push(random.bits(code.messageBits));
      encoder.encode(messages.at(-1), codeword);
    }
    return (2 * (1 - 2 * getBit(codeword, bit) + sigma * random.gaussian())) / sigma ** 2;
  });
  return {
    frames,
    messages: Buffer.concat(messages),
    llrs: quantiseLlrs(llrs, settings.llrScale, settings.llrMax),
  };
}

/** Writes a decoder and its input to a new folder under `root`. */
export async function prepare(root, name, target, decoder, ebn0 = 2, role = "decoder", llrCount = 2 ** 20) {
  const chosen = designOf(name, { target, role, decoder });
  const { code, model } = chosen.parts.at(-1);
  const folder = mkdtempSync(join(root, "case-"));
  const files = await codecFiles(chosen);
  const { frames, messages, llrs } = noisyFrames(code, model.settings, ebn0, llrCount);
  for (const [path, data] of [...files, ["llrs", llrs], ["messages", messages]]) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), data);
  }
  const run = (program, ...words) =>
    execFileSync(program, words.map(String), { cwd: folder, encoding: "utf8", stdio: "pipe" });
  const sources = [...files.keys()].filter((path) => path.endsWith(".c"));
  return { code, model, folder, frames, llrs, run, sources };
}

/** Builds a prepared folder with timer.c. Times and instructions are for one frame. */
export function native({ folder, frames, run, sources }, compiler) {
  run(compiler, "-O2", "-Isrc", ...sources, join(HARNESS, "timer.c"), "-o", compiler);
  const time = (mode, seconds) => run(`./${compiler}`, "llrs", mode, seconds).split(" ").map(Number);
  return {
    seconds: (mode = "batch", seconds = SECONDS) => time(mode, seconds)[0],
    iterations: () => time("batch", 0)[1],
    instructions() {
      const count = ["--tool=callgrind", "--callgrind-out-file=counts", "--toggle-collect=demo_decode_batch"];
      run("valgrind", ...count, `./${compiler}`, "llrs", "batch", 0);
      return Number(/^summary: (\d+)/m.exec(readFileSync(join(folder, "counts"), "utf8"))[1]) / frames;
    },
  };
}

export function bestSeconds(frames, work) {
  let best = Infinity;
  for (const end = performance.now() + 2000 * SECONDS; performance.now() < end; ) {
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  return best / 1000 / frames;
}

/** Through the loader, so its copies in and out count too. */
export async function webAssembly({ code, folder, frames, llrs }) {
  const codec = await (await import(pathToFileURL(join(folder, "index.js")).href)).load();
  const first = llrs.subarray(0, code.sentBits);
  return {
    seconds: (mode = "batch") =>
      mode === "batch"
        ? bestSeconds(frames, () => codec.decodeBatch(llrs))
        : bestSeconds(1, () => codec.decode(first)),
  };
}
