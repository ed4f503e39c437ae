import type { LdpcCode } from "../../../../src/codes/ldpc/code.ts";
import { kernelUnit } from "../../../plan/bind.ts";
import { estimateOf } from "../../../plan/cost/estimate.ts";
import { flashOf } from "../../../plan/nested.ts";
import type { Part, Request } from "../../../plan/part.ts";
import { declareStructs, encoderState, structBytes } from "../../../plan/struct.ts";
import { ACCUMULATE } from "./accumulate.ts";
import { withEncodeBatch } from "./batch.ts";
import { COLUMNS } from "./columns.ts";
import type { Candidate, Method } from "./method.ts";
import { ROTATE_REPEATED } from "./repeated.ts";
import { ROTATE } from "./rotate.ts";
import { SHIFT_REGISTER } from "./shift-register.ts";
import { TRIANGULAR } from "./triangular.ts";
import { ROTATE_UNROLLED } from "./unrolled.ts";

export const METHODS: readonly Method[] = [
  ROTATE_UNROLLED,
  ROTATE_REPEATED,
  ROTATE,
  COLUMNS,
  ACCUMULATE,
  SHIFT_REGISTER,
  TRIANGULAR,
];

/** For speed, twice the flash must buy a fifth more speed. */
const FLASH_EXPONENT = 0.25;

/** sdcc keeps its temporaries on the stack. */
const MCS51_STACK_BYTES = 22;

function toPart(code: LdpcCode, request: Request, method: Method, candidate: Candidate): Part | undefined {
  const { summary, kernel, tables, source, pieces, stackBytes, instructions } = candidate;
  const { target } = request;
  const state = encoderState(candidate.state);
  const workspaceBytes = candidate.streams && target.language === "c" ? structBytes(target, state) : 0;
  const localBytes = stackBytes + (target.core === "mcs51" ? MCS51_STACK_BYTES : 0);
  const estimate = estimateOf({ pieces, localBytes, workspaceBytes, instructions }, target);
  const common = { name: request.name, role: "encoder", code, plan: method.name, summary, estimate } as const;
  if (target.language === "assemblyscript") {
    if (kernel === undefined) return undefined;
    const unit = kernelUnit(request, {
      template: "shared/kernel/encode.ts",
      constants: { plan: [kernel.type, kernel.plan] },
      calls: { encode: `${kernel.run}(plan, message, codeword)` },
    });
    return { ...common, features: ["encode"], units: [unit] };
  }
  return {
    ...common,
    features: candidate.streams ? ["encodeStream", "encode"] : ["encode", "encodeStream"],
    units: [{ tables, source }],
    declarations: declareStructs(request, state),
  };
}

function costOf(part: Part, { optimize, target }: Request): number {
  const flash = flashOf(part);
  // On the smallest chips the user's own firmware needs the room.
  return optimize === "size" || target.tiny ? flash : part.estimate.instructions * flash ** FLASH_EXPONENT;
}

/** Every plan gives the same codeword, so they differ only in cost. */
export function ldpcEncoderParts(code: LdpcCode, request: Request): Part[] {
  const named = METHODS.filter(({ name }) => name === request.plan);
  return (named.length > 0 ? named : METHODS)
    .flatMap((method) => {
      const candidate = method.plan(code.layout, request);
      return (candidate && toPart(code, request, method, candidate)) ?? [];
    })
    .sort((a, b) => costOf(a, request) - costOf(b, request))
    .map((part) => (request.target.batches ? withEncodeBatch(part, code.layout, request) : part));
}
