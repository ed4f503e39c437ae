import type { Command } from "commander";
import { InputError } from "../../src/input/errors.ts";
import { drawLinePlot, type LinePlot } from "../../src/plot/line-plot.ts";
import { checkPicture, isStandardStream, writeOutput } from "../io/files.ts";
import { type Cell, formatTable, printJson, rounded } from "../io/terminal.ts";

export interface ReportFlags {
  readonly json?: true;
  readonly plot?: string;
}

/** A named value. It is left out where it is undefined, and null is shown as none. */
export type Fact = readonly [label: string, value: Cell | null | undefined];

export interface Findings {
  readonly json: object;
  readonly facts: readonly Fact[];
  /** With its heading. */
  readonly table?: readonly (readonly Cell[])[] | undefined;
  readonly plot?: LinePlot | undefined;
}

export function addJsonOption(command: Command): Command {
  return command.option("--json", "print JSON");
}

export function addCurveOptions(command: Command): Command {
  return addJsonOption(command)
    .option("--plot <file>", "also draw the curve, as SVG")
    .hook("preAction", () => {
      const { plot } = command.opts<ReportFlags>();
      if (plot !== undefined && isStandardStream(plot))
        throw new InputError("--plot takes a file, since the figures go to standard output.");
      checkPicture(plot);
    });
}

function shown(cell: Cell | null): string {
  if (typeof cell !== "number") return cell ?? "none";
  if (Number.isInteger(cell)) return String(cell);
  return Math.abs(cell) < 1e-4 ? cell.toExponential(2) : String(rounded(cell, 4));
}

export async function report({ json, facts, table, plot }: Findings, flags: ReportFlags): Promise<void> {
  if (flags.plot !== undefined && plot !== undefined) await writeOutput(flags.plot, await drawLinePlot(plot));
  if (flags.json) return printJson(json);
  const known = facts.flatMap(([label, value]) => (value === undefined ? [] : [[label, shown(value)]]));
  const parts = [known, table?.map((row) => row.map(shown)) ?? []].filter((rows) => rows.length > 0);
  console.log(parts.map(formatTable).join("\n\n"));
}
