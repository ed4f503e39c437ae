import type { SourceCode } from "../../../src/compression/distributed/code.ts";
import { isWholeStream } from "../../../src/compression/distributed/decoder.kernel.ts";
import { SOURCE_DECODERS, sourceSettings } from "../../../src/compression/distributed/settings.ts";
import { kindOf } from "../../../src/core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../../src/core/decoding/options.ts";
import { UnmetError } from "../../../src/input/errors.ts";
import { kernelUnit } from "../../plan/bind.ts";
import type { Part, Request } from "../../plan/part.ts";
import { render } from "../../plan/print/render.ts";
import { needServer } from "../../plan/server.ts";
import { serverProbes } from "./probes.ts";

/** As built for `syndrome:code=ccsds-tc512`, without tables. */
const MODULE_BYTES = 13_000;
const TYPICAL_ITERATIONS = 20;

/** The server's end, which is AssemblyScript only: a sensor has no side information to decode with. */
export function serverDecoders(code: SourceCode, options: DecoderOptions, request: Request): Part[] {
  const settings = sourceSettings(options);
  needServer(code, request);
  const { name, modelOnly } = kindOf(SOURCE_DECODERS, settings);
  if (modelOnly !== undefined) throw new UnmetError(`the ${name} decoder ${modelOnly}`);
  const blind = code.createBlindDecoder(settings);
  const { plan } = blind.decoder;
  const edges = plan.graph.edgeColumn.length;
  const { vectors, costs, order } = blind.search;
  const searchBytes = vectors.byteLength + costs.byteLength + 3 * order.byteLength;
  const data = { crcBytes: plan.crcBytes, word: blind.flips.length, whole: isWholeStream(plan, plan.bytes) };
  const unit = kernelUnit(request, {
    template: "source/server.ts",
    constants: { blind: ["BlindDecoder", blind] },
    kernels: ["addDifference", "joinStreams", "recoverDifference", "recoverReading", "wantedBytes"],
  });
  return [
    {
      name: request.name,
      role: "decoder",
      code,
      plan: "blind",
      summary:
        "Recovers readings from the start of their streams and side information, and estimates the correlation.",
      model: code.createDecoder(settings),
      features: [],
      estimate: {
        workspaceBytes: 6 * edges + 8 * plan.graph.rows + 21 * plan.bits + searchBytes,
        codeBytes: MODULE_BYTES,
        stackBytes: 0,
        instructions: 100 * edges * TYPICAL_ITERATIONS,
        worstInstructions: 100 * edges * settings.iterations,
      },
      units: [unit],
      loader: {
        exports: ["newCorrelation", "flipChance", "wanted", "recover", "difference", "join", "recovered"],
        methods: render("source/loader.js", request, data),
        types: render("source/loader.d.ts", request, data),
      },
      probes: serverProbes(code, settings, data.whole),
    },
  ];
}
