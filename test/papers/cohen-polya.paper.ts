// Cohen 2008, ch. 5 and appendix B. Given its number of flips, a frame's noise is uniform over the patterns, on the
// Polya channel as on the binary symmetric one. So each decoder is measured at each count, and the block law weighs
// the counts. That takes minutes where his 8,000 urns a point would take days. Real urns check one point.

import { flipCounts, interaction } from "../../src/analysis/flip-law.ts";
import { joinChannel } from "../../src/channels/receiver.ts";
import { resolveChannel } from "../../src/channels/registry.ts";
import { loadLpSolver } from "../../src/decoders/lp/highs.ts";
import { hammingDistance } from "../../src/math/algebra/bits.ts";
import { interpolate } from "../../src/math/numeric/arrays.ts";
import { bisect } from "../../src/math/numeric/roots.ts";
import { Random } from "../../src/math/random.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { measure } from "../support/simulation.ts";

const REGULAR = "gallager:n=200,j=3,k=6,seed=1";
/** Three ones a column in rows drawn at random, as his. Half the rows are odd, so the word of ones is far from it. */
const IRREGULAR = "mackay:n=200,m=100,j=3,rows=2:5+3:9+4:14+5:17+6:16+7:14+8:10+9:7+10:4+11:3+12:1,seed=1";
const SIZE = { messageBits: 100, sentBits: 200 };

const FEW = [0, 2, 4, 6, 8, 9, 10, 11, 12, 13, 14, 16, 18, 20, 24];
const COUNTS = [...FEW, 40, 100, 160, ...FEW.map((count) => 200 - count).reverse()];

/** The share of frames lost, by the count of flips. */
function lossByCount(text, decoder, channelText) {
  const code = resolveCode(text);
  const [encoder, model] = [code.createEncoder(), code.createDecoder({ decoder })];
  const channel = resolveChannel(channelText, code);
  const [word, decoded] = [new Uint8Array(25), new Uint8Array(Math.ceil(code.messageBits / 8))];
  const rates = COUNTS.map((count) => {
    const random = new Random(1, count);
    const send = resolveChannel(`flips:count=${count}`, code).open(random);
    let [lost, frames] = [0, 0];
    for (; frames < 200 && lost < 20; frames++) {
      const message = random.bits(code.messageBits);
      encoder.encode(message, word);
      joinChannel(channel, model, 200)(send(word), decoded);
      lost += Number(hammingDistance(message, decoded) > 0);
    }
    return lost / frames;
  });
  return (count) => interpolate(COUNTS, rates, count);
}

const polya = (rho, delta) => resolveChannel(`polya:rho=${rho},delta=${delta}`, SIZE);
const ferOn = (channel, loss) =>
  flipCounts(channel.flipChance, 200).reduce((sum, chance, count) => sum + chance * loss(count), 0);
const rhoAt = (fer, ferOf) => bisect((rho) => ferOf(rho) <= fer, 1e-6, 0.3, 1e-7);

function tables(report, mdd, irregularMdd, mmdd) {
  const published = { 2: [33, 20], 4: [51, 35, 33], 10: [74, 16, 13] };
  for (const [delta, [regular, irregular, deeper]] of Object.entries(published)) {
    const shortfall = (what, loss, fer, published, held) => {
      const best = rhoAt(fer, (rho) => polya(rho, delta).outage(0.5));
      const ours = rhoAt(fer, (rho) => ferOn(polya(rho, delta), loss));
      const note = `rho ${ours.toPrecision(3)} of ${best.toPrecision(3)}`;
      report({
        what: `delta ${delta}, ${what}: short of ε-capacity at ${fer}`,
        value: 100 * (1 - ours / best),
        unit: "%",
        published,
        tolerance: 7,
        held,
        note,
      });
    };
    shortfall("(3,6), MDD", mdd, 0.01, regular);
    shortfall("irregular, MDD", irregularMdd, 0.01);
    const held = delta === "4" ? [19, 1] : undefined;
    shortfall("irregular, MMDD", mmdd, 0.01, irregular, held);
    if (deeper !== undefined) shortfall("irregular, MMDD", mmdd, 0.001, deeper, held);
  }
  const value = rhoAt(0.01, (p) => ferOn(resolveChannel(`bsc:p=${p}`, SIZE), mdd));
  report({ what: "(3,6) behind an ideal interleaver: rho at 0.01", value });
}

async function beliefPropagation(report, mdd) {
  const at = "polya:rho=0.005,delta=2";
  const lp = ferOn(polya(0.005, 2), mdd);
  for (const estimate of ["none", "iterative"]) {
    const value = ferOn(polya(0.005, 2), lossByCount(REGULAR, "float", `${at},estimate=${estimate}`)) / lp;
    report({
      what: `delta 2: float, estimate=${estimate}, over LP's frames lost`,
      value,
      published: 1,
      tolerance: 0.1,
    });
  }
  const { fer, ferLow, ferHigh } = await measure(REGULAR, {
    channel: "polya:rho=0.02,delta=2",
    decoder: { decoder: "lp" },
    frames: 60_000,
  });
  const note = `600 urns: ${fer.toFixed(3)}, from ${ferLow.toFixed(3)} to ${ferHigh.toFixed(3)}`;
  const value = ferOn(polya(0.02, 2), mdd);
  report({
    what: "rho 0.02, delta 2: frames lost, by counts",
    value,
    published: (ferLow + ferHigh) / 2,
    tolerance: (ferHigh - ferLow) / 2,
    note,
  });
}

export default async function (report) {
  await loadLpSolver();
  const value = interaction(resolveChannel("markov-noise:alpha=0.02,beta=0.4", SIZE).flipChance);
  report({
    what: "Markov noise, 0.02 and 0.4: quadratic term L",
    value,
    published: Math.log((0.98 * 0.6) / (0.02 * 0.4)),
    tolerance: 1e-9,
  });
  // For any delta above 1, d0 lies within half a flip of n / 2, so one rule serves for all three.
  const at = "polya:rho=0.01,delta=2";
  const mdd = lossByCount(REGULAR, "lp", `${at},rule=mdd`);
  tables(
    report,
    mdd,
    lossByCount(IRREGULAR, "lp", `${at},rule=mdd`),
    lossByCount(IRREGULAR, "lp", `${at},rule=mmdd`),
  );
  await beliefPropagation(report, mdd);
}
