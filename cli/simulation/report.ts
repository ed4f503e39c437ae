import { extname } from "node:path";
import { type Command, Option } from "commander";
import { formatJson } from "../../src/input/json.ts";
import type { PointResult, RunResult } from "../../src/simulation/result.ts";
import type { NamedResult } from "../../src/simulation/shards.ts";
import { checkPicture, readFileIfPresent, writeOutput } from "../io/files.ts";
import { type Cell, formatTable } from "../io/terminal.ts";
import { loadResult } from "./checkpoint.ts";

export interface ReportFlags {
  readonly json?: boolean;
  readonly csv?: boolean;
  readonly output?: string;
  readonly plot?: string;
}

const CSV_COLUMNS: readonly Exclude<keyof PointResult, "spans">[] = [
  "at",
  "frames",
  "frameErrors",
  "detected",
  "undetected",
  "falseAlarms",
  "bitErrors",
  "fer",
  "ferLow",
  "ferHigh",
  "ber",
  "meanIterations",
  "stoppedBy",
];

export function addReportOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--json", "give the result as JSON, which `merge` and `plot` read").conflicts("csv"),
    )
    .option("--csv", "give the result as CSV")
    .option("-o, --output <file>", "write the result here; a name ending in .json or .csv sets the form")
    .option("--plot <file>", "also draw the error rates, as SVG")
    .hook("preAction", () => checkPicture(command.opts<ReportFlags>().plot));
}

/** The rates of a source code's sensors, where the run has them. */
function rateColumns(points: readonly PointResult[]): ("rate" | "otherRate")[] {
  return (["rate", "otherRate"] as const).filter((column) => points.some((point) => point[column]));
}

function formatCsv({ points }: RunResult): string {
  const columns = [...CSV_COLUMNS, ...rateColumns(points)];
  return [columns, ...points.map((point) => columns.map((column) => point[column] ?? ""))]
    .map((row) => row.join(","))
    .join("\n");
}

function tableRow(point: PointResult): Cell[] {
  const rate = (value: number): string => (value === 0 ? "0" : value.toExponential(2));
  const { at, frames, frameErrors, detected, undetected, fer, ferLow, ferHigh, ber, meanIterations } = point;
  const bounds = frameErrors === 0 ? `below ${rate(ferHigh)}` : `${rate(ferLow)} to ${rate(ferHigh)}`;
  const rates = frames === 0 ? ["-", "-", "-"] : [rate(fer), bounds, rate(ber)];
  return [
    String(at ?? "-"),
    frames,
    frameErrors,
    detected,
    undetected,
    ...rates,
    meanIterations?.toFixed(1) ?? "-",
  ];
}

function formatSummary({ code, channel, sweep, decoder, seed, points }: RunResult): string {
  const key = sweep?.split(".")[1] ?? "at";
  const head = [key, "frames", "errors", "detected", "undetected", "FER", "95% bounds", "BER", "iterations"];
  const title = `${code} on ${channel}, ${decoder["decoder"]} decoder, seed ${seed}`;
  const rates = rateColumns(points);
  const rows = points.map((point) => [
    ...tableRow(point),
    ...rates.map((rate) => point[rate]?.toFixed(3) ?? "-"),
  ]);
  return `${title}\n${formatTable([[...head, ...rates], ...rows])}`;
}

export function formatResult(result: RunResult, { json, csv, output = "" }: ReportFlags): string {
  const form = json ? ".json" : csv ? ".csv" : extname(output).toLowerCase();
  if (form === ".json") return formatJson(result);
  return `${form === ".csv" ? formatCsv(result) : formatSummary(result)}\n`;
}

export async function writeReport(result: RunResult, flags: ReportFlags): Promise<void> {
  await writeOutput(flags.output, formatResult(result, flags));
  if (flags.plot === undefined) return;
  const { plotResults } = await import("../../src/simulation/plot.ts");
  await writeOutput(
    flags.plot,
    await plotResults([{ name: result.code, result }], { file: readFileIfPresent }),
  );
}

export async function loadResults([first, ...rest]: readonly [string, ...string[]]): Promise<
  [NamedResult, ...NamedResult[]]
> {
  const load = async (name: string): Promise<NamedResult> => ({
    name,
    result: (await loadResult(name)).result,
  });
  return Promise.all([load(first), ...rest.map(load)]);
}
