// The emitted C against real receivers and their recordings. The peers run on files alone.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { codecFiles } from "../../generator/folder/files.ts";
import { toHex } from "../../src/math/algebra/bits.ts";
import { Random } from "../../src/math/random.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { packagePath } from "../../targets/package-root.ts";
import { scratch } from "../support/cli.ts";
import { designOf } from "../support/emitted.ts";
import { GR_SATELLITES, peerFrames } from "../support/gr-satellites/peer.ts";
import { linesOf, RECORDINGS, samplesOf } from "../support/link-data.ts";
import { needData, needTool } from "../support/needs.ts";

async function build(context, link) {
  needData(context);
  needTool(context, "gcc", "gcc");
  const folder = scratch(context);
  const files = [...(await codecFiles(designOf(link, { target: "c99" })))];
  for (const [path, text] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  const sources = files.map(([path]) => path).filter((path) => path.endsWith(".c"));
  execFileSync("gcc", ["-Isrc", packagePath("test", "peers", "link.c"), ...sources, "-o", "link"], {
    cwd: folder,
  });
  const run = (mode, input) => execFileSync(join(folder, "link"), [mode], { input });
  for (const { samples, payloads } of RECORDINGS.filter((entry) => entry.link === link)) {
    for (const gain of [1, -0.5]) {
      const found = `${run(
        "receive",
        samplesOf(samples).map((sample) => Math.round(gain * sample)),
      )}`.split("\n");
      expect(found, samples).toEqual(expect.arrayContaining(linesOf(payloads)));
    }
  }
  return {
    folder,
    send: (payloads) => run("send", payloads.map((payload) => `${toHex(payload)}\n`).join("")),
  };
}

/** A USP block holds an AX.25 frame and its length, which is all that the peer gives. */
function uspBlock(bytes) {
  bytes.set([0x08, 0xff, bytes.length - 4, 0]);
  return bytes;
}

test.for([
  "ccsds-rs-frame:payload=1115,depth=5",
  "ccsds-concatenated",
  "ccsds-concatenated:swap=yes",
  "ax100-golay",
  "u482c",
  "ax100-rs",
  "usp",
  "ao40",
  "ax25-g3ruh",
])(
  "the C of %s hears its recordings, and gr-satellites hears its shortest and longest payloads",
  async (link, context) => {
    needTool(context, GR_SATELLITES, "gr-satellites gnuradio");
    const { folder, send } = await build(context, link);
    const { chain } = resolveCode(link);
    const random = new Random(1);
    const payloads = [chain.leastAt(0), chain.mostAt(0), chain.leastAt(0)].map((bits) => random.bits(bits));
    // A last frame is the filler that pushes the others through the peer's decoders.
    const sent = [...payloads, random.bits(chain.mostAt(0))].map((bytes) =>
      link === "usp" ? uspBlock(bytes) : bytes,
    );
    writeFileSync(join(folder, "air.i8"), Buffer.concat([Buffer.alloc(256, 32), send(sent)]));
    const wanted = payloads.map((bytes) => toHex(bytes.subarray(link === "usp" ? 4 : 0)));
    expect(peerFrames(link, [join(folder, "air.i8")])[0]).toEqual(expect.arrayContaining(wanted));
  },
);

test.for(["cc11xx:sync=352e352e", "horus-v2"])("the C of %s hears its recording", (link, context) =>
  build(context, link),
);

/** Bell 202 tones at 1,200 baud, as a WAV file. */
function afsk(levels) {
  const [rate, perBit] = [48_000, 40];
  let phase = 0;
  const sound = Int16Array.from({ length: perBit * levels.length }, (_, at) => {
    phase += (2 * Math.PI * (levels[Math.floor(at / perBit)] > 0 ? 1200 : 2200)) / rate;
    return 12_000 * Math.sin(phase);
  });
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const head = [
    "RIFF",
    words(36 + sound.byteLength),
    "WAVEfmt ",
    words(16, 0x10001, rate, 2 * rate, 0x100002),
    "data",
    words(sound.byteLength),
  ];
  return Buffer.concat([...head.map((part) => Buffer.from(part)), Buffer.from(sound.buffer)]);
}

test.for(["fx25", "fx25:parity=64"])("Dire Wolf mends what the C of %s sends", async (link, context) => {
  needTool(context, "atest", "direwolf");
  const { folder, send } = await build(context, link);
  const addresses = Buffer.from("82a0a4a64040e09c6086829898e103f0", "hex");
  const texts = ["a", "b".repeat(100), "d".repeat(resolveCode(link).chain.mostAt(0) / 8 - 19)];
  const idle = Array.from({ length: 400 }, (_, at) => (at & 1 ? 32 : -32));
  const levels = texts.flatMap((text) => {
    const frame = [...new Int8Array(send([Buffer.concat([addresses, Buffer.from(text)])]))];
    // With these wrong, plain AX.25 fails, and only the Reed-Solomon decoder can give the frame.
    for (const at of [100, 140, 180]) frame[at] = -frame[at];
    return [...idle, ...frame, ...idle];
  });
  writeFileSync(join(folder, "air.wav"), afsk(levels));
  const { stdout } = spawnSync("atest", ["air.wav"], { cwd: folder, encoding: "latin1" });
  for (const text of texts) expect(stdout).toContain(`N0CALL>APRS:${text}`);
});
