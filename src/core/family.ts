import { unlessRefused } from "../input/errors.ts";
import type { MatrixReader } from "../math/matrix/definition.ts";
import type { Code } from "./code.ts";
import type { DecoderKind } from "./decoding/descriptor.ts";
import { Recipe } from "./recipe.ts";

/** The longest message or codeword of the classical and trellis families. */
export const MAX_FRAME_BITS = 2 ** 22;

/** A catalogue name or a recipe. */
export interface Maker {
  readonly listing: Listing;
  /** Set for a name that was once free for a matrix file, which is then still read. */
  readonly yieldsToFile?: boolean;
  /** Calls `recipe.finish()` before slow work. */
  make(recipe: Recipe, resolver: Resolver): Code;
}

/** A folder of that name is refused as a file, and is none. */
export function namesFile({ name }: Recipe, resolver: Resolver): boolean {
  return unlessRefused(() => resolver.file(name)) !== undefined;
}

export function familyOf(makers: readonly Maker[], family: Omit<Family, "list" | "resolve">): Family {
  return {
    ...family,
    list: () => makers.map(({ listing }) => listing),
    resolve(recipe, resolver) {
      const maker = makers.find(({ listing }) => new Recipe(listing.code).name === recipe.name);
      return maker?.yieldsToFile && namesFile(recipe, resolver) ? undefined : maker?.make(recipe, resolver);
    },
  };
}

/** What `design` asks of a code. */
export interface Room {
  readonly messageBits: number;
  /** The most that it may send. */
  readonly sentBits: number;
  /** Whether it may carry a few bits more, which a packet fills with zeros. */
  readonly padded: boolean;
}

/** CODEs of one kind, each weaker and smaller than the last. Only the first that fits a chip is of interest. */
export type Ladder = readonly string[];

/** A line of `list`. */
export interface Listing {
  /** A catalogue name, or an example recipe. */
  readonly code: string;
  readonly summary: string;
  readonly messageBits?: number;
  readonly sentBits?: number;
}

export interface Resolver {
  /** Resolves a nested CODE. */
  code(text: string): Code;
  /** The same, for paths that start from the folder of this file. */
  beside(path: string): Resolver;
  /** The bytes of a file that a recipe names, or undefined where there is no such file. */
  file(path: string): Uint8Array | undefined;
  /** Reads those bytes as a matrix. A generated folder keeps what this gives. */
  readonly matrix: MatrixReader;
}

export interface Family {
  readonly name: string;
  readonly decoders: readonly DecoderKind[];
  list(): readonly Listing[];
  /** Undefined where the recipe's name is not this family's. Calls `recipe.finish()` before slow work. */
  resolve(recipe: Recipe, resolver: Resolver): Code | undefined;
  /** CODEs for `design` to compare. Builds none of them. */
  candidates?(room: Room): readonly Ladder[];
}
