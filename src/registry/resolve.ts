import { dirname, isAbsolute, join } from "pathe";
import { readMatrixFile } from "../codes/ldpc/formats/read.ts";
import type { Code } from "../core/code.ts";
import type { Resolver } from "../core/family.ts";
import { Recipe } from "../core/recipe.ts";
import { InputError, suggestion } from "../input/errors.ts";
import type { MatrixReader } from "../math/matrix/definition.ts";
import { FAMILIES } from "./families.ts";

const MAX_NESTING = 8;
const FILE_NAME = /\.[a-z]+$/i;

export type FileReader = Resolver["file"];

/** The contents of files, by the names that a CODE uses. */
export type GivenFiles = Readonly<Record<string, Uint8Array | string>>;

export function createResolver(
  file: FileReader,
  matrix: MatrixReader = readMatrixFile,
  depth: number = 0,
): Resolver {
  return {
    code: (text) => resolveAt(depth, text, createResolver(file, matrix, depth + 1)),
    file,
    matrix,
    beside(anchor) {
      const path = (name: string): string => (isAbsolute(name) ? name : join(dirname(anchor), name));
      return createResolver(
        (name) => file(path(name)),
        (name, ...rest) => matrix(path(name), ...rest),
        depth,
      );
    },
  };
}

/** Turns a CODE into a code. `readFile` supplies the files that it names. */
export function resolveCode(text: string, readFile: FileReader = () => undefined): Code {
  return createResolver(readFile).code(text);
}

function resolveAt(depth: number, text: string, resolver: Resolver): Code {
  if (depth > MAX_NESTING) throw new InputError(`${text}: codes nest at most ${MAX_NESTING} deep.`);
  const recipe = new Recipe(text);
  for (const family of FAMILIES) {
    const code = family.resolve(recipe, resolver);
    if (code === undefined) continue;
    recipe.finish();
    if (depth > 0 && code.sideBits !== undefined)
      throw recipe.error(
        "a source code cannot go inside another code. Send its bytes as that code's message.",
      );
    return code;
  }
  const names = FAMILIES.flatMap((family) => family.list().map(({ code }) => new Recipe(code).name));
  throw new InputError(
    `unknown code ${JSON.stringify(recipe.name)}: it is not a catalogue name, a recipe or a file${FILE_NAME.test(recipe.name) ? " (in the library, one of the option files)" : ""}.` +
      `${suggestion(recipe.name, names)} \`parityforge list\` shows the codes.`,
  );
}

export function givenFiles(files: GivenFiles = {}): FileReader {
  return (path) => {
    const file = Object.hasOwn(files, path) ? files[path] : undefined;
    return typeof file === "string" ? new TextEncoder().encode(file) : file;
  };
}

/** Resolves a CODE whose files are given by content. */
export function resolveWithFiles(code: string, files: GivenFiles = {}): Code {
  if (typeof code !== "string") throw new InputError('a code is named by a string, such as "ccsds-tc512".');
  return resolveCode(code, givenFiles(files));
}
