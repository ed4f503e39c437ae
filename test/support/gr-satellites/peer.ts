// gr-satellites' deframers, on files. Debian's package is gr-satellites.
import { execFileSync } from "node:child_process";
import { packagePath } from "../../../targets/package-root.ts";

export const GR_SATELLITES = "/usr/lib/python3/dist-packages/satellites";

function deframerOf(link) {
  const [name, keys = ""] = link.split(":");
  const {
    payload = 223,
    depth = 1,
    basis = "dual",
    swap,
  } = Object.fromEntries(keys.split(",").map((key) => key.split("=")));
  const ccsds = { frame_size: Number(payload), rs_interleaving: Number(depth), rs_basis: basis };
  return {
    "ccsds-rs-frame": ["ccsds_rs", ccsds],
    "ccsds-concatenated": [
      "ccsds_concatenated",
      { ...ccsds, convolutional: swap === "yes" ? "NASA-DSN" : "CCSDS" },
    ],
    "ax100-golay": ["ax100", { mode: "ASM" }],
    "ax100-rs": ["ax100", { mode: "RS" }],
    u482c: ["u482c", {}],
    "ax25-g3ruh": ["ax25", { g3ruh_scrambler: true }],
    usp: ["usp", {}],
    ao40: ["ao40_fec", {}],
  }[name];
}

export function hasDeframer(link) {
  return deframerOf(link) !== undefined;
}

/** The frames, in hex, of each file of int8 samples that are positive for 0. A `usp` frame is cut to its AX.25 part. */
export function peerFrames(link, paths) {
  const [deframer, keywords] = deframerOf(link);
  const script = packagePath("test", "support", "gr-satellites", "deframe.py");
  const output = execFileSync("/usr/bin/python3", [script, deframer, JSON.stringify(keywords), ...paths], {
    encoding: "utf8",
    env: { ...process.env, GR_SATELLITES_SUBMIT_TLM: "0" },
    stdio: ["ignore", "pipe", "pipe"],
    maxBuffer: 2 ** 28,
  });
  return output
    .split("\n")
    .filter((line) => /^\[("|\])/.test(line))
    .map((line) => JSON.parse(line));
}
