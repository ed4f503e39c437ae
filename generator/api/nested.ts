// The codes inside a chain, each of which is a part with its own files.
import type { Chain } from "../../src/core/chain/chain.ts";
import type { NestedCode } from "../../src/core/chain/stage.ts";
import type { External } from "../compile/program.ts";
import type { Part } from "../plan/part.ts";
import { type Field, field } from "../plan/struct.ts";

/** What follows the chain's name in the name of each code's part, and is its member of a workspace. */
export type Suffixes = (stage: NestedCode) => string;

export function nestedCodes({ stages }: Chain): NestedCode[] {
  return stages.filter((stage) => stage.kind === "code");
}

/** A code that several forms of frame have is one part. */
export function suffixesOf(chains: readonly Chain[]): Suffixes {
  const [first = []] = chains.map(nestedCodes);
  const isMarked = chains[0]?.stages.some((stage) => stage.kind === "placement" && stage.marks);
  const usual = first.length === 2 ? ["outer", "inner"] : [isMarked ? "outer" : "code"];
  const suffixes = new Map<NestedCode["code"], string>();
  for (const [form, chain] of chains.entries()) {
    for (const [order, { code }] of nestedCodes(chain).entries()) {
      const same =
        form > 0 && first[order]?.code.name === code.name ? suffixes.get(first[order].code) : undefined;
      const count = new Set(suffixes.values()).size;
      if (!suffixes.has(code)) suffixes.set(code, same ?? usual[count] ?? `code${count + 1}`);
    }
  }
  return ({ code }) => suffixes.get(code) as string;
}

export function encoderFunction(part: string, name: string = "encode"): External {
  return { part, role: "encoder", name, writes: name === "encode" ? [1] : [] };
}

export function decoderFunction(
  part: string,
  member: string,
  name: string,
  writes: readonly number[] = [],
): External {
  return { part, role: "decoder", name, member, writes };
}

export function memberOf({ name, role, estimate }: Part, member: string): Field {
  return { ...field(`${name}_${role}`, member), bytes: estimate.workspaceBytes };
}
