import { existsSync, mkdirSync, utimesSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import type { Command } from "commander";
import { quoteWord } from "../generator/folder/command-line.ts";
import { printFiles } from "../generator/folder/files.ts";
import { MANIFEST } from "../generator/folder/manifest.ts";
import { portableSource } from "../generator/folder/portable.ts";
import { cautionsFor, describeChoice } from "../generator/size/choice.ts";
import { chooseQuickest, chooseStrongest } from "../generator/size/strongest.ts";
import { InputError } from "../src/input/errors.ts";
import { decodeText } from "../src/input/text/text.ts";
import { linkSchema } from "../src/links/file.ts";
import type { CodeSource } from "../src/registry/code-source.ts";
import {
  applyFolders,
  checkFolders,
  chooseForFolder,
  clashIn,
  type FolderChange,
  folderJson,
  planFolder,
} from "./folder/write.ts";
import { checkWritable, readFileIfPresent, readWholeFile, writeOutput } from "./io/files.ts";
import { printJson } from "./io/terminal.ts";
import { ENDS, LINK_KEYS, planLink } from "./link/plan.ts";
import { readYaml, type Setting, Settings } from "./link/settings.ts";
import { printNotes } from "./options/code.ts";
import { addExamples, repeatedOption } from "./options/common.ts";

const DEFAULT_FILE = "parityforge.yaml";

/** The flags that stand for keys of the file. */
const KEY_FLAGS: Readonly<Record<string, readonly [key: string, help: string]>> = {
  code: ["code", "a CODE"],
  name: ["name", "the prefix of every symbol"],
  channel: ["channel", "a CHANNEL, for which the decoding end gets a receiver"],
  direction: ["direction", "uplink (the default), downlink or both"],
  device: ["device.target", "the device's target or chip"],
  flash: ["device.flash", "the device's flash budget"],
  ram: ["device.ram", "the device's RAM budget"],
  server: ["server.target", "the server's target (default: wasm)"],
  preset: ["packet.preset", "ccsds, ccsds-ldpc or ccsds-tc"],
  payload: ["packet.payload", "bytes in a packet (default: all that the code holds)"],
};

interface Flags {
  readonly out?: string;
  readonly check?: true;
  readonly json?: true;
  readonly schema?: true;
  readonly depfile?: string;
  readonly set?: readonly string[];
}

function flagSettings(command: Command, { set = [] }: Flags): [string, Setting][] {
  const named = Object.entries(KEY_FLAGS).flatMap(([flag, [key]]): [string, Setting][] => {
    const text: string | undefined = command.getOptionValue(flag);
    return text === undefined ? [] : [[key, { text, place: `--${flag}` }]];
  });
  const others = set.map((item): [string, Setting] => {
    const [, key, text] = /^([^=]+)=(.+)$/s.exec(item) ?? [];
    if (key === undefined || text === undefined)
      throw new InputError(`--set takes KEY=VALUE, not ${JSON.stringify(item)}.`);
    return [key, { text, place: "--set" }];
  });
  return [...named, ...others];
}

/** For banners: it holds no path that depends on where it was run. */
function commandLine(
  file: string | undefined,
  given: readonly [string, Setting][],
  { files }: CodeSource,
): string {
  const words = given.flatMap(([key, { text, place }]) => [
    place,
    portableSource({ text: place === "--set" ? `${key}=${text}` : text, files }).text,
  ]);
  return ["parityforge", "link", ...(file === undefined ? [] : [basename(file)]), ...words]
    .map(quoteWord)
    .join(" ");
}

function makeWord(path: string): string {
  if (/[\r\n\t;=|]/.test(path))
    throw new InputError(`make cannot name the file ${JSON.stringify(path)}. Rename it.`);
  return path.replace(/[ #:*?[%]/g, "\\$&").replaceAll("$", "$$$$");
}

/** Each input is also a target with no recipe, so that deleting one does not stop make. */
function depfileText(targets: readonly string[], inputs: readonly string[]): string {
  const words = inputs.map(makeWord);
  return [
    `${targets.map(makeWord).join(" ")}: ${words.join(" ")}`,
    ...words.map((word) => `${word}:`),
    "",
  ].join("\n");
}

async function link(named: string | undefined, flags: Flags, command: Command): Promise<void> {
  if (flags.schema) return printJson(linkSchema());
  if (flags.json && flags.depfile === "-")
    throw new InputError("--depfile - and --json would share standard output. Name a file.");
  const given = flagSettings(command, flags);
  const file = named ?? (existsSync(DEFAULT_FILE) ? DEFAULT_FILE : undefined);
  if (file === undefined && given.length === 0) {
    throw new InputError(
      `there is no ${DEFAULT_FILE} here. Write one, name another file, or give --code, --name and --device.`,
    );
  }
  const values = new Map([
    ...(file === undefined ? [] : readYaml(file, decodeText(readWholeFile(file)))),
    ...given,
  ]);
  for (const end of ENDS) if (values.has(`${end}.target`)) values.delete(end);
  const home = dirname(file ?? DEFAULT_FILE);
  const locate = (path: string): string =>
    isAbsolute(path) || given.some(([key]) => key === "code") ? path : join(home, path);
  const settings = new Settings(file ?? "the flags", values, LINK_KEYS);
  const { sourced, requests } = planLink(settings, (path) => readFileIfPresent(locate(path)));

  const folderOf = (end: string): string => join(flags.out ?? home, end);
  const [clash] = ENDS.flatMap((end) => clashIn(folderOf(end), requests[end]) ?? []);
  if (clash !== undefined && given.some(([key]) => key === "name")) throw settings.error("name", clash);
  // A link file may be older than the rule, and must still open.
  if (clash !== undefined) printNotes(`${file}`, [clash]);

  const { messageBits, sentBits, sideBits } = sourced.code;
  const json: Record<string, unknown> = { code: sourced.source.text, messageBits, sentBits };
  const changes: FolderChange[] = [];
  const lines: string[] = [];
  for (const end of ENDS) {
    const folder = folderOf(end);
    const choice = await chooseForFolder(
      folder,
      sourced,
      requests[end],
      end === "server" ? chooseStrongest : chooseQuickest,
    );
    const chosen = { ...choice.design, command: commandLine(file, given, sourced.source) };
    const change = planFolder(folder, await printFiles(chosen));
    changes.push(change);
    json[end] = folderJson(choice, change);
    const details = [
      ...chosen.parts.map(({ role, summary }) => `${role}: ${summary}`),
      ...describeChoice(choice),
      ...cautionsFor(choice.design),
    ];
    lines.push(`${folder}, for ${chosen.target.name}`, ...details.map((line) => `  ${line}`));
  }
  if (flags.check) {
    if (flags.json) printJson(json);
    checkFolders(...changes);
    if (!flags.json) for (const { folder } of changes) console.log(`${folder} is up to date.`);
    return;
  }

  const manifests = changes.map(({ folder }) => join(folder, MANIFEST));
  const inputs = [...(file === undefined ? [] : [file]), ...[...sourced.source.files.keys()].map(locate)];
  const rules = flags.depfile === undefined ? undefined : depfileText(manifests, inputs);
  if (flags.depfile !== undefined) mkdirSync(dirname(flags.depfile), { recursive: true });
  checkWritable(flags.depfile);
  applyFolders(...changes);
  if (rules !== undefined) {
    await writeOutput(flags.depfile, rules);
    // Unchanged files keep their times, so make needs to see that this ran.
    for (const manifest of manifests) utimesSync(manifest, new Date(), new Date());
  }
  if (flags.json) return printJson(json);
  console.log(
    [
      ...lines,
      `${messageBits} bits are sent as ${sideBits === undefined ? "" : "at most "}${sentBits}. The CODE is ${quoteWord(sourced.source.text)}.`,
    ].join("\n"),
  );
}

export function define(command: Command): void {
  command
    .description("write both ends of a link: device/ and server/")
    .argument("[file]", `the link's settings (default: ${DEFAULT_FILE})`)
    .option("--out <dir>", "where the two folders go (default: beside the file)")
    .option("--check", "write nothing, and exit 1 if the folders are out of date")
    .option("--json", "print JSON")
    .option("--schema", "print the JSON Schema of a file that lists a link's stages")
    .option("--depfile <file>", "write a make rule that names what was read");
  for (const [flag, [key, help]] of Object.entries(KEY_FLAGS))
    command.option(`--${flag} <value>`, `${key}: ${help}`);
  command.addOption(repeatedOption("--set <key=value>", "any other key; may be repeated"));
  addExamples(
    command.action(link),
    "parityforge link --code ccsds-tc512 --name radio --device avr --payload 20 --set packet.nrzm=yes",
    "parityforge link parityforge.yaml --check",
  );
}
