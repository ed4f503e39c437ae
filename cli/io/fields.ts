import type { Json, JsonObject } from "../../src/input/json.ts";
import { formatRuns, formatTable, printJson, rounded } from "./terminal.ts";

const MOST_RUNS_SHOWN = 12;

/** `0-63, 70`: positions are long lists with few breaks. */
function showRuns(numbers: readonly number[]): string {
  const runs = formatRuns(numbers);
  const more = runs.length > MOST_RUNS_SHOWN ? `, ... (--json gives all ${numbers.length})` : "";
  return runs.slice(0, MOST_RUNS_SHOWN).join(", ") + more;
}

function words(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function show(key: string, value: Json | undefined): string {
  if (value === null || value === undefined) return "none";
  if (typeof value === "number") return Number.isInteger(value) ? `${value}` : `${rounded(value, 4)}`;
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string") return value;
  if (Object.keys(value).length === 0) return "none";
  if (Array.isArray(value)) {
    return key.endsWith("Positions") ? showRuns(value) : value.map((item) => show("", item)).join(", ");
  }
  const unit = key.endsWith("Cycles") ? "length" : "degree";
  return Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([name, item]) =>
      /^\d+$/.test(name) ? `${show(name, item)} of ${unit} ${name}` : `${words(name)} ${show(name, item)}`,
    )
    .join(", ");
}

/** A line a field. A group that holds words, not only figures, gets a line for each. */
function linesOf(fields: JsonObject, indent: string = ""): string[][] {
  return Object.entries(fields).flatMap(([key, value]) => {
    if (value === undefined) return [];
    if (key === "stages" && Array.isArray(value))
      return [[key], ...value.map(({ stage, does, gives }) => [`  ${stage}`, `${does}: ${gives}`])];
    const group = typeof value === "object" && value !== null && !Array.isArray(value);
    return group && Object.values(value).some((item) => typeof item === "string")
      ? [[indent + words(key)], ...linesOf(value as JsonObject, `${indent}  `)]
      : [[indent + words(key), show(key, value)]];
  });
}

/** As JSON, or for people, a line a field. */
export function printFields(fields: JsonObject, json: boolean | undefined): void {
  if (json) printJson(fields);
  else console.log(formatTable(linesOf(fields)));
}
