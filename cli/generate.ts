import type { Command } from "commander";
import type { PackageOptions } from "../generator/choose/choose.ts";
import { checkName } from "../generator/choose/name.ts";
import { printFiles } from "../generator/folder/files.ts";
import { cautionsFor, describeChoice } from "../generator/size/choice.ts";
import { InputError } from "../src/input/errors.ts";
import { findTarget } from "../targets/index.ts";
import {
  applyFolders,
  checkFolders,
  chooseForFolder,
  clashIn,
  folderJson,
  planFolder,
} from "./folder/write.ts";
import { printJson } from "./io/terminal.ts";
import { addCodeArgument, type CodeFlags, loadCode } from "./options/code.ts";
import { addExamples } from "./options/common.ts";
import { addGenerateOptions, generateOptionsOf } from "./options/generate.ts";

interface Flags extends CodeFlags, PackageOptions {
  readonly name: string;
  readonly out: string;
  readonly check?: true;
  readonly json?: true;
}

async function generate(text: string, flags: Flags, command: Command): Promise<void> {
  const { author, url, license, libraryVersion } = flags;
  const request = {
    ...generateOptionsOf(command, checkName(flags.name)),
    author,
    url,
    license,
    libraryVersion,
  };
  findTarget(request.target);
  const clash = clashIn(flags.out, request);
  if (clash !== undefined) throw new InputError(clash);
  const choice = await chooseForFolder(flags.out, loadCode(text, flags), request);
  const chosen = choice.design;
  const change = planFolder(flags.out, await printFiles(chosen));
  if (!flags.check) applyFolders(change);
  if (flags.json) printJson(folderJson(choice, change));
  if (flags.check) checkFolders(change);
  if (flags.json) return;
  if (flags.check) return console.log(`${flags.out} is up to date.`);
  for (const { role, plan, summary } of chosen.parts) console.log(`${role} (${plan}): ${summary}`);
  for (const line of describeChoice(choice)) console.log(line);
  for (const line of cautionsFor(chosen)) console.error(`parityforge: ${line}`);
  console.log(`Wrote ${chosen.name} for ${chosen.target.name} to ${flags.out}.`);
}

export function define(command: Command): void {
  addCodeArgument(command.description("write a code's encoder and decoder for a target"))
    .requiredOption("--name <name>", "the prefix of every symbol and file")
    .requiredOption("--out <dir>", "the folder to write")
    .option("--check", "write nothing, and exit 1 if the folder is out of date")
    .option("--json", "print JSON")
    .option("--author <name>", "for the library's manifests")
    .option("--url <address>", "likewise")
    .option("--license <spdx>", "likewise")
    .option("--library-version <version>", "likewise (default: 1.0.0)");
  addExamples(
    addGenerateOptions(command).action(generate),
    "parityforge generate ccsds-tc512 --target cortex-m0 --role encoder --name uplink --out device",
    "parityforge generate ccsds-tc512 --target wasm-simd --role decoder --name uplink --out server",
  );
}
