// What a search loses beside a decoder that is told each frame's place and scale, and what it finds where there is nothing.
import { codecFiles } from "../../generator/folder/files.ts";
import { LINK_FAMILY } from "../../src/links/catalogue.ts";
import { toHex } from "../../src/math/algebra/bits.ts";
import { Random } from "../../src/math/random.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { designOf } from "../support/emitted.ts";
import { framesOf, receiveAll, streamOf } from "../support/streams.ts";

const PACKET = "packet:code=ccsds-tc512";
const EMPTY_SAMPLES = 2_000_000;

async function serverOf(text) {
  const files = await codecFiles(designOf(text, { target: "wasm", role: "decoder" }));
  const { load } = await import(`data:text/javascript,${encodeURIComponent(files.get("index.js"))}`);
  return load(files.get("demo.wasm"));
}

async function emptiness(report, link) {
  const [server, random] = [await serverOf(link), new Random(1)];
  const kinds = [() => Math.round(24 * random.gaussian()), () => 1 - 2 * random.below(2), () => 0, () => 32];
  const found = kinds.map(
    (sample) =>
      receiveAll(server.createReceiver(), Float32Array.from({ length: EMPTY_SAMPLES }, sample)).length,
  );
  report({
    what: `${link}: packets in noise, random bits, silence and a constant`,
    value: Math.max(...found),
    atMost: 0,
    note: found.join(", "),
  });
}

/** Each with its noise, near a frame error rate of 0.1, and its frames. */
const SEARCHED = [
  ["packet:code=ccsds-tc128", 0.79, 4000],
  [PACKET, 0.81, 3000],
  ["packet:code=ccsds-rs", 0.395, 600],
  ["packet:code=(bch:n=255,k=131)", 0.61, 3000],
  ["packet:code=conv-k7", 0.79, 3000],
  ["packet:code=(turbo:bits=400)", 1.15, 200],
  ["ccsds-concatenated", 0.86, 200],
  ["ax100-golay", 0.415, 400],
  ["ax100-rs", 0.35, 600],
  ["fx25", 0.365, 400],
  ["ax25-g3ruh:payload=60", 0.285, 2000],
  ["cc11xx:payload=60", 0.285, 2000],
  ["horus-v2", 0.72, 1000],
];

/** The decibels by which the noise of frames that are told their place and scale must rise, for as many to be lost. */
async function searching(report, [text, sigma, count]) {
  const server = await serverOf(text);
  const { frame, isLink } = resolveCode(text);
  const frames = framesOf(text, new Random(1), count);
  const found = (channel) => {
    const heard = receiveAll(server.createReceiver(), streamOf(frames, new Random(2), { sigma, ...channel }));
    const sent = new Set(frames.map(({ payload }) => toHex(payload)));
    return count - heard.filter(({ payload }) => sent.has(toHex(payload))).length;
  };
  const framed = (decibels) => {
    const noise = sigma * 10 ** (decibels / 20);
    streamOf(frames, new Random(2), { sigma: noise });
    return frames.filter(({ payload, samples }) => {
      const { ok, message } = server.decode(
        server.quantise(samples.map((sample) => (2 * sample) / noise ** 2)),
      );
      return !ok || toHex(message) !== toHex(payload);
    }).length;
  };
  // Frames that vary, or run on, cannot be decoded alone. There the search is its own measure.
  const lost =
    !isLink || (frame.isFixed && !text.includes("25"))
      ? framed
      : (decibels) => found({ sigma: sigma * 10 ** (decibels / 20) });
  const [told, worse] = [lost(0), lost(0.2)];
  const cost = (losses) => (0.2 * Math.log(losses / told)) / Math.log(worse / told);
  const [loud, shifted] = [found({ gapNoise: 100, gain: -1e-3 }), found({ offset: 0.3 })];
  report({
    what: `${text}: search after loud noise`,
    value: cost(loud),
    unit: "dB",
    atMost: 0.1,
    note: `${loud} lost, against ${told}`,
  });
  report({
    what: `${text}: search with an offset of 0.3`,
    value: cost(shifted),
    unit: "dB",
    atMost: 0.2,
    note: `${shifted} lost`,
  });
}

export default async function (report) {
  for (const { code } of LINK_FAMILY.list()) if (resolveCode(code).isLink) await emptiness(report, code);
  for (const entry of SEARCHED) await searching(report, entry);
}
