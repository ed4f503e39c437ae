// Ndzana 2009, chapter 3. His figures give curves and his text only their order, which is what is checked.
import { resolveChannel } from "../../src/channels/registry.ts";
import { degreeChances } from "../../src/codes/fountain/degrees.ts";
import { bitErrorRate, evolveMajority, optimiseMajority } from "../../src/codes/fountain/evolution.ts";
import { fountainCodeOf } from "../../src/library/fountain.ts";
import { rateList, symbolErrors } from "../support/fountain.ts";

const DECODER = { iterations: 40 };

/** Reports each receiver's bit error rates, and gives their sums. */
function compare(report, title, receivers, points, frames) {
  const totals = Object.entries(receivers).map(([name, keys]) => {
    const rates = points.map(
      ([code, channel]) => symbolErrors(code, `${channel},${keys}`, DECODER, frames).rate,
    );
    report({ what: `${title}: ${name}`, value: rateList(rates) });
    return [name, rates.reduce((sum, rate) => sum + rate)];
  });
  return Object.fromEntries(totals);
}

const ahead = (report, what, better, worse) =>
  report({ what, value: better / worse, unit: "times the errors", atMost: 1 });

const PIECEWISE = {
  "knows the channel": "estimate=genie",
  "known changes, EM": "segments=known",
  "known changes, KT": "segments=known,estimate=kt",
  "recursive, EM": "segments=recursive",
  "recursive, KT": "segments=recursive,estimate=kt",
  "blocks, EM": "segments=blocks",
  "blocks, KT": "segments=blocks,estimate=kt",
  "assumes it constant": "estimate=none",
};

/** Figure 3.7. */
function piecewise(report) {
  const points = [0.06, 0.08, 0.1].map((p) => [
    "lt:k=7000,n=20000,degrees=majority",
    `piecewise-bsc:changes=5000+8000,flips=0.25+0.49,p=${p}`,
  ]);
  const errors = compare(report, "piecewise, P3 = 0.06 / 0.08 / 0.1", PIECEWISE, points, 3);
  ahead(report, "piecewise: recursive decision to blocks", errors["recursive, EM"], errors["blocks, EM"]);
  ahead(report, "piecewise: blocks to constant", errors["blocks, EM"], errors["assumes it constant"]);
}

/** Figure 3.8: the shortest frame with no error, in steps of 10,000 bits, beyond what capacity asks. */
function redundancy(report) {
  const channel = "piecewise-bsc:changes=6150+10000,flips=0.305+0.105,p=0.415";
  const carried = (sentBits) => sentBits * resolveChannel(channel, { messageBits: 6000, sentBits }).capacity;
  const least = 10_000 + (6000 - carried(10_000)) / (carried(10_001) - carried(10_000));
  for (const name of ["knows the channel", "recursive, EM", "blocks, EM"]) {
    const decodes = (steps) =>
      symbolErrors(`lt:k=6000,n=${steps * 10_000},degrees=majority`, `${channel},${PIECEWISE[name]}`, DECODER)
        .rate === 0;
    const most = 80;
    let [fails, works] = [Math.floor(least / 10_000), most + 1];
    while (works - fails > 1) {
      const middle = (fails + works) >> 1;
      if (decodes(middle)) works = middle;
      else fails = middle;
    }
    const value = works > most ? `over ${most * 10_000 - Math.round(least)}` : works * 10_000 - least;
    report({
      what: `redundancy at P3 = 0.415: ${name}`,
      value,
      unit: "bits",
      note: `capacity asks ${Math.round(least)}`,
    });
  }
}

/** Section 3.1.9. He gives neither the rate nor the flip probabilities of figure 3.9. */
function majority(report) {
  const code = "lt:k=50000,n=200000,degrees=majority";
  const problem = { stretch: 4, flip: 0.11, iterations: 40 };
  const published = [...degreeChances(fountainCodeOf(code).block.shape)];
  const rates = evolveMajority(published, problem).map(bitErrorRate);
  const settled = rates.findIndex((rate) => rate < 2 * rates.at(-1)) + 1;
  report({
    what: "majority, rate 1/4, mean flip 0.11: iterations to the floor",
    value: settled,
    published: 10,
    tolerance: 1,
    note: '"about"',
  });
  const channel = "piecewise-bsc:changes=50000,flips=0.2,p=0.08,estimate=none";
  const rounds = [2, 6, 8, 20];
  const simulated = rounds.map(
    (iterations) => symbolErrors(code, channel, { decoder: "majority", iterations }, 4).rate,
  );
  report({
    what: `majority, after ${rounds.join(" / ")} iterations: evolved`,
    value: rateList(rounds.map((round) => rates[round - 1])),
  });
  report({ what: `majority, after ${rounds.join(" / ")} iterations: simulated`, value: rateList(simulated) });
  const found = optimiseMajority(problem, 88);
  const own = bitErrorRate(evolveMajority(found, problem).at(-1));
  ahead(report, "majority: our optimised degrees to his", own, rates.at(-1));
}

/** Figures 3.12 and 3.13. */
function gilbertElliott(report) {
  const receivers = {
    "knows the states": "estimate=genie",
    joint: "estimate=iterative",
    "ignores memory": "estimate=none",
  };
  const point = (n, good) => [
    `lt:k=22500,n=${n},degrees=omega`,
    `gilbert-elliott:good=${good},bad=0.4,good-run=100,bad-run=10`,
  ];
  const figures = {
    "Gilbert-Elliott, good = 0.01 / 0.03 / 0.05": [0.01, 0.03, 0.05].map((good) => point(40_000, good)),
    "Gilbert-Elliott, N = 30 / 34 / 38 thousand": [30_000, 34_000, 38_000].map((n) => point(n, 0.01)),
  };
  for (const [title, points] of Object.entries(figures)) {
    const errors = compare(report, title, receivers, points, 2);
    ahead(report, "Gilbert-Elliott: known states to joint", errors["knows the states"], errors.joint);
    ahead(report, "Gilbert-Elliott: joint to memoryless", errors.joint, errors["ignores memory"]);
  }
}

export default function (report) {
  for (const experiment of [piecewise, redundancy, majority, gilbertElliott]) experiment(report);
}
