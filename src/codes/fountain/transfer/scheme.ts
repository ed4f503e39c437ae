import { codeId } from "../../../core/code.ts";
import { Recipe } from "../../../core/recipe.ts";
import { oneOf } from "../../../input/errors.ts";
import { FountainBlock } from "../block.ts";
import { RAPTORQ_TEXT, RaptorqBlock } from "../raptorq/block.ts";
import { RAPTORQ_MOST_SOURCES } from "../raptorq/shape.ts";
import { type Rateless, ratelessOf } from "../rateless.ts";
import { readScheme } from "../scheme.ts";
import { MAX_BLOCK_SYMBOLS } from "./packet.ts";

/** A fountain code for blocks of any size. */
export interface FileScheme {
  /** As packets hold it. */
  readonly id: number;
  readonly mostSources: number;
  block(sources: number, symbolBytes: number): Rateless;
}

const RAPTORQ: FileScheme = {
  id: codeId("fountain", RAPTORQ_TEXT),
  mostSources: RAPTORQ_MOST_SOURCES,
  block: (sources, symbolBytes) => new RaptorqBlock(sources, symbolBytes),
};

function drawnScheme(recipe: Recipe): FileScheme {
  const scheme = readScheme(recipe);
  return {
    id: codeId("fountain", scheme.text),
    mostSources: MAX_BLOCK_SYMBOLS,
    block: (sources, symbolBytes) =>
      ratelessOf(scheme, new FountainBlock(scheme.shape(sources), 8 * symbolBytes)),
  };
}

/** From a CODE without its sizes, such as `raptor` or `lt:systematic=yes`. */
export function schemeOf(text: string): FileScheme {
  const recipe = new Recipe(text);
  const name = oneOf("code for a file,", recipe.name, ["raptor", "raptorq", "lt"]);
  const scheme = name === "raptorq" ? RAPTORQ : drawnScheme(recipe);
  recipe.finish();
  return scheme;
}
