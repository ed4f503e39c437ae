import { fault } from "../../../input/text/place.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import type { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import type { Source } from "./source.ts";

function hasIdentityAt(matrix: ParityCheckMatrix, first: number): boolean {
  if (matrix.m < 2 || matrix.m >= matrix.n) return false;
  for (let row = 0; row < matrix.m; row++) {
    const column = matrix.column(first + row);
    if (column.length !== 1 || column[0] !== row) return false;
  }
  return true;
}

/** Which matrix a name speaks of. `g` and `gen` alone also stand for "graph" and "generated". */
function meaningOf(name: string): "h" | "g" | "perhaps g" | undefined {
  const words = name.replace(/([a-z])([A-Z])/g, "$1 $2").replace(/[^A-Za-z\d]+/g, " ");
  if (/\b(generator|g(en)? ?(mat|matrix|sys))\d*\b/i.test(words) || /\.gen$/i.test(name)) return "g";
  if (/\b(h(mat|matrix)?|pchk|pcm|parity|checks?)\d*\b/i.test(words)) return "h";
  if (/\bG\d?\b(?! hn| \d{3,4}\b(?! \d))/.test(words)) return "g";
  return /\b(g|gen)\d?\b/i.test(words) ? "perhaps g" : undefined;
}

/** G and H look alike, so only what a matrix is called can tell them apart. `heading` is the top of a text. */
export function checkHoldsChecks(source: Source, read: CodeDefinition, heading: string): CodeDefinition {
  if (source.holds !== undefined || read.field !== undefined) return read;
  const { matrix, variable = "", notes = [] } = read;
  const titled = /generator[ -]matrix/i.test(heading) && !/check/i.test(heading) ? "g" : undefined;
  const byVariable = /(^|\.)(g|gen)$/i.test(variable) ? "g" : meaningOf(variable);
  const meaning = byVariable ?? titled ?? meaningOf(source.name.replace(/^.*[\\/]/s, ""));
  const systematic = hasIdentityAt(matrix, 0) && !hasIdentityAt(matrix, matrix.n - matrix.m);
  if (meaning === "g" || (meaning === "perhaps g" && systematic)) {
    throw fault(
      source,
      undefined,
      "by its name, it holds a generator matrix. Add holds=g to the CODE, or holds=h if these are parity checks.",
    );
  }
  if (!systematic || meaning === "h") return read;
  return {
    ...read,
    notes: [...notes, "it is read as H. It starts with an identity, so if it is G, add holds=g."],
  };
}
