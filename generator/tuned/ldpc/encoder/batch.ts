import { planTriangular } from "../../../../src/codes/ldpc/encoder/triangular.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import type { LdpcLayout } from "../../../../src/math/matrix/layout.ts";
import type { Part, Request, Unit } from "../../../plan/part.ts";
import { hexDigits } from "../../../plan/print/literals.ts";
import { render } from "../../../plan/print/render.ts";
import { triangularTables } from "./triangular.ts";

/** For each one of H and each sent bit, with 64 frames sharing the work. */
const SLICED_INSTRUCTIONS = { one: 0.1, bit: 0.8 };

/** The rounds that transpose 64 by 64 bits: how far apart the swapped halves are, and which half moves. */
const ROUNDS = [32, 16, 8, 4, 2, 1].map((distance) => {
  const half = distance === 32 ? 0xffffffff : 0xffffffff / (2 ** distance + 1);
  const high = distance === 32 ? 0 : half;
  return { distance, mask: `0x${hexDigits(high, 32)}${hexDigits(half, 32)}` };
});

function slicedUnit(layout: LdpcLayout, request: Request): { unit: Unit; lanes: number } {
  const plan = planTriangular(layout);
  const { shape, firstUnknown, work, gap } = plan;
  const { tables, view } = triangularTables(plan, "batch_");
  // Transposing moves 64 bits at a time, so the last move may overrun.
  const lanes = firstUnknown + 8 * work.length + 64;
  const data = { ...shape, ...view, rounds: ROUNDS, messageBytes: byteLength(shape.messageBits), lanes };
  const path = `ldpc/encoder/batch.${request.target.language === "c" ? "c" : "ts"}`;
  return {
    unit: { suffix: "batch", tables, source: () => render(path, request, data) },
    lanes: lanes + 8 * gap.length,
  };
}

/** Adds NAME_encode_batch(): back-substitution on 64 frames at once, unless the plan alone is faster. */
export function withEncodeBatch(part: Part, layout: LdpcLayout, request: Request): Part {
  const sliced = SLICED_INSTRUCTIONS.one * layout.matrix.ones + SLICED_INSTRUCTIONS.bit * part.code.sentBits;
  const inC = request.target.language === "c";
  const looped: Unit = {
    suffix: "batch",
    tables: [],
    source: () => render("ldpc/encoder/batch-loop.c", request),
  };
  const { unit, lanes } =
    inC && part.estimate.instructions < sliced ? { unit: looped, lanes: 1 } : slicedUnit(layout, request);
  return {
    ...part,
    features: [...part.features, "encodeBatch"],
    units: [...part.units, unit],
    ...(inC && {
      declarations: `${part.declarations}\n\n${render("ldpc/encoder/batch.h", request, { lanes })}`,
    }),
  };
}
