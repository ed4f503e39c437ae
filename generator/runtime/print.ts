import type { DecoderOptions } from "../../src/core/code.ts";
import { UnmetError } from "../../src/input/errors.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { design } from "../choose/choose.ts";
import { assemblyScriptSources, ENTRY } from "../folder/assemblyscript-files.ts";
import { cFiles } from "../folder/c-files.ts";
import { interfaceOf } from "../plan/print/interface.ts";
import { render } from "../plan/print/render.ts";

export type Job = "decode" | "deframe";

export interface RuntimeSource {
  readonly files: ReadonlyMap<string, string>;
  readonly entry: string;
}

/** A decoder that this process can load. Throws as `design` does where the target has none. */
export function printRuntime(
  sourced: SourcedCode,
  decoder: DecoderOptions,
  target: string,
  job: Job,
): RuntimeSource {
  const chosen = design(sourced, { name: "codec", target, role: "decoder", decoder, bare: job === "decode" });
  if (job === "decode" && !chosen.parts.some(({ features }) => features.includes("decode")))
    throw new UnmetError(`the emitted decoder of ${sourced.code.name} takes no frames of LLRs.`);
  if (chosen.target.language !== "c") return { files: assemblyScriptSources(chosen), entry: ENTRY };
  const entry = "src/addon.c";
  return {
    files: cFiles(chosen).set(
      entry,
      render("runtime/addon.c", chosen, { ...interfaceOf(chosen.parts), deframes: job === "deframe" }),
    ),
    entry,
  };
}
