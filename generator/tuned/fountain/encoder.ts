import type { FountainCode } from "../../../src/codes/fountain/code.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import type { Part, Request } from "../../plan/part.ts";
import { render } from "../../plan/print/render.ts";
import { field, indexType } from "../../plan/struct.ts";
import { encoderParts } from "../../plan/to-part.ts";
import { encoderCost } from "./costs.ts";
import { symbolProbe } from "./probes/symbol.ts";
import { loaderOf, rowConstants, rowsView } from "./view.ts";

export function fountainEncoders(code: FountainCode, request: Request): Part[] {
  const { block, size, scheme } = code;
  const messageBytes = byteLength(code.messageBits);
  if (messageBytes > request.target.maxObjectBytes) return [];
  const rows = rowsView(code, request, "encoder");
  const data = {
    ...rows.data,
    from: block.isSystematicLt ? "block" : "message",
    // Only in plain LT does every symbol hold a source symbol.
    overwrites: block.symbolBits % 8 === 0 && block.shape.checks === 0 && !block.isSystematic,
    byBits: block.symbolBits === 1 && !block.isSystematicLt,
    counter: indexType(size.count),
    place: indexType(code.messageBits),
  };
  const fields = [
    block.isSystematicLt ? field("uint8_t", "block", messageBytes) : field("const uint8_t *", "message"),
    field(size.count < 2 ** 16 ? "uint16_t" : "uint32_t", "index"),
    field(block.symbolBytes < 2 ** 8 ? "uint8_t" : "uint16_t", "left"),
    field("uint8_t", "symbol", block.symbolBytes),
  ];
  return encoderParts(code, request, [
    {
      plan: "drawn-rows",
      summary: `${scheme.title} encoder for ${block.symbolBits}-bit symbols, k = ${size.sources}. Each row is drawn from its index.`,
      c: { template: "fountain/encoder.c", header: "fountain/encoder.h", tables: rows.tables, fields, data },
      kernel: {
        template: "fountain/encoder.ts",
        constants: rowConstants(code),
        kernels: ["addSymbol", "clearPadding", "expandBlock"],
        data,
      },
      loader: loaderOf("sender", request, data, ["prepare", "symbolAt", "blocksPrepared"]),
      probes: [symbolProbe(code, request)],
      macros: render("fountain/sizes.h", request, data),
      cost: encoderCost(code, request.target, rows),
    },
  ]);
}
