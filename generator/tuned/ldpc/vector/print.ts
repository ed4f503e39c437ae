import type { VectorSet } from "../../../../targets/target.ts";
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

/** How the intrinsics of each width are spelt, for templates/ldpc/vector/c/x86. */
const X86: Partial<Record<VectorSet, Record<"type" | "prefix" | "whole" | "repeat", string>>> = {
  avx2: { type: "__m256i", prefix: "_mm256", whole: "si256", repeat: "_mm256_broadcastsi128_si256" },
  avx512: { type: "__m512i", prefix: "_mm512", whole: "si512", repeat: "_mm512_broadcast_i32x4" },
};

/** A source file of templates/ldpc/vector/LANGUAGE/TEMPLATE, under the vector operations that it calls. */
export function vectorUnit(
  request: Request,
  template: string,
  data: object,
  tables: readonly Table[],
  vector: VectorSet,
): Unit {
  const { language } = request.target;
  return {
    suffix: "vector",
    tables,
    ...VECTOR_UNITS[vector],
    source() {
      const body = render(`ldpc/vector/${language}/${template}`, request, data);
      const operations = render(`ldpc/vector/${language}/${vector}`, request, { ...data, x86: X86[vector] });
      return [...usedOperations(operations, body), body].join("\n\n");
    },
  };
}
