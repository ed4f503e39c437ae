import type { Command } from "commander";
import { type Chart, exitChart } from "../../src/analysis/exit-chart.ts";
import { bcjrTransfer, type Transfer } from "../../src/analysis/transfer.ts";
import { resolveChannel } from "../../src/channels/registry.ts";
import { ConvolutionalCode } from "../../src/codes/trellis/convolutional/code.ts";
import { InputError } from "../../src/input/errors.ts";
import { evenSteps } from "../../src/math/numeric/roots.ts";
import type { Series } from "../../src/plot/line-plot.ts";
import { readFileIfPresent } from "../io/files.ts";
import { loadCode, printNotes } from "../options/code.ts";
import { addExamples, seedOption } from "../options/common.ts";
import { addCurveOptions, type Findings, type ReportFlags, report } from "./report.ts";
import { addSubject, loadSubject, type Named, namedCode, type SubjectFlags } from "./subject.ts";

interface Flags extends SubjectFlags, ReportFlags {
  readonly channel?: string;
  readonly seed: number;
}

const INPUTS = evenSteps(0, 1, 50);
const DRAWN_STEPS = 200;

function chartLines({ checks, staircase }: Chart): Series[] {
  const corners = staircase.slice(0, DRAWN_STEPS).flatMap((y, step) => [
    { x: step === 0 ? 0 : checks(staircase[step - 1] as number), y },
    { x: checks(y), y },
  ]);
  // The checks' curve is steep at one end once its axes are swapped.
  const points = evenSteps(0, 1, 200).map((y) => ({ x: checks(y), y }));
  return [
    { name: "checks, axes swapped", style: "solid", points },
    { name: "decoding", style: "dashed", points: corners },
  ];
}

function findings(
  title: string,
  head: object,
  transfers: Readonly<Record<string, Transfer>>,
  chart?: Chart,
): Findings {
  const curves = Object.entries(transfers).map(
    ([name, transfer]) => [name, INPUTS.map((input) => Number(transfer(input).toFixed(5)))] as const,
  );
  const lines = curves
    .filter(([name]) => name !== "checks")
    .map(
      ([name, outputs]): Series => ({
        name,
        style: "solid",
        points: INPUTS.map((x, index) => ({ x, y: outputs[index] as number })),
      }),
    );
  const rows = INPUTS.map((input, index) => [
    input,
    ...curves.map(([, outputs]) => outputs[index] as number),
  ]);
  const tunnel = chart && {
    open: chart.open,
    iterations: chart.staircase.length,
    reached: chart.staircase.at(-1),
  };
  return {
    json: { ...head, ...tunnel, input: INPUTS, curves: Object.fromEntries(curves) },
    facts: [
      ["tunnel", tunnel && (tunnel.open ? "open" : "closed")],
      tunnel?.open ? ["iterations", tunnel.iterations] : ["information reached", tunnel?.reached],
    ],
    table: [["information in", ...Object.keys(transfers)], ...rows.filter((_, index) => index % 5 === 0)],
    plot: {
      title,
      x: { label: "information in", domain: [0, 1] },
      y: { label: "information out", domain: [0, 1] },
      series: [...lines, ...(chart === undefined ? [] : chartLines(chart))],
    },
  };
}

function chartFindings({ name, subject, source }: Named, { channel, seed }: Flags): Findings {
  if (channel === undefined)
    throw new InputError("give the channel with its keys, such as --channel awgn:ebn0=1.");
  if (subject.alphabet !== undefined)
    throw new InputError("EXIT charts are for binary codes. Use analyze evolve for one over GF(q).");
  if (subject.ensemble.isProtograph)
    printNotes(name, [
      "a chart goes by degrees alone. analyze threshold --method exit follows the protograph.",
    ]);
  const chart = exitChart(subject, resolveChannel(channel, subject.size, readFileIfPresent), seed);
  const { bits, checks, partner } = chart;
  const others = partner && { [subject.inner === undefined ? "detector" : "bcjr"]: partner };
  return findings(`${name} on ${channel}`, { ...source, channel }, { bits, checks, ...others }, chart);
}

function run(text: string | undefined, flags: Flags): Promise<void> {
  const code = text !== undefined && flags.ensemble === undefined ? loadCode(text, flags).code : undefined;
  if (!(code instanceof ConvolutionalCode))
    return report(
      chartFindings(code === undefined ? loadSubject(text, flags) : namedCode(code, flags), flags),
      flags,
    );
  if (flags.channel !== undefined)
    throw new InputError("the curve of a convolutional code holds for any channel. Leave out --channel.");
  return report(findings(code.name, { code: code.name }, { bcjr: bcjrTransfer(code, flags.seed) }), flags);
}

export function defineExit(command: Command): void {
  addSubject(
    command.description("an EXIT chart: of bits and checks, with any detector, or of a BCJR decoder"),
  )
    .option("--channel <channel>", "with all its keys, such as awgn:ebn0=1.2")
    .addOption(seedOption());
  addExamples(
    addCurveOptions(command).action(run),
    "parityforge analyze exit --ensemble j=3,k=6 --channel awgn:ebn0=1.2 --plot chart.svg",
    "parityforge analyze exit conv-k7 --json",
  );
}
