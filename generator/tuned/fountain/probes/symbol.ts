import { RaptorqCode } from "../../../../src/codes/fountain/raptorq/code.ts";
import { type AnyFountainCode, type Fountain, fountainOf } from "../../../../src/library/fountain.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import { Random } from "../../../../src/math/random.ts";
import type { Probe, ProbeCase } from "../../../../targets/probe.ts";
import type { Request } from "../../../plan/part.ts";
import { render } from "../../../plan/print/render.ts";
import { bitsField, joinBytes, numberBytes } from "../../../plan/probes/bytes.ts";
import { CaseReader } from "../../../plan/probes/reader.ts";

/** Symbols from all over the endless stream, where `encode` gives only the first. */
export function symbolProbe(code: AnyFountainCode, request: Request): Probe {
  const { indexLimit } = code.rateless;
  const symbolBytes = byteLength(code.symbolBits);
  const inState = code instanceof RaptorqCode;
  const inPlace = !inState && code.block.isSystematicLt;
  const messageBytes = byteLength(code.messageBits);
  const run = (fountain: unknown, input: Uint8Array): Uint8Array => {
    const reader = new CaseReader(input);
    const symbolAt = (fountain as Fountain).sender(reader.bytes(messageBytes));
    return joinBytes(...Array.from({ length: reader.byte() }, () => symbolAt(reader.number())));
  };
  const known = (seed: number, count: number): ProbeCase => {
    const random = new Random(seed, 3);
    const indexes = Array.from({ length: count }, () => random.below(indexLimit));
    if (seed === 0) indexes.splice(0, 3, indexLimit - 1, code.size.sources - 1, 0);
    const input = joinBytes(new Random(1).bits(code.messageBits), [count], numberBytes(...indexes));
    return {
      label: `${count} symbols from all over the stream`,
      frames: count,
      input,
      expected: run(fountainOf(code), input),
      fields: indexes.map((index) => bitsField(`symbol ${index}`, symbolBytes)),
    };
  };
  const entries = [...(inState || inPlace ? ["prepare"] : []), "symbol"];
  return {
    name: "symbol",
    role: "encoder",
    entries: entries.map((entry) => `${request.name}_${entry}`),
    ...(inState && { workspaceType: `${request.name}_encoder` }),
    c: {
      buffers: { message: messageBytes, symbol: symbolBytes },
      body: render("fountain/probes/symbol", request, { inState, inPlace }).trimEnd(),
    },
    run,
    cases: (set) =>
      set === "thorough" ? [known(0, 100), known(1, 100)] : [known(0, set === "golden" ? 4 : 100)],
  };
}
