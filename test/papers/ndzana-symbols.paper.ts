// Ndzana 2009, section 2.3. His figures give curves and his text only their order, which is what is checked.
// He floods for 60 rounds; these decoders are layered, and run 30.
import { resolveChannel } from "../../src/channels/registry.ts";
import { rateList, symbolErrors } from "../support/fountain.ts";

const ITERATIONS = 30;
/** Equal counts of errors may sum to rates that differ in the last bit. */
const ROUNDING = 1e-9;

const decodersFor = (sets, bits) => [
  ["Hadamard", { decoder: "hadamard" }],
  ["multilevel", { decoder: "multilevel" }],
  ...sets.map((forms) => [`Algorithm 8, [${forms},${bits}]`, { decoder: "forms", forms }]),
  ...sets.map((forms) => [`Algorithm 9, [${forms},${bits}]`, { decoder: "joined-forms", forms }]),
];

const atRate = (k, q, channels) =>
  channels.map((channel) => [`lt:k=${k},n=${2.5 * k},q=${q},degrees=omega`, channel]);

function atOverheads(channel, overheads) {
  const { capacity } = resolveChannel(channel, { messageBits: 4, sentBits: 4, symbolBits: 4 });
  return overheads.map((overhead) => [
    `lt:k=6000,overhead=${overhead},capacity=${capacity},q=16,degrees=omega`,
    channel,
  ]);
}

const SMALL = { bits: 4, sets: [4, 7, 15] };
const FIGURES = [
  {
    ...SMALL,
    title: "16-SC, p = 0.27 / 0.3 / 0.33",
    points: atRate(6000, 16, ["qsc:p=0.27", "qsc:p=0.3", "qsc:p=0.33"]),
  },
  { ...SMALL, title: "16-SC(0.11), overhead 0.15 / 0.3", points: atOverheads("qsc:p=0.11", [0.15, 0.3]) },
  {
    ...SMALL,
    title: "16-PAM, 17 / 18 dB",
    nineToEight: [1.08, 0.04],
    points: atRate(6000, 16, ["pam:snr=17", "pam:snr=18"]),
  },
  {
    ...SMALL,
    title: "16-PAM(19.3 dB), overhead 0.6 / 0.8",
    nineToEight: [3.8, 0.25],
    points: atOverheads("pam:snr=19.3", [0.6, 0.8]),
  },
  {
    bits: 8,
    sets: [17, 29, 255],
    title: "256-SC, p = 0.33 / 0.38",
    points: atRate(4000, 256, ["qsc:p=0.33", "qsc:p=0.38"]),
  },
];

export default function (report) {
  for (const { title, points, sets, bits, nineToEight } of FIGURES) {
    const totals = decodersFor(sets, bits).map(([name, options]) => {
      const runs = points.map(([code, channel]) =>
        symbolErrors(code, channel, { ...options, iterations: ITERATIONS, earlyStop: false }),
      );
      const rates = runs.map(({ rate }) => rate);
      report({
        what: `${title}: ${name}`,
        value: rateList(rates),
        note: `${runs.at(-1).seconds.toFixed(1)} CPU s a frame`,
      });
      return rates.reduce((sum, rate) => sum + rate);
    });
    const [hadamard, , eightFew, , eightMany, nineFew, , nineMany] = totals;
    const ratio = (what, value, held) =>
      report({ what: `${title}: ${what}`, value, unit: "times the errors", atMost: 1 + ROUNDING, held });
    ratio("Algorithm 8, most forms to fewest", eightMany / eightFew);
    ratio("Algorithm 9, most forms to fewest", nineMany / nineFew);
    ratio("Algorithm 9 to 8, most forms", nineMany / eightMany, nineToEight);
    ratio("Hadamard to Algorithm 9", hadamard / nineMany);
  }
}
