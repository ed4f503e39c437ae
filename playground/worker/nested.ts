import { ChainCode } from "../../src/core/chain/code.ts";
import type { Code } from "../../src/core/code.ts";

/** The code itself, and each code that is a stage of it. */
export function codesWithin(code: Code): Code[] {
  const stages = code instanceof ChainCode ? code.chain.stages : [];
  return [code, ...stages.flatMap((stage) => (stage.kind === "code" ? codesWithin(stage.code) : []))];
}
