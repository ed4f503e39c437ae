import { type Design, hasBudget } from "../choose/choose.ts";
import { complete, withInner } from "../plan/nested.ts";
import type { Part, Unit } from "../plan/part.ts";
import { interfaceOf } from "../plan/print/interface.ts";
import { unitName } from "../plan/print/names.ts";
import { splitOpenings } from "../plan/print/openings.ts";
import { render } from "../plan/print/render.ts";
import { suitSdcc } from "../plan/print/sdcc.ts";
import { standIns } from "../plan/print/stand-ins.ts";
import { tableLines } from "../plan/print/table.ts";
import { tidyC } from "../plan/print/tidy.ts";
import { type Table, totalBytes } from "../plan/table.ts";
import { banner } from "./banner.ts";

const FLASH_READS: readonly { readonly bits: number; readonly avr: string }[] = [
  { bits: 8, avr: "pgm_read_byte" },
  { bits: 16, avr: "pgm_read_word" },
  { bits: 32, avr: "pgm_read_dword" },
];

/** Tables and, where the target needs them, the flash macros that `body` uses. */
export function printTables(
  scope: Pick<Design, "name" | "target">,
  tables: readonly Table[],
  body: string,
): string {
  const reads = FLASH_READS.filter(({ bits }) => body.includes(`${scope.name.toUpperCase()}_READ${bits}(`));
  return render("c/tables", scope, {
    macros: scope.target.flashMacros && (tables.length > 0 || reads.length > 0),
    reads,
    tables: tables.map((table) => ({
      ...table,
      length: table.values.length || 1,
      lines: tableLines(table, "u"),
    })),
  });
}

function printUnit(chosen: Design, part: Part, unit: Unit, header: string): string {
  const scope = { name: part.name, target: chosen.target };
  const { opening, rest } = splitOpenings(unit.source());
  const source = tidyC(rest, header);
  const body = chosen.target.forSdcc ? suitSdcc(source) : source;
  const bytes = totalBytes(unit.tables);
  return render("c/unit.c", scope, {
    banner: banner(chosen, part.summary, ...(bytes > 0 ? [`Its tables take ${bytes} bytes of flash.`] : [])),
    condition: unit.condition,
    standIns: unit.condition === undefined ? "" : standIns(body),
    forSdcc: chosen.target.forSdcc === true,
    includes: unit.includes ?? [],
    opening,
    file: unitName(part, unit),
    tables: printTables(scope, unit.tables, body),
    body,
  });
}

function printHeader(chosen: Design, name: string, parts: readonly Part[]): string {
  return render(
    "c/header.h",
    { name, target: chosen.target },
    {
      ...interfaceOf(parts),
      banner: banner(
        chosen,
        ...parts.map((part) => part.summary),
        ...(hasBudget(chosen.options) ? ["Its budget holds when it is built with -Os."] : []),
        ...(chosen.target.flags
          ? [
              `Build it, and the rest of the program, with sdcc -mmcs51 --std-c99 ${chosen.target.flags.join(" ")}.`,
            ]
          : []),
      ),
      inner: [...new Set(parts.flatMap((part) => part.inner ?? []).map((part) => part.name))],
      declarations: [
        ...new Set(parts.flatMap((part) => part.macros?.trim() ?? [])),
        ...parts.flatMap((part) => part.declarations?.trim() || []),
      ],
    },
  );
}

/** src/NAME.h and the .c files, for the design and each code nested in it. */
export function cFiles(chosen: Design): Map<string, string> {
  const parts = chosen.parts.map(complete).flatMap(withInner);
  const files = new Map<string, string>();
  for (const name of new Set(parts.map((part) => part.name))) {
    files.set(
      `src/${name}.h`,
      printHeader(
        chosen,
        name,
        parts.filter((part) => part.name === name),
      ),
    );
  }
  for (const part of parts) {
    for (const unit of part.units)
      files.set(
        `src/${unitName(part, unit)}.c`,
        printUnit(chosen, part, unit, files.get(`src/${part.name}.h`) ?? ""),
      );
  }
  return files;
}
