import type { TopLevelSpec } from "vega-lite";
import { drawSpec } from "../../src/plot/svg.ts";
import type { Design } from "../choose/choose.ts";
import { portableSource } from "../folder/portable.ts";
import { tablesOf } from "../plan/nested.ts";
import type { Part, Role } from "../plan/part.ts";
import { render } from "../plan/print/render.ts";
import type { RoleSize, Size } from "./measure.ts";

/** One plan, measured alone. */
export interface PlanRow {
  readonly part: Part;
  /** The flags that give it, beyond the user's. */
  readonly flags: string;
  readonly size: RoleSize;
  /** The Eb/N0 that the link needs with it, where it gets there at all. */
  readonly decibels: number | undefined;
}

export interface Survey {
  /** The frame error rate that `decibels` is for. */
  readonly fer: number;
  readonly rows: readonly PlanRow[];
}

interface Share {
  readonly name: string;
  readonly kind: "code" | "table" | "workspace" | "stack" | "other";
  readonly meaning: string;
  readonly bytes: number;
}

function grouped(value: number): string {
  return value.toLocaleString("en-US");
}

function flashShares(part: Part, { symbols, flash, tables }: RoleSize): Share[] {
  const meanings = new Map(tablesOf(part).map((table) => [table.name, table]));
  if (symbols.length < 2 && tables > 0) {
    return [
      { name: "code", kind: "code", meaning: "Every function.", bytes: flash - tables },
      { name: "tables", kind: "table", meaning: "Every table.", bytes: tables },
    ];
  }
  const shares = symbols.map(({ name, bytes, code }): Share => {
    const meaning =
      meanings.get(name)?.meaning ??
      (name.startsWith("__") || name.startsWith("mem") ? "From the compiler's library." : "");
    return { name, kind: code ? "code" : "table", meaning, bytes };
  });
  const rest = flash - shares.reduce((sum, share) => sum + share.bytes, 0);
  const unnamed: Share =
    symbols.length === 0
      ? { name: "code", kind: "code", meaning: "Every function.", bytes: rest }
      : { name: "the rest", kind: "other", meaning: "Padding, and constants with no name.", bytes: rest };
  return [...shares.toSorted((a, b) => b.bytes - a.bytes), unnamed];
}

function ramShares({ workspace, statics, stack }: RoleSize): Share[] {
  return [
    { name: "workspace", kind: "workspace", meaning: "Owned by the caller.", bytes: workspace },
    { name: "statics", kind: "other", meaning: "", bytes: statics },
    { name: "stack", kind: "stack", meaning: "At its deepest.", bytes: stack },
  ];
}

function memoryView(title: string, total: number, shares: readonly Share[]): object {
  return {
    title,
    total: grouped(total),
    shares: shares
      .filter(({ bytes }) => bytes !== 0)
      .map((share) => ({
        ...share,
        shown: grouped(share.bytes),
        percent: ((100 * share.bytes) / total).toFixed(1),
      })),
  };
}

function chartOf(rows: readonly PlanRow[], role: Role): TopLevelSpec {
  const values = rows.map(({ size, decibels }, index) => ({
    number: index + 1,
    flash: size.flash,
    cycles: size.cycles,
    decibels,
  }));
  const axis = (field: "flash" | "cycles", title: string): object => {
    const all = values.map((value) => Math.max(1, value[field]));
    const domain = [Math.min(...all) / 1.2, Math.max(...all) * 1.2];
    return {
      field,
      title,
      type: "quantitative",
      scale: { type: "log", domain, nice: false },
      axis: { format: "~s" },
    };
  };
  const byDecibels = {
    field: "decibels",
    type: "quantitative",
    title: "Eb/N0 (dB)",
    scale: { scheme: "viridis" },
  };
  const varies = role === "decoder" && new Set(values.map((value) => value.decibels)).size > 1;
  return {
    width: 760,
    height: rows.length > 6 ? 380 : 220,
    padding: 12,
    background: "white",
    config: { aria: false, mark: { invalid: null }, axis: { labelFontSize: 11, titleFontSize: 12 } },
    data: { values },
    encoding: { x: axis("flash", "flash (bytes)"), y: axis("cycles", "cycles a frame") },
    layer: [
      {
        mark: { type: "circle", size: 110, opacity: 0.85 },
        encoding: { color: varies ? byDecibels : { value: "#2f6fb0" } },
      },
      { mark: { type: "text", align: "left", dx: 8, dy: -6 }, encoding: { text: { field: "number" } } },
    ],
  } as TopLevelSpec;
}

async function roleView(chosen: Design, part: Part, size: RoleSize, survey: Survey): Promise<object> {
  const { flash = Infinity, ram = Infinity } = chosen.options;
  const rows = survey.rows.filter((row) => row.part.role === part.role);
  const sameModel = (other: Part): boolean =>
    JSON.stringify(other.model?.settings) === JSON.stringify(part.model?.settings);
  return {
    role: part.role,
    plan: part.plan,
    summary: part.summary,
    function: size.function,
    memories: [
      memoryView("Flash", size.flash, flashShares(part, size)),
      memoryView("RAM", size.ram, ramShares(size)),
    ],
    chart: await drawSpec(chartOf(rows, part.role)),
    plans: rows.map((row, index) => ({
      number: index + 1,
      flags: row.flags,
      chosen: row.part.plan === part.plan && sameModel(row.part),
      over: row.size.flash > flash || row.size.ram > ram,
      figures: [
        ...[row.size.flash, row.size.ram, row.size.instructions, row.size.cycles].map(grouped),
        row.decibels?.toFixed(2) ?? "never",
      ],
    })),
  };
}

/** One page that needs no other file and runs no script. */
export async function sizePage(chosen: Design, size: Size, survey: Survey): Promise<string> {
  const roles = chosen.parts.map((part) => roleView(chosen, part, size[part.role] as RoleSize, survey));
  return render("size/page.html", chosen, {
    code: portableSource(chosen.source).text,
    messageBits: chosen.code.messageBits,
    sentBits: chosen.code.sentBits,
    method: size.method,
    estimates: size.estimatedFields.filter((field) => !field.startsWith("worst")).join(", "),
    fer: survey.fer,
    roles: await Promise.all(roles),
  });
}
