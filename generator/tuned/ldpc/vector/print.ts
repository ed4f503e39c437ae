import { VECTOR_UNITS } from "../../../plan/batch.ts";
import type { Request, Unit } from "../../../plan/part.ts";
import { render } from "../../../plan/print/render.ts";
import type { Table } from "../../../plan/table.ts";

/** An instruction set's operations are paragraphs, each of which may call those above it. */
function usedOperations(operations: string, body: string): string[] {
  const kept: string[] = [];
  for (const paragraph of operations.trim().split("\n\n").toReversed()) {
    const name = /^(?:\w+_INLINE \w+|@inline function) (\w+)\(/m.exec(paragraph)?.[1];
    const isCalled = (text: string): boolean => new RegExp(`\\b${name}\\(`).test(text);
    if (name === undefined || isCalled(body) || kept.some(isCalled)) kept.unshift(paragraph);
  }
  return kept;
}

/** A source file of templates/ldpc/vector/LANGUAGE/TEMPLATE, under the vector operations that it calls. */
export function vectorUnit(request: Request, template: string, data: object, tables: readonly Table[]): Unit {
  const { language, vector = "simd128" } = request.target;
  return {
    suffix: "vector",
    tables,
    ...VECTOR_UNITS[vector],
    source() {
      const body = render(`ldpc/vector/${language}/${template}`, request, data);
      const operations = render(`ldpc/vector/${language}/${vector}`, request, data);
      return [...usedOperations(operations, body), body].join("\n\n");
    },
  };
}
