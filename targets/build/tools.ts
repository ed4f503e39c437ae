import { type SpawnSyncOptions, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import which from "which";
import { InputError } from "../../src/input/errors.ts";
import type { Tool } from "../toolchain.ts";

/** A compiler refused the sources. The message holds its diagnostics. */
export class BuildError extends Error {
  override readonly name: string = "BuildError";
}

export interface Finished {
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly timedOut: boolean;
  readonly stdout: Uint8Array;
  readonly stderr: string;
}

export function isOnPath(command: string): boolean {
  return which.sync(command, { nothrow: true }) !== null;
}

export function programTool(name: string, ...packages: readonly string[]): Tool {
  return { name, packages, present: () => isOnPath(name) };
}

export function missingTools(tools: readonly Tool[]): Tool[] {
  return [...new Map(tools.map((tool) => [tool.name, tool])).values()].filter((tool) => !tool.present());
}

export function installLine(tools: readonly Tool[]): string | undefined {
  const packages = [...new Set(tools.flatMap((tool) => tool.packages))];
  return packages.length === 0 ? undefined : `apt-get install ${packages.join(" ")}`;
}

/** "X was not found. On Debian or Ubuntu: apt-get install Y" */
export function describeMissing(missing: readonly Tool[]): string {
  const names = missing.map((tool) => tool.name).join(" and ");
  const line = installLine(missing);
  return `${names} ${missing.length > 1 ? "were" : "was"} not found.${line ? ` On Debian or Ubuntu: ${line}` : ""}`;
}

/** Splits at blanks, as a shell would, but expands nothing. */
export function splitWords(flag: string, text: string): string[] {
  if (existsSync(text)) return [text];
  const word = /(?:[^\s"']|"[^"]*"|'[^']*')+/g;
  if (text.replace(word, "").trim() !== "") throw new InputError(`${flag} has a quote that is not closed.`);
  return (text.match(word) ?? []).map((found) => found.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

export function execute(
  [command = "", ...args]: readonly string[],
  options: SpawnSyncOptions = {},
): Finished {
  const result = spawnSync(command, args, { maxBuffer: 2 ** 30, killSignal: "SIGKILL", ...options });
  const code = (result.error as NodeJS.ErrnoException | undefined)?.code;
  // A program that crashes leaves its input unread.
  if (result.error && code !== "EPIPE" && code !== "ETIMEDOUT") throw result.error;
  return {
    status: result.status,
    signal: result.signal,
    timedOut: code === "ETIMEDOUT",
    stdout: result.stdout as Uint8Array,
    stderr: String(result.stderr),
  };
}
