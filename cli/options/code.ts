import type { Command } from "commander";
import type { Channel, FrameSize } from "../../src/channels/channel.ts";
import { resolveChannel } from "../../src/channels/registry.ts";
import type { Code } from "../../src/core/code.ts";
import { withKey } from "../../src/core/recipe.ts";
import { InputError } from "../../src/input/errors.ts";
import type { CodeDefinition } from "../../src/math/matrix/definition.ts";
import { captureCode, type SourcedCode } from "../../src/registry/code-source.ts";
import { readFileIfPresent } from "../io/files.ts";
import { integerOption } from "./common.ts";

export interface CodeFlags {
  readonly lift?: number;
  readonly setIndex?: number;
}

/** Adds CODE, and the flags that say what a matrix file leaves out. */
export function addCodeArgument(command: Command, name: "<code>" | "[code]" = "<code>"): Command {
  return command
    .argument(name, "a catalogue name, a matrix file, or a recipe such as gallager:n=504,j=3,k=6,seed=1")
    .addOption(integerOption("--lift <z>", "circulant size, for a file that lacks it", 1, 1_000_000))
    .addOption(integerOption("--set-index <i>", "lifting set, for the 5G table", 0, 7));
}

/** The flags become keys, so that one string names the code in manifests and results. */
export function codeText(text: string, { lift, setIndex }: CodeFlags): string {
  const lifted = lift === undefined ? text : withKey(text, "lift", lift);
  return setIndex === undefined ? lifted : withKey(lifted, "set-index", setIndex);
}

export function loadCode(text: string, flags: CodeFlags = {}): SourcedCode {
  const loaded = captureCode(codeText(text, flags), readFileIfPresent);
  printNotes(text, loaded.code.notes ?? []);
  return loaded;
}

export function loadChannel(text: string, size: FrameSize): Channel {
  const channel = resolveChannel(text, size, readFileIfPresent);
  printNotes(text, channel.notes ?? []);
  return channel;
}

export function printNotes(name: string, notes: readonly string[]): void {
  for (const note of notes) console.error(`parityforge: note: ${name}: ${note}`);
}

export function parityChecksOf(code: Code): CodeDefinition {
  if (code.parityChecks !== undefined) return code.parityChecks();
  throw new InputError(
    `${code.name} is not given by a parity-check matrix, so there is none to write or draw.`,
  );
}
