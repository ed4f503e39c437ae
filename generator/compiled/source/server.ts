import type { SourceCode } from "../../../src/compression/distributed/code.ts";
import { isWholeStream } from "../../../src/compression/distributed/decoder.kernel.ts";
import type { BlindDecoder } from "../../../src/compression/distributed/server.kernel.ts";
import { SOURCE_DECODERS, sourceSettings } from "../../../src/compression/distributed/settings.ts";
import { kindOf } from "../../../src/core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../../src/core/decoding/options.ts";
import { UnmetError } from "../../../src/input/errors.ts";
import { compile } from "../../compile/compile.ts";
import { fieldsOf, headerMacros, unitOf } from "../../compile/parts.ts";
import {
  type CallerArray,
  call,
  compute,
  type Entry,
  input,
  output,
  reset,
  scalar,
} from "../../compile/program.ts";
import { I32 } from "../../compile/range.ts";
import type { Part, Request } from "../../plan/part.ts";
import { render } from "../../plan/print/render.ts";
import { declareStructs, decoderWorkspace } from "../../plan/struct.ts";
import { serverProbes } from "./probes.ts";

function serverEntries(blind: BlindDecoder, whole: boolean): Entry[] {
  const { plan, reading: guess, odd } = blind.decoder;
  const stream = (name: string): CallerArray => input(name, "Uint8Array", plan.bytes);
  const given = (name: string): CallerArray => input(name, "Uint8Array", guess.length);
  const found = (name: string): CallerArray => output(name, "Uint8Array", guess.length);
  const learnt = input("correlation", "Int32Array", blind.flips.length);
  const correlation = output("correlation", "Int32Array", blind.flips.length);
  const [bytes, split] = [scalar("bytes", 0, I32[1], "size_t"), scalar("split", 0, I32[1], "size_t")];
  const [reading, fresh] = [found("reading"), reset(guess, odd)];
  const attempt = (name: string, kernel: string, one: CallerArray, other: CallerArray): Entry => {
    const status = call(kernel, blind, correlation, one, other, compute("min", bytes, plan.bytes)).named(
      "status",
    );
    return {
      name,
      parameters: [correlation, one, other, bytes, reading],
      steps: [fresh, status, call("handOutReading", blind, status, reading)],
    };
  };
  const pair = [given("difference"), stream("joined"), split, found("first"), found("second")];
  return [
    {
      name: "wanted",
      parameters: [learnt, bytes],
      steps: [call("wantedBytes", blind, learnt, bytes)],
      workspace: "none",
      result: "size_t",
    },
    attempt("recover", "recoverReading", given("side"), stream("received")),
    attempt("difference", "recoverDifference", stream("first"), stream("second")),
    ...(whole
      ? [{ name: "join", parameters: pair, steps: [fresh, call("joinReadings", blind, ...pair)] }]
      : []),
  ];
}

/** The server's end, which has the side information. */
export function serverDecoders(code: SourceCode, options: DecoderOptions, request: Request): Part[] {
  const settings = sourceSettings(options);
  const { name, modelOnly } = kindOf(SOURCE_DECODERS, settings);
  if (modelOnly !== undefined) throw new UnmetError(`the ${name} decoder ${modelOnly}`);
  const blind = code.createBlindDecoder(settings);
  const model = code.createDecoder(settings);
  const { plan } = blind.decoder;
  const view = { crcBytes: plan.crcBytes, word: blind.flips.length, whole: isWholeStream(plan, plan.bytes) };
  const entries = serverEntries(blind, view.whole).map((entry) => ({ ...entry, exported: true }));
  const compiled = compile(request, {
    workspace: { type: "decoder" },
    header: {
      ...headerMacros(code, model),
      crcBytes: ["CRC_BYTES", plan.crcBytes],
      flipsLength: ["CORRELATION_LENGTH", view.word],
    },
    entries,
  });
  const print = (template: string): string => render(`source/${template}`, request, view);
  return [
    {
      name: request.name,
      role: "decoder",
      code,
      plan: "blind",
      summary:
        "Recovers readings from the start of their streams and side information, and estimates the correlation.",
      model,
      features: [],
      forServers: true,
      estimate: compiled.estimate("recover"),
      units: [unitOf(compiled)],
      macros: print("sizes.h"),
      declarations: `${declareStructs(request, decoderWorkspace(fieldsOf(compiled)))}\n\n${print("server.h")}`,
      loader: {
        exports: entries.map((entry) => entry.name),
        methods: print("loader.js"),
        types: print("loader.d.ts"),
      },
      probes: serverProbes(code, settings, view.whole, request),
    },
  ];
}
