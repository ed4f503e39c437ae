// From compiled programs to the files and estimates of a part.
import { describeLengths } from "../../src/core/chain/chain.ts";
import type { ChainCode } from "../../src/core/chain/code.ts";
import { isSearchable } from "../../src/framing/search.ts";
import type { Compiled } from "../compile/compile.ts";
import type { Part, Request, Unit } from "../plan/part.ts";
import { declareStructs, type Field, field, type Struct } from "../plan/struct.ts";
import { framerSizes } from "./framer.ts";

export interface Piece {
  readonly compiled: Compiled;
  /** Whether the part's main function needs it. */
  readonly isMain: boolean;
  /** Where its state lies on its own stack: the name of that struct. */
  readonly stackType?: string;
  /** What follows it in the file. */
  readonly glue?: () => string;
}

export function unitOf(request: Request, pieces: readonly Piece[], suffix?: string): Unit {
  const print = ({ compiled, stackType, glue }: Piece): string[] => {
    const isDeclared =
      stackType !== undefined && compiled.fields.length > 0 && request.target.language === "c";
    // The longest buffer comes first, where it is aligned for a nested encoder.
    const scratch = isDeclared
      ? declareStructs(request, {
          name: stackType,
          meaning: "What is kept during a call",
          fields: compiled.fields.toReversed(),
        })
      : "";
    return [scratch, compiled.source(), glue?.().trim() ?? ""];
  };
  return {
    ...(suffix !== undefined && { suffix }),
    tables: pieces.flatMap(({ compiled, isMain }) =>
      compiled.tables.map((table) => ({ ...table, apart: !isMain })),
    ),
    source: () => pieces.flatMap(print).filter(Boolean).join("\n\n"),
  };
}

/** C has no empty structs. */
export function structOf(name: string, meaning: string, fields: readonly Field[]): Struct {
  return { name, meaning, fields: fields.length > 0 ? fields : [field("uint8_t", "unused")] };
}

/** A packet on an 8-bit chip is left with its encoder and finder, since a linker there may keep all that is emitted. */
export function hasFraming(code: ChainCode, { target, bare, detector }: Request): boolean {
  const [chain] = code.formats;
  return (
    !bare && !detector && chain !== undefined && isSearchable(chain) && (code.isLink || target.wordBits > 8)
  );
}

export function framingView(code: ChainCode): object {
  const receivedMax = Math.max(...code.formats.map((chain) => chain.mostAt(0) / 8));
  return { ...framerSizes(code.chain), receivedMax, lengths: describeLengths(code.chain.lengthsAt(0)) };
}

/** For the banner. Where there is one nested code, it says how that is built too. */
export function summaryOf({ chain }: ChainCode, verb: string, inner: readonly Part[]): string {
  const stages = chain.stages.map(({ summary }) => summary).join("; ");
  return `${verb} ${describeLengths(chain.lengthsAt(0))} through: ${stages}.${inner.length === 1 ? ` ${inner[0]?.summary}` : ""}`;
}
