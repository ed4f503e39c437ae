import { ConcatenatedCode } from "../../../src/codes/trellis/concatenated.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import type { Target } from "../../../targets/target.ts";
import { frameDecoders, nestedRequest } from "../../plan/nested.ts";
import type { Emitter, Part, Request } from "../../plan/part.ts";
import { type Field, field, indexType, structBytes } from "../../plan/struct.ts";
import { decoderParts, encoderParts, type Plan } from "../../plan/to-part.ts";
import { trellisPieces } from "./prices.ts";

function nestedField({ name, role, estimate }: Part, as: string): Field {
  return { type: `${name}_${role}`, name: as, bytes: estimate.workspaceBytes };
}

/** The alignment of a nested workspace is not known here, so these are laid out to need no padding at any. */
function workspace(outer: Part, inner: Part, betweenBytes: number, target: Target): Field[] {
  const evenness = ({ bytes = 0 }: Field): number => bytes & -bytes;
  const nested = [nestedField(inner, "inner"), nestedField(outer, "outer")].sort(
    (a, b) => evenness(b) - evenness(a),
  );
  const total = structBytes(target, { fields: [...nested, field("uint8_t", "between", betweenBytes)] });
  const room = total - inner.estimate.workspaceBytes - outer.estimate.workspaceBytes;
  return [...nested, field("uint8_t", "between", room)];
}

function planOf(code: ConcatenatedCode, outer: Part, inner: Part, { target }: Request): Plan {
  const { role } = inner;
  const betweenBytes = byteLength(code.outer.sentBits);
  const encodes = role === "encoder";
  return {
    plan: "concatenated",
    summary: `Two codes, one inside the other: see ${outer.name} and ${inner.name}.`,
    inner: [outer, inner],
    kernel: {
      template: `trellis/concatenated-${role}.ts`,
      constants: {},
      calls: encodes ? {} : { harden: `bitsToLlrs(between, ${outer.model?.hardLlr}, hard)` },
      data: { betweenBytes, betweenBits: code.outer.sentBits, messageBits: code.messageBits },
    },
    c: {
      template: `trellis/concatenated-${role}.c`,
      tables: {},
      fields: encodes
        ? [nestedField(inner, "inner"), field("uint8_t", "between", betweenBytes)]
        : workspace(outer, inner, betweenBytes, target),
      data: { counter: indexType(code.sentBits) },
    },
    cost: {
      pieces: trellisPieces({ nestedEncoder: encodes, nestedDecoder: !encodes }),
      stack: 24,
      localBytes: encodes ? betweenBytes : 0,
      instructions: encodes ? 20 : 20 + 8 * code.sentBits,
    },
  };
}

export const CONCATENATED_EMITTER: Emitter<ConcatenatedCode> = {
  accepts: (code): code is ConcatenatedCode => code instanceof ConcatenatedCode,
  encoders(code, request, planner) {
    const [outer] = planner.encoders(code.outer, nestedRequest(request, "outer"));
    const [inner] = planner.encoders(code.inner, nestedRequest(request, "inner"));
    return outer && inner ? encoderParts(code, request, [planOf(code, outer, inner, request)]) : [];
  },
  decoders(code, options, request, planner) {
    const { outer: outerOptions, inner: innerOptions } = code.optionsOfParts(options);
    const [outer] = frameDecoders(
      planner.decoders(code.outer, outerOptions, nestedRequest(request, "outer")),
    );
    const [inner] = frameDecoders(
      planner.decoders(code.inner, innerOptions, nestedRequest(request, "inner")),
    );
    if (outer === undefined || inner === undefined) return [];
    return decoderParts(
      code,
      request,
      code.joinDecoders(outer.model, inner.model),
      planOf(code, outer, inner, request),
    );
  },
};
