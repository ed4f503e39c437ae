import type { SourceCode } from "../../../src/compression/distributed/code.ts";
import type { DopedScheme, SyndromeScheme } from "../../../src/compression/distributed/schemes.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { nestedRequest } from "../../plan/nested.ts";
import type { Part, Planner, Request } from "../../plan/part.ts";
import { crcView } from "../../plan/print/crc.ts";
import { lastByteMask } from "../../plan/print/literals.ts";
import { render } from "../../plan/print/render.ts";
import { field, indexType } from "../../plan/struct.ts";
import { encoderParts, type Plan } from "../../plan/to-part.ts";
import { checkTables, LONG_GAP } from "./checks.ts";
import { sensorPieces } from "./prices.ts";

type SchemePlan = Omit<Plan, "kernel">;

/** What templates/source/crc.c prints. */
function readingView({ keys, messageBits }: SourceCode) {
  return {
    crc: crcView(keys.crcBytes, keys.crcPolynomial),
    lastByteBits: messageBits % 8,
    lastByteMask: lastByteMask(messageBits),
  };
}

function syndromePlan(code: SourceCode, scheme: SyndromeScheme): SchemePlan {
  const { matrix, checkTerms, plainBytes } = scheme;
  const { crcBytes, bytes } = code.keys;
  const { z, zIsPowerOfTwo, starts, gaps, hasLongGaps } = checkTables(scheme);
  const index = indexType(Math.max(matrix.n + z, 2 * checkTerms, gaps.values.length));
  const view = readingView(code);
  const firstPlain = crcBytes + checkTerms / 8;
  return {
    plan: "nested-syndrome",
    summary: `Syndrome encoder for readings of ${matrix.n} bits, by the ${matrix.m} checks of ${scheme.code.name}.`,
    c: {
      template: "source/syndrome.c",
      header: "source/syndrome.h",
      tables: { starts, gaps },
      fields: [
        field("const uint8_t *", "message"),
        field(view.crc.type, "crc"),
        field(index, "place"),
        field(index, "span"),
        field("uint8_t", "head"),
      ],
      data: {
        ...scheme,
        ...view,
        index,
        rows: matrix.m,
        groups: checkTerms / 8,
        firstChild: checkTerms / 4,
        heapEnd: 2 * checkTerms,
        z: z > 1 && z,
        zIsPowerOfTwo,
        longGap: hasLongGaps && LONG_GAP,
        cutAt: bytes < firstPlain && 8 * (bytes - crcBytes),
        sendsPlainBytes: bytes > firstPlain,
        masksPlainByte: 8 * plainBytes > matrix.n,
        rowBack: checkTerms - scheme.rowStride,
        headBytes: Math.min(bytes, firstPlain),
        firstSentByte: firstPlain + plainBytes - bytes,
        lastPlain: firstPlain + plainBytes - 1,
        lastPlainByte: plainBytes - 1,
      },
    },
    cost: {
      pieces: sensorPieces({
        syndrome: true,
        circulants: z > 1,
        oddCirculants: !zIsPowerOfTwo,
      }),
      instructions: (zIsPowerOfTwo ? 22 : 45) * matrix.ones + 90 * matrix.m + 12 * matrix.n,
    },
  };
}

function dopedPlan(code: SourceCode, scheme: DopedScheme, request: Request, planner: Planner): SchemePlan {
  const nested = nestedRequest(request, "lt");
  const inner = request.target.language === "c" ? planner.encoders(scheme.code, nested) : [];
  const index = indexType(3 * code.messageBits);
  const view = readingView(code);
  return {
    plan: "doped-lt",
    summary: `Two-layer LT encoder with blind doping, for readings of ${code.messageBits} bits.`,
    inner: inner.slice(0, 1),
    c: {
      template: "source/doped.c",
      tables: {},
      fields: [
        field(view.crc.type, "crc"),
        field(index, "repair"),
        field(index, "place"),
        field("uint8_t", "block", byteLength(code.messageBits)),
        field("uint8_t", "left"),
        field("uint8_t", "head"),
      ],
      data: {
        ...scheme,
        index,
        ...view,
        inner: nested.name,
        repairsInTurn: scheme.period - 1,
        repairEnd: code.messageBits + scheme.mixedSymbols - scheme.mixedSymbols / scheme.period,
      },
    },
    cost: { pieces: sensorPieces({ doped: true }), instructions: 0 },
  };
}

export function sensorEncoders(code: SourceCode, request: Request, planner: Planner): Part[] {
  const { scheme, keys } = code;
  if (byteLength(code.messageBits) > request.target.maxObjectBytes) return [];
  const plan =
    scheme.kind === "syndrome" ? syndromePlan(code, scheme) : dopedPlan(code, scheme, request, planner);
  const kernel = {
    template: "shared/kernel/encode.ts",
    constants: { plan: ["StreamPlan", code.createPlan()] },
    calls: { encode: "encodeReading(plan, message, codeword)" },
  } as const;
  const macros = render("source/sizes.h", request, { crcBytes: keys.crcBytes });
  return encoderParts(code, request, [{ ...plan, kernel, macros }]);
}
