import type { Command } from "commander";
import { evolve, needsChart } from "../../src/analysis/evolution/threshold.ts";
import { resolveChannel } from "../../src/channels/registry.ts";
import { InputError } from "../../src/input/errors.ts";
import { rounded } from "../io/terminal.ts";
import { addExamples } from "../options/common.ts";
import { addCurveOptions, type ReportFlags, report } from "./report.ts";
import { addStudy, evolutionOf, loadSubject, type StudyFlags } from "./subject.ts";
import { decoderOf } from "./threshold.ts";

/** More would bury the answer. */
const SHOWN_ROWS = 25;

function run(text: string | undefined, flags: StudyFlags & ReportFlags, command: Command): Promise<void> {
  const { name, subject, source } = loadSubject(text, flags);
  const study = { ...subject, ...evolutionOf(flags, command), keepSchedule: true };
  const channel = resolveChannel(flags.channel, study.size, study.file);
  if (needsChart(study, channel))
    throw new InputError(
      "only an EXIT chart follows a convolutional code or an iterative detector. Use analyze exit.",
    );
  const decoder = decoderOf(study);
  const { plan, rates, converged } = evolve(study, channel);
  const points = rates.map((rate, done) => ({ x: done + 1, y: rounded(rate) }));
  const stride = Math.ceil(points.length / SHOWN_ROWS);
  const rows = points.filter(({ x }) => x % stride === 0 || x === points.length).map(({ x, y }) => [x, y]);
  const json = { channel: flags.channel, method: plan.method, converged, iterations: rates.length };
  return report(
    {
      json: { ...source, ...json, errorRates: points.map(({ y }) => y), decoder },
      facts: [[`reaches a bit error rate of ${plan.effort.ber}`, converged ? "yes" : "no"]],
      table: [["iteration", "bit error rate"], ...rows],
      plot: {
        x: { label: "iteration" },
        y: { label: "bit error rate", logarithmic: true },
        series: [{ name: `${name} on ${flags.channel}`, style: "solid", points }],
      },
    },
    flags,
  );
}

export function defineEvolve(command: Command): void {
  command
    .description("the bit error rate of a very long code after each iteration")
    .requiredOption("--channel <channel>", "with all its keys, such as awgn:ebn0=1.5");
  addExamples(
    addStudy(addCurveOptions(command)).action(run),
    "parityforge analyze evolve wifi-1944-1/2 --channel awgn:ebn0=2 --bits 4 --ber 1e-9 --plot floor.svg",
  );
}
