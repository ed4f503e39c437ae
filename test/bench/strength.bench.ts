// The decoders that search: what they lose, what they get wrong, and what that costs in time.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { measure } from "../support/simulation.ts";
import { native, prepare } from "./server/folders.ts";

const OSD = { decoder: "osd" };
const LIST = { decoder: "list" };
const packet = (bits, crc) => `packet:code=(conv-k7:bits=${bits + crc}),crc=${crc},sync=none`;
const [CRC16, CRC32] = [packet(128, 16), packet(128, 32)];

/** The most frames that may have a wrong best guess, be lost, and be accepted wrongly. */
const POINTS = [
  { code: "ccsds-tc128", decoder: OSD, at: 2.7, guess: 1e-3 },
  { code: "ccsds-tc128", decoder: OSD, at: 3, guess: 3e-4, lost: 2.5e-3 },
  { code: "ccsds-tc256", decoder: OSD, at: 2.6, guess: 1e-3, lost: 1.25e-3 },
  { code: "ccsds-tc512", decoder: OSD, at: 2.6, guess: 1e-3, lost: 1.25e-3 },
  // Maximum likelihood itself loses about 1e-3 here.
  { code: "ft8", decoder: OSD, at: 2.6, guess: 1e-3, held: [1.06e-3, 1.5e-4], lost: 2e-2 },
  { code: "tiny-ra:k=256,rate=1/2", decoder: OSD, at: 2.2, guess: 1e-3, lost: 1e-2 },
  { code: CRC32, name: "K = 7, CRC-32", decoder: LIST, at: 2.5, guess: 1e-3, lost: 2e-3, wrong: 1e-6 },
  {
    code: CRC16,
    name: "K = 7, CRC-16, 65,536",
    decoder: { ...LIST, list: 65_536 },
    at: 2.1,
    guess: 1e-3,
    lost: 5e-3,
    wrong: 2e-4,
  },
  { code: CRC16, name: "K = 7, CRC-16", decoder: LIST, at: 3.3, wrong: 1e-5 },
  {
    code: "packet:code=ccsds-tc128,sync=none",
    name: "ccsds-tc128, CRC-16",
    decoder: OSD,
    at: 3.5,
    wrong: 1e-5,
  },
];
const FRAMES = 200_000;
/** Few frames fail, and those take the time, so it is timed on many. */
const TIMED_LLRS = 2 ** 22;
const NOISE_FRAMES = 4000;

/**
 * Rates of 1e-6 are out of a benchmark's reach, but they go with 2^-bits of the CRC. So these have a CRC-8 and 256
 * times the risk of a CRC-16, each at the level of noise where it is wrong most often.
 */
const SCALED = [
  { code: packet(128, 8), decoder: { ...LIST, list: 16 }, at: 0.8 },
  { code: packet(48, 8), decoder: { ...LIST, list: 16 }, at: 0 },
  { code: "packet:code=ccsds-tc128,crc=8,sync=none", decoder: OSD, at: 0 },
];
const SCALED_RISK = 256e-5;

async function seconds(root, code, decoder, at) {
  return native(await prepare(root, code, "avx2", decoder, at, "decoder", TIMED_LLRS), "gcc").seconds();
}

async function point(report, root, { code, name = code, decoder, at, guess, held, lost, wrong }) {
  const { frames, fer, detected, falseAlarms, undetected } = await measure(code, {
    decoder,
    at,
    frames: FRAMES,
  });
  const what = `${name}, ${at} dB`;
  report({ what: `${what}: wrong best guesses`, value: fer, atMost: guess, held });
  report({ what: `${what}: lost`, value: (detected + falseAlarms) / frames, atMost: lost });
  report({ what: `${what}: accepted wrongly`, value: undetected / frames, atMost: wrong });
  const [strong, plain] = [await seconds(root, code, decoder, at), await seconds(root, code, {}, at)];
  const note = `${(1e6 * strong).toFixed(1)} us a frame`;
  report({
    what: `${what}: time over the plain decoder's`,
    value: strong / plain,
    timed: true,
    atMost: 250,
    note,
  });
}

export default async function (report) {
  const root = mkdtempSync(join(tmpdir(), "parityforge-"));
  try {
    for (const one of POINTS) await point(report, root, one);
  } finally {
    rmSync(root, { recursive: true });
  }
  for (const code of ["ccsds-tc128", "ft8", "ccsds-tc256"]) {
    const { undetected, frames } = await measure(code, { decoder: OSD, at: -8, frames: NOISE_FRAMES });
    report({ what: `${code}, -8 dB: accepted wrongly`, value: undetected / frames, atMost: 0.01 });
  }
  for (const { code, decoder, at } of SCALED) {
    const { undetected, frames } = await measure(code, {
      decoder: { ...decoder, risk: SCALED_RISK },
      at,
      frames: 20_000,
    });
    report({ what: `${code}, ${at} dB: accepted wrongly`, value: undetected / frames, atMost: SCALED_RISK });
  }
}
