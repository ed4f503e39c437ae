import type { Command } from "commander";
import { distanceRatio, randomGrowth, regularGrowth } from "../../src/analysis/bounds/distance.ts";
import { evenSteps } from "../../src/math/numeric/roots.ts";
import { rounded } from "../io/terminal.ts";
import { addExamples } from "../options/common.ts";
import { distanceFindings, lengthOption } from "./finite-ensemble.ts";
import { addCurveOptions, type ReportFlags, report } from "./report.ts";
import { addSubject, loadRegular, type SubjectFlags } from "./subject.ts";

interface Flags extends SubjectFlags, ReportFlags {
  readonly length?: number;
}

/** Closer together near 0, where the distance is settled. */
const WEIGHTS = evenSteps(0, 1, 60).map((step) => rounded(step ** 2 / 2));

function run(text: string | undefined, flags: Flags): Promise<void> {
  const regular = loadRegular(text, flags);
  if (flags.length !== undefined) return report(distanceFindings(regular, flags.length), flags);
  const { j, k, source } = regular;
  const rate = 1 - j / k;
  const [growth, random] = [regularGrowth(j, k), randomGrowth(rate)];
  const [ratio, randomRatio] = [distanceRatio(growth), distanceRatio(random)];
  const curve = WEIGHTS.map((weight) => ({
    weight,
    growth: rounded(growth(weight)),
    random: rounded(random(weight)),
  }));
  const line = (key: "growth" | "random") => curve.map((point) => ({ x: point.weight, y: point[key] }));
  const name = `(${j},${k})`;
  const ratios = { distanceRatio: rounded(ratio), randomDistanceRatio: rounded(randomRatio) };
  return report(
    {
      json: { ...source, j, k, rate, ...ratios, curve },
      facts: [
        ["typical distance over length", ratio],
        ["the same for a random code", randomRatio],
        ["rate", rate],
      ],
      plot: {
        x: { label: "weight over length" },
        y: { label: "log of the number of codewords (nats a bit)" },
        series: [
          { name, style: "solid", points: line("growth") },
          { name: "random code", style: "dashed", points: line("random") },
        ],
        markers: [{ x: ratio, label: "typical distance", series: name }],
      },
    },
    flags,
  );
}

export function defineDistance(command: Command): void {
  addSubject(
    command.description("Gallager's distance function and typical distance, for a regular ensemble"),
  ).addOption(lengthOption("bound the distance of codes of this length instead"));
  addExamples(
    addCurveOptions(command).action(run),
    "parityforge analyze distance --ensemble j=3,k=6 --plot distance.svg",
    "parityforge analyze distance --ensemble j=3,k=6 --length 504",
  );
}
