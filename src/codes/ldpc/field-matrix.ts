import type { Code } from "../../core/code.ts";
import { InputError } from "../../input/errors.ts";
import type { JsonObject } from "../../input/json.ts";
import type { CodeDefinition, FieldEntries } from "../../math/matrix/definition.ts";
import { describeGraph } from "../../math/matrix/describe.ts";

/** A matrix over GF(q) from a file. It can be inspected and converted, and is never used as a binary code. */
export function fieldMatrixCode(name: string, definition: CodeDefinition, { order }: FieldEntries): Code {
  const { matrix, format } = definition;
  const refuse = (): never => {
    throw new InputError(
      `${name} is a matrix over GF(${order}), not a binary code: its entries are not all 1. ` +
        `To use it, write gf-ldpc:matrix=${name},entries=elements (or entries=powers).`,
    );
  };
  const describe = (): JsonObject => ({
    messageBits: null,
    sentBits: null,
    id: null,
    format,
    q: order,
    n: matrix.n,
    m: matrix.m,
    ones: matrix.ones,
    rank: null,
    k: null,
    ...describeGraph(matrix),
  });
  return {
    name,
    family: "ldpc",
    get messageBits() {
      return refuse();
    },
    get sentBits() {
      return refuse();
    },
    get id() {
      return refuse();
    },
    describe,
    parityChecks: () => definition,
    createEncoder: refuse,
    createDecoder: refuse,
  };
}
