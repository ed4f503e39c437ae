import { zipSync } from "fflate";
import { type Design, settledOptions } from "../../generator/choose/choose.ts";
import { checkName } from "../../generator/choose/name.ts";
import { nameClash } from "../../generator/folder/clashes.ts";
import { commandLine } from "../../generator/folder/command-line.ts";
import { printFiles } from "../../generator/folder/files.ts";
import { cautionsFor } from "../../generator/size/choice.ts";
import { InputError } from "../../src/input/errors.ts";
import { findTarget } from "../../targets/index.ts";
import { type Build, choose, requestOf } from "./design.ts";
import { blaming } from "./errors.ts";

export interface Folder {
  readonly name: string;
  /** Sources first. A file that is not text has none. */
  readonly files: readonly { readonly path: string; readonly bytes: number; readonly text?: string }[];
  readonly zip: Uint8Array;
  /** It writes the same bytes. */
  readonly command: string;
  readonly notes: readonly string[];
}

/** Where the chip has little to spare, the command line measures builds and might choose other plans. So these are named. */
async function designOf(build: Build, name: string): Promise<{ design: Design; notes: string[] }> {
  const request = requestOf(build, name);
  const clash = nameClash(name, findTarget(request.target));
  blaming("name", () => {
    checkName(name);
    if (clash !== undefined) throw new InputError(clash);
  });
  const { design, fit } = await choose(build, request);
  const { role, encoderPlan, decoderPlan } = settledOptions(design);
  const named = fit && (await choose(build, { ...request, role, encoderPlan, decoderPlan }));
  return { design: named?.design ?? design, notes: cautionsFor(design) };
}

export async function run({ name, ...build }: Build & { readonly name: string }): Promise<Folder> {
  const { design, notes } = await designOf(build, name);
  const files = [...(await printFiles(design))].map(([path, content]) => ({
    path,
    data: typeof content === "string" ? new TextEncoder().encode(content) : content,
    ...(typeof content === "string" && { text: content }),
  }));
  const rank = ({ path }: { path: string }): number =>
    path.startsWith("src/") ? Number(path.endsWith(".c")) : 2 + Number(path.includes("/"));
  return {
    name,
    files: files
      .toSorted((a, b) => rank(a) - rank(b))
      .map(({ data, ...file }) => ({ ...file, bytes: data.length })),
    zip: zipSync({ [name]: Object.fromEntries(files.map(({ path, data }) => [path, data])) }),
    command: commandLine(design, name),
    notes,
  };
}
