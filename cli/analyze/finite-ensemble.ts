import type { Option } from "commander";
import { LONGEST_ENSEMBLE, RegularEnsemble } from "../../src/analysis/bounds/regular-ensemble.ts";
import { InputError } from "../../src/input/errors.ts";
import { parseNumber } from "../../src/input/numbers.ts";
import { bisect, evenSteps } from "../../src/math/numeric/roots.ts";
import { rounded } from "../io/terminal.ts";
import { integerOption } from "../options/common.ts";
import type { Findings } from "./report.ts";
import type { Regular } from "./subject.ts";

const ASSURED = "half of the codes have a distance of at least";

export function lengthOption(help: string): Option {
  return integerOption("--length <n>", help, 2, LONGEST_ENSEMBLE);
}

function ensembleAt({ j, k }: Regular, length: number): RegularEnsemble {
  if (length > LONGEST_ENSEMBLE)
    throw new InputError(`these bounds go up to ${LONGEST_ENSEMBLE} bits. Give a shorter --length.`);
  if (length % k !== 0) {
    throw new InputError(
      `checks of ${k} bits must divide the length, ${length}. Try --length ${Math.max(1, Math.floor(length / k)) * k}.`,
    );
  }
  return new RegularEnsemble(length, j, k);
}

/** Gallager's minimum distance distribution function. */
export function distanceFindings(regular: Regular, length: number): Findings {
  const { j, k, source } = regular;
  const ensemble = ensembleAt(regular, length);
  const assuredDistance = ensemble.assuredDistance();
  const curve = ensemble.distanceBounds().map(({ weight, bound }) => ({
    weight,
    bound: rounded(bound),
    closedForm: rounded(ensemble.closedForm(weight)),
  }));
  const line = (key: "bound" | "closedForm") => curve.map((point) => ({ x: point.weight, y: point[key] }));
  return {
    json: { ...source, j, k, length, assuredDistance, curve },
    facts: [
      ["length", length],
      [ASSURED, assuredDistance],
    ],
    table: [
      ["weight", "share of codes with so light a word, at most", "by eq. 2.17"],
      ...curve.map(Object.values),
    ],
    plot: {
      x: { label: "weight" },
      y: { label: "share of codes with so light a word, at most" },
      series: [
        { name: `(${length},${j},${k})`, style: "solid", points: line("bound") },
        { name: "eq. 2.17", style: "dashed", points: line("closedForm") },
      ],
    },
  };
}

/** The counts of flips over which the bound climbs to 1. */
function usualFlips(ensemble: RegularEnsemble, length: number): number[] {
  const hopeless = Math.ceil(
    bisect((flips) => ensemble.errorBound(Math.ceil(flips)) === 1, length / 2, 0, 1),
  );
  return [...new Set(evenSteps(hopeless / 2, hopeless, 24).map(Math.round))];
}

/** The curve of his figure 5-1. */
export function flipFindings(regular: Regular, length: number, asked?: readonly number[]): Findings {
  const { j, k, source } = regular;
  for (const flips of asked ?? [])
    parseNumber("each of --flips", String(flips), { min: 0, max: length, integer: true });
  const ensemble = ensembleAt(regular, length);
  const assuredDistance = ensemble.assuredDistance();
  const curve = (asked ?? usualFlips(ensemble, length)).map((flips) => ({
    flips,
    bound: rounded(ensemble.errorBound(flips)),
  }));
  const label = "frames lost by maximum likelihood, at most";
  const points = curve.flatMap(({ flips, bound }) => (bound > 0 ? { x: flips, y: bound } : []));
  return {
    json: { ...source, j, k, length, assuredDistance, curve },
    facts: [
      ["length", length],
      [ASSURED, assuredDistance],
    ],
    table: [["flips", label], ...curve.map(Object.values)],
    plot: {
      x: { label: "flips in a frame" },
      y: { label, logarithmic: true },
      series: [{ name: `(${length},${j},${k})`, style: "solid", points }],
    },
  };
}
