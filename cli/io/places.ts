// What this process reads and writes, by identity and not by name, so that no output replaces an input or another output.

import * as fs from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { InputError } from "../../src/input/errors.ts";

export const STDIN = 0;
export const STDOUT = 1;
const STDERR = 2;
const MOST_LINKS = 40;

/** A path with no link in it, or a descriptor that the shell opened. */
export type Place = string | number;

/** Follows links, even to a file that is not there yet. `-`, `/dev/stdout` and `/dev/fd/3` are descriptors. */
export function outputPlace(path: string | undefined): Place {
  if (path === undefined || path === "-") return STDOUT;
  let place = path;
  try {
    for (let links = 0; links < MOST_LINKS && !place.endsWith(sep); links++) {
      const folder = fs.realpathSync.native(dirname(place));
      place = join(folder, basename(place));
      if (folder === "/dev/fd" || folder === `/proc/${process.pid}/fd`) return Number(basename(place));
      const target = fs.readlinkSync(place);
      place = isAbsolute(target) ? target : folder + sep + target;
    }
  } catch {
    // It is no link, or it cannot be reached, which opening it will report.
  }
  return place;
}

/** Undefined for what any number of readers and writers may share, such as a terminal or /dev/null. */
function identityOf(place: Place): string | undefined {
  try {
    const stats =
      typeof place === "number"
        ? fs.fstatSync(place, { bigint: true })
        : fs.statSync(place, { bigint: true });
    return stats.isFile() || stats.isFIFO() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return typeof place === "string" ? place : undefined;
  }
}

/** Each maps an identity to what the user calls it. */
const inputs = new Map<string | undefined, string>();
const outputs = new Map<string | undefined, string>();
const descriptors = new Map<number, string>();

function refuseSame(name: string, other: string | undefined): void {
  if (other !== undefined)
    throw new InputError(
      `${name} and ${other} are the same place, so one would spoil the other. Give each its own file.`,
    );
}

/** Before a file or standard input is read. */
export function noteInput(place: Place): void {
  const identity = identityOf(place);
  if (identity === undefined) return;
  const name = place === STDIN ? "standard input" : `the input ${place}`;
  refuseSame(name, identity === identityOf(STDOUT) ? "standard output" : outputs.get(identity));
  inputs.set(identity, name);
}

/** Before a file is written whose name the user did not give. */
export function refuseInput(path: string): void {
  refuseSame(`the output ${path}`, inputs.get(identityOf(path)));
}

/** Refuses a path that an option has claimed. */
export function refuseClaimed(path: string): void {
  refuseSame(path, outputs.get(identityOf(outputPlace(path))));
}

/** Reserves a place for one output, before any work is done. */
export function claimOutput(path: string | undefined, name: string): void {
  const place = outputPlace(path);
  const identity = identityOf(place);
  if (typeof place === "number") {
    refuseSame(name, descriptors.get(place));
    descriptors.set(place, name);
  }
  // The shell may well have joined these two, and neither replaces anything.
  if (identity === undefined || place === STDOUT || place === STDERR) return;
  if (typeof place === "string") {
    if (identity === identityOf(STDOUT)) refuseSame(name, "standard output");
    if (identity === identityOf(STDERR)) refuseSame(name, "standard error");
  }
  refuseSame(name, outputs.get(identity) ?? inputs.get(identity));
  outputs.set(identity, name);
}

/** The options that name a file to write, in whichever command has them. */
const OUTPUT_OPTIONS = ["output", "out", "report", "early", "svg", "plot", "html", "depfile", "checkpoint"];

export function claimOutputs(options: Readonly<Record<string, unknown>>): void {
  for (const key of OUTPUT_OPTIONS) {
    const path = options[key];
    if (typeof path === "string") claimOutput(path, `--${key} ${path}`);
  }
}
