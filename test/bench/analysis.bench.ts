import { noiseSigma } from "../../src/channels/awgn.ts";
import { loadLpSolver } from "../../src/decoders/lp/highs.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { simulatePoint } from "../../src/simulation/simulate.ts";
import { thresholdOf } from "../model/analysis/support.ts";

const SHORT = "gallager:n=200,j=3,k=6,seed=1";

function timed(work) {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return [(user + system) / 1e6, result];
}

/** By CPU time, on one core. */
export default async function (report) {
  for (const [text, channel, decoder, atMost] of [
    ["j=3,k=6", "bec", "erasure", 1],
    ["j=3,k=6", "bsc", "gallager-a", 1],
    ["j=4,k=8", "bsc", "gallager-a", 1],
    ["j=4,k=8", "bsc", "gallager-b", 1],
    ["j=3,k=6", "awgn", "float", 10],
    ["j=3,k=6", "awgn", "min-sum", 10],
    ["j=3,k=6", "awgn", "sum-product", 10],
    ["wifi-1944-1/2", "awgn", "float", 10],
    ["ccsds-tm2048", "awgn", "float", 10],
    ["nr-bg2-z52", "awgn", "float"],
  ]) {
    const [value, threshold] = timed(() => thresholdOf(text, channel, { decoder: { decoder } }));
    report({
      what: `threshold of ${text} on ${channel}, ${decoder}`,
      value,
      unit: "s",
      atMost,
      note: `${threshold}`,
    });
  }
  report({
    what: "(3,6): sigma",
    value: noiseSigma(thresholdOf("j=3,k=6", "awgn"), 0.5),
    published: 0.881,
    tolerance: 0.001,
  });

  await loadLpSolver();
  for (const [code, decoder, channel, frames, atMost] of [
    [SHORT, "lp", "bsc:p=0.05", 500, 30],
    [SHORT, "lp", "awgn:ebn0=2", 500, 30],
    [SHORT, "lp", "bsc:p=0.2", 50, 30],
    [SHORT, "lp-full", "bsc:p=0.05", 100, 30],
    [SHORT, "ml", "awgn:ebn0=2.5", 300],
    ["ccsds-tc128", "ml", "awgn:ebn0=3", 300],
    ["gallager:n=1008,j=3,k=6", "lp", "awgn:ebn0=2.5", 50],
  ]) {
    const built = resolveCode(code);
    const [seconds, { fer }] = timed(() => simulatePoint(built, { channel, decoder: { decoder }, frames }));
    const what = `${decoder} at n = ${built.sentBits} on ${channel}: a frame`;
    report({ what, value: (1000 * seconds) / frames, unit: "ms", atMost, note: `${fer.toFixed(3)} lost` });
  }
}
