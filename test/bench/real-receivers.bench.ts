// The catalogue's links, as `decode` runs them by default, against the programs that people use.
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createCodec } from "../../src/index.ts";
import { clamp, sum } from "../../src/math/numeric/arrays.ts";
import { Random } from "../../src/math/random.ts";
import { packagePath } from "../../targets/package-root.ts";
import { GR_SATELLITES, hasDeframer, peerFrames } from "../support/gr-satellites/peer.ts";
import { dataPath, hasData, hasTool, readDataJson } from "../support/needs.ts";

const FT8 = { bits: 174, messageBits: 77, stepsAUnit: 6 };
/** Each recording is repeated, with new noise, until it holds this many frames. */
const FRAMES = 40;

const samplesOf = (path) => new Int8Array(readFileSync(dataPath("links", path)));
const linesOf = (path) => readFileSync(dataPath("links", path), "utf8").trim().split("\n");

/** The 77 bits of a message, from hex that starts with them. */
function ft8Key(hex) {
  return (BigInt(`0x${hex}`) >> BigInt(4 * hex.length - FT8.messageBits)).toString(16);
}

/** WSJT-X's answers were recorded with the candidates. The noise is each candidate with its signs drawn afresh. */
function ft8(report, name) {
  const codec = createCodec("ft8-message");
  const [samples, rows] = [
    samplesOf(`ft8/${name}.i8`),
    linesOf(`ft8/${name}.txt`).map((line) => line.split(" ")),
  ];
  const heard = (signOf) =>
    new Set(
      rows.flatMap(([recording], index) => {
        const candidate = samples.subarray(index * FT8.bits, (index + 1) * FT8.bits);
        const { ok, message } = codec.decodeLlrs(
          Float32Array.from(candidate, (value) => (signOf() * value) / FT8.stepsAUnit),
        );
        return ok ? [`${recording} ${ft8Key(Buffer.from(message).toString("hex"))}`] : [];
      }),
    );
  const random = new Random(1);
  const [ours, ghosts] = [heard(() => 1), heard(() => 1 - 2 * random.below(2))];
  const theirs = new Set(
    rows.flatMap(([recording, , word]) => (word === "-" ? [] : [`${recording} ${ft8Key(word)}`])),
  );
  report({
    what: `ft8-message, ${name}: distinct messages, less those from noise`,
    value: ours.size - ghosts.size,
    atLeast: theirs.size + 1,
    note: `WSJT-X ${theirs.size}; ${ghosts.size} from ${rows.length} candidates of noise`,
  });
  const kept = [...theirs].filter((key) => ours.has(key)).length;
  report({
    what: `ft8-message, ${name}: of WSJT-X's, kept`,
    value: (100 * kept) / theirs.size,
    unit: "%",
    atLeast: 97,
  });
}

/** Status 1 only says that nothing was found. */
function ourFrames(link, path) {
  const words = ["decode", link, path, "--find", "--format", "i8", "--output-format", "hex"];
  return new Promise((resolve, reject) =>
    execFile(process.execPath, [packagePath("bin", "parityforge.js"), ...words], (error, output) =>
      error && error.code !== 1 ? reject(error) : resolve(output.split("\n").filter(Boolean)),
    ),
  );
}

/** Both get the same file. Only the payloads that the peer gets from the clean recording count. */
async function noisyRecording(folder, { link, samples, payloads }) {
  const [clean, known] = [samplesOf(samples), linesOf(payloads)];
  const copies = Math.ceil(FRAMES / known.length);
  const random = new Random(1);
  const noise = Float32Array.from({ length: copies * clean.length }, () => random.gaussian());
  const write = (sign, sigma, length = noise.length) => {
    const path = join(folder, `${sign}-${sigma}-${length}.i8`);
    const noisy = (value, index) =>
      clamp(Math.round(sign * clean[index % clean.length] + sigma * value), -127, 127);
    writeFileSync(path, Int8Array.from(noise.subarray(0, length), noisy));
    return path;
  };
  const right = (frames) => frames.filter((frame) => known.some((payload) => payload.includes(frame))).length;
  const peer = (paths) => peerFrames(link, paths).map(right);
  // The peer takes one polarity only.
  const [upright, inverted] = peer([1, -1].map((sign) => write(sign, 0, clean.length)));
  const sign = upright >= inverted ? 1 : -1;
  const half = (copies * known.length) / 2;
  let [sigma, best] = [20, { theirs: Infinity }];
  for (let step = 10; step > 0.1 && Math.abs(best.theirs - half) > half / 10; step /= 2) {
    const path = write(sign, sigma);
    const [theirs] = peer([path]);
    if (Math.abs(theirs - half) < Math.abs(best.theirs - half)) best = { sigma, path, theirs };
    sigma += theirs > half ? step : -step;
  }
  const found = await ourFrames(link, best.path);
  const real = new Set([...known, ...(await ourFrames(link, dataPath("links", samples)))]);
  return {
    ...best,
    sent: 2 * half,
    ours: right(found),
    strange: found.filter((frame) => !real.has(frame)).length,
  };
}

async function reedSolomon(report) {
  const recordings = readDataJson("links", "index.json").receive.filter(
    // Plain AX.25 has no Reed-Solomon code.
    ({ link, samples }) => hasDeframer(link) && link !== "ax25-g3ruh" && !samples.includes("_noisy"),
  );
  const results = [];
  for (const recording of recordings) {
    const folder = mkdtempSync(join(tmpdir(), "parityforge-"));
    const result = await noisyRecording(folder, recording).finally(() => rmSync(folder, { recursive: true }));
    const note = `of ${result.sent}, with noise of σ = ${result.sigma.toFixed(1)}`;
    report({ what: `${recording.samples}: frames`, value: result.ours, atLeast: result.theirs, note });
    results.push(result);
  }
  const total = (key) => sum(results.map((result) => result[key]));
  const note = `${total("ours")} against ${total("theirs")}, of ${total("sent")}`;
  report({
    what: "frames in all, over gr-satellites'",
    value: total("ours") / total("theirs"),
    atLeast: 1.2,
    note,
  });
  report({ what: "payloads that the clean recordings do not give", value: total("strange"), atMost: 0 });
}

export default async function (report) {
  if (!hasData) throw new Error("no reference data. Set PARITYFORGE_DATA to its folder.");
  for (const name of ["20m_busy", "websdr"]) ft8(report, name);
  if (!hasTool(GR_SATELLITES)) throw new Error("gr-satellites is missing: apt-get install gr-satellites");
  await reedSolomon(report);
}
