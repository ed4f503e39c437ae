import type { LdpcCode } from "../../../../src/codes/ldpc/code.ts";
import { decoderGraph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import { ldpcSettings } from "../../../../src/codes/ldpc/decoder/registry.ts";
import type { IntegerSettings } from "../../../../src/codes/ldpc/decoder/settings.ts";
import type { DecoderOptions } from "../../../../src/core/decoding/options.ts";
import type { LdpcLayout } from "../../../../src/math/matrix/layout.ts";
import { withDecodeBatch, withLoopedBatch } from "../../../plan/batch.ts";
import type { Estimate, Part, Request } from "../../../plan/part.ts";
import { ldpcDecoderParts } from "../decoder/parts.ts";
import type { UpdateRule } from "../decoder/rule.ts";
import type { BatchMethod } from "./method.ts";

/** Emitted code skips to the first cache line of a workspace. */
const ALIGNMENT_BYTES = 63;

const STACK_BYTES = 1024;
const TYPICAL_ITERATIONS = 5;

/** A decoder that may also have vector code. */
export interface VectorRule<Settings extends IntegerSettings = IntegerSettings> extends UpdateRule<Settings> {
  inVectors?(layout: LdpcLayout, settings: Settings, request: Request): BatchMethod[];
}

/** Batches are a vector target's main function. */
function batchEstimate({ model }: Part, { batchBytes, codeBytes, instructions }: BatchMethod): Estimate {
  const { iterations = 1, earlyStop } = model?.settings ?? {};
  return {
    workspaceBytes: batchBytes + ALIGNMENT_BYTES,
    codeBytes,
    stackBytes: STACK_BYTES,
    instructions: instructions * (earlyStop ? Math.min(TYPICAL_ITERATIONS, iterations) : iterations),
    worstInstructions: instructions * iterations,
  };
}

function withMethod(scalar: Part, method: BatchMethod, request: Request): Part {
  const estimate = batchEstimate(scalar, method);
  const part = { ...scalar, plan: method.plan, summary: `${scalar.summary} ${method.summary}`, estimate };
  return withDecodeBatch(part, request, method.unit, estimate.workspaceBytes);
}

/** The scalar decoder of a vector target, with batches added, and with `decode` replaced where that is faster. */
export function vectorDecoderParts(
  rule: VectorRule,
  code: LdpcCode,
  options: DecoderOptions,
  request: Request,
): Part[] {
  const settings = ldpcSettings(decoderGraph(code.layout), options) as IntegerSettings;
  const methods = rule.inVectors?.(code.layout, settings, request) ?? [];
  if (methods.length === 0) {
    return ldpcDecoderParts(rule, code, options, request).map((scalar) => ({
      ...withLoopedBatch(scalar, request),
      summary: `${scalar.summary} These options have no vector code: a batch is decoded one frame after another.`,
    }));
  }
  return methods.flatMap((method) => {
    const decodeWorkspaceBytes = method.frameBytes && method.frameBytes + ALIGNMENT_BYTES;
    const [scalar] = ldpcDecoderParts(rule, code, options, request, { decodeWorkspaceBytes });
    return scalar === undefined ? [] : withMethod(scalar, method, request);
  });
}
