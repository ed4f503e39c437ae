import type { DecoderSettings } from "../../src/core/code.ts";
import { UnmetError } from "../../src/input/errors.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { CELL_BITS, NOISE_LANES, SPLIT_CELL } from "../../src/simulation/noise.kernel.ts";
import { type Design, design } from "../choose/choose.ts";
import { assemblyScriptSources } from "../folder/assemblyscript-files.ts";
import { cFiles } from "../folder/c-files.ts";
import { roundUp } from "../plan/integers.ts";
import type { Part, Unit } from "../plan/part.ts";
import { interfaceOf } from "../plan/print/interface.ts";
import { unitName } from "../plan/print/names.ts";
import { render } from "../plan/print/render.ts";
import { MAX_JOB_FRAMES, REQUEST } from "./request.ts";

/** A batch decoder idles only at the end of a call, so calls are long, yet their LLRs should stay in cache. */
const BATCH_FRAMES = { least: 256, most: 2048 } as const;
const CACHED_LLRS = 2 ** 20;
const MAX_LLRS = 2 ** 24;

/** A program that draws, encodes, corrupts, decodes and compares frames, as `modelTrial` does. */
export interface KernelSource {
  readonly target: string;
  readonly files: ReadonlyMap<string, string>;
  /** The file that holds the loop. */
  readonly entry: string;
  /** A smaller job takes as long as one of this size. */
  readonly leastFrames: number;
}

function loopData({ code, parts }: Design): object {
  const { sentBits, messageBits } = code;
  const wanted = Math.max(BATCH_FRAMES.least, Math.min(BATCH_FRAMES.most, CACHED_LLRS / sentBits));
  const samplesAStep = 2 * NOISE_LANES;
  return {
    ...interfaceOf(parts),
    batchFrames: 2 ** Math.max(0, Math.floor(Math.log2(Math.min(wanted, MAX_LLRS / sentBits)))),
    maxJobFrames: MAX_JOB_FRAMES,
    paddedBits: roundUp(sentBits, samplesAStep),
    lastMessageMask: (0xff << (8 * byteLength(messageBits) - messageBits)) & 0xff,
    cellMask: 2 ** CELL_BITS - 1,
    lanes: Array.from({ length: samplesAStep }, (_, lane) => lane),
    splitCell: SPLIT_CELL,
    request: REQUEST,
  };
}

function assemblyScriptKernel(chosen: Design): Pick<KernelSource, "files" | "entry"> {
  const unit: Unit = {
    suffix: "simulation",
    tables: [],
    kernels: ["NoiseTable", "drawFlips", "nextRandom", "refineNoise", "seedRandom"],
    source: () => render("simulation/kernel.ts", chosen, loopData(chosen)),
  };
  const [host, ...rest] = chosen.parts as [Part, ...Part[]];
  const parts = [{ ...host, units: [...host.units, unit] }, ...rest];
  return { files: assemblyScriptSources({ ...chosen, parts }), entry: `assembly/${unitName(host, unit)}.ts` };
}

function cKernel(chosen: Design): Pick<KernelSource, "files" | "entry"> {
  const entry = "src/simulation.c";
  return { files: cFiles(chosen).set(entry, render("simulation/kernel.c", chosen, loopData(chosen))), entry };
}

/** Throws as `design` does where the target has no such codec. */
export function printKernel(sourced: SourcedCode, decoder: DecoderSettings, target: string): KernelSource {
  const planned = design(sourced, { name: "codec", target, role: "both", bare: true, decoder });
  if (!planned.parts.some(({ features }) => features.includes("decode")))
    throw new UnmetError(`the emitted ${decoder.decoder} decoder takes symbols, and not frames of LLRs.`);
  // Builds are cached by their text, which should not depend on how the code was named.
  const chosen = { ...planned, command: "parityforge simulate" };
  const batched = chosen.parts.some(({ features }) => features.includes("decodeBatch"));
  return {
    target,
    leastFrames: batched ? 32 : 1,
    ...(chosen.target.language === "c" ? cKernel(chosen) : assemblyScriptKernel(chosen)),
  };
}
