import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import type { Part, Request, Unit } from "./part.ts";
import { unitName } from "./print/names.ts";
import { render } from "./print/render.ts";

const X86_UNIT = { includes: ["immintrin.h"], condition: "defined(__x86_64__)" } as const;

/** What a file of C needs in order to use each instruction set. */
export const VECTOR_UNITS = {
  avx2: X86_UNIT,
  avx512: X86_UNIT,
  neon: { includes: ["arm_neon.h"], condition: "defined(__aarch64__) && defined(__AARCH64EL__)" },
  simd128: {},
} as const;

/** Adds a unit that defines NAME_decode_batch(). With no `bytes`, its workspace is that of one frame. */
export function withDecodeBatch(part: Part, request: Request, unit: Unit, bytes?: number): Part {
  return {
    ...part,
    features: [...part.features, "decodeBatch"],
    units: [...part.units, unit],
    declarations: `${part.declarations?.trim() ?? ""}\n\n${render("c/batch/workspace", request, { bytes })}`,
  };
}

/** On a target that serves batches, adds batches that are decoded one frame after another. */
export function withLoopedBatch(part: Part, request: Request): Part {
  const { language, vector, batches } = request.target;
  if (!batches) return part;
  const data = {
    sentBits: part.code.sentBits,
    messageBytes: byteLength(part.code.messageBits),
    scalarUnit: unitName(part, part.units[0] as Unit),
  };
  return withDecodeBatch(part, request, {
    ...(vector && VECTOR_UNITS[vector]),
    includes: [],
    suffix: "batch",
    tables: [],
    source: () => render(`${language}/batch/one-by-one`, request, data),
  });
}
