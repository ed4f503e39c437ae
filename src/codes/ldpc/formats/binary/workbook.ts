import { Parser } from "saxen";
import type { InputError } from "../../../../input/errors.ts";
import { fault } from "../../../../input/text/place.ts";
import { withoutComments } from "../../../../input/text/row-texts.ts";
import { decodeText, plainText } from "../../../../input/text/text.ts";
import type { CodeDefinition } from "../../../../math/matrix/definition.ts";
import { LIMITS } from "../../../../math/matrix/limits.ts";
import { readVariable, type Source, type Variable } from "../source.ts";
import { readTableText } from "../text/read.ts";
import type { Archive } from "./zip.ts";

// The parts and elements are those of ECMA-376, SpreadsheetML.
export const WORKBOOK = "xl/workbook.xml";
const SHARED_STRINGS = "xl/sharedStrings.xml";
const MOST_ROWS = 2 ** 20;

type Attributes = Readonly<Record<string, string | undefined>>;

function damaged(source: Source): InputError {
  return fault(source, undefined, "the workbook is damaged. Save it again, or save the sheet as CSV.");
}

/** Visits each element called `tag`, with its value, which a formula never worked out does not have. */
function forEachElement(
  source: Source,
  archive: Archive,
  part: string,
  tags: readonly string[],
  visit: (attributes: Attributes, value: string, tag: string) => void,
): void {
  const unpack = archive.get(part);
  if (unpack === undefined) throw damaged(source);
  const parser = new Parser();
  const open = new Map<string, Attributes>();
  let [inside, value, formula] = ["", "", false];
  const local = (name: string): string => name.slice(name.indexOf(":") + 1);
  parser.on("openTag", (name, attributes, decode) => {
    inside = local(name);
    formula ||= inside === "f";
    if (!tags.includes(inside)) return;
    open.set(
      inside,
      Object.fromEntries(Object.entries(attributes()).map(([key, text]) => [local(key), decode(text)])),
    );
    [value, formula] = ["", false];
  });
  parser.on("text", (text, decode) => {
    if (inside === "v" || inside === "t") value += decode(text);
  });
  parser.on("closeTag", (name) => {
    const attributes = open.get(local(name));
    if (attributes !== undefined) visit(attributes, formula && value === "" ? "#N/A" : value, local(name));
    inside = "";
  });
  parser.on("error", () => {
    throw damaged(source);
  });
  parser.parse(decodeText(unpack()));
}

/** A sheet as the CSV that it would be saved as, with a line for each row. */
function readSheet(
  source: Source,
  archive: Archive,
  name: string,
  part: string,
  strings: readonly string[],
): Variable {
  const lines: string[] = [];
  let cells: string[] = [];
  let [rows, columns, length, column] = [0, 0, 0, 0];
  forEachElement(source, archive, part, ["row", "c"], ({ r: place = "", t: type }, value, tag) => {
    if (tag === "c") {
      const letters = /^[A-Z]{1,3}/.exec(place)?.[0];
      column = letters
        ? [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0)
        : column + 1;
      const text = (type === "s" ? (strings[Number(value)] ?? "#N/A") : value).replace(/[\s"]+/g, " ").trim();
      if (text !== "") cells[column - 1] = /[,;]/.test(text) ? `"${text}"` : text;
      // One long shared string may fill every cell.
      length += text.length >> 3;
      return;
    }
    const row = Number(place || lines.length + 1);
    if (!(Number.isInteger(row) && row > lines.length && row <= MOST_ROWS)) throw damaged(source);
    length += cells.length;
    if (length > LIMITS.ones)
      throw fault(
        source,
        undefined,
        `the sheet is over the limit of ${LIMITS.ones.toLocaleString("en-US")} cells.`,
      );
    lines[row - 1] = cells.join(",");
    if (cells.some((cell) => /^-?\d/.test(cell)))
      [rows, columns] = [rows + 1, Math.max(columns, cells.length)];
    [cells, column] = [[], 0];
  });
  return {
    name,
    rows,
    columns,
    read: () => readTableText(source, withoutComments(plainText(lines.join("\n")))),
  };
}

export function readWorkbook(source: Source, archive: Archive): CodeDefinition {
  const strings: string[] = [];
  if (archive.has(SHARED_STRINGS))
    forEachElement(source, archive, SHARED_STRINGS, ["si"], (_, text) => strings.push(text));
  const parts = new Map<string | undefined, string>();
  forEachElement(source, archive, "xl/_rels/workbook.xml.rels", ["Relationship"], ({ Id, Target = "" }) =>
    parts.set(Id, Target.startsWith("/") ? Target.slice(1) : `xl/${Target}`),
  );
  const listed: [name: string, part: string][] = [];
  forEachElement(source, archive, WORKBOOK, ["sheet"], ({ name = "", id }) =>
    listed.push([name, parts.get(id) ?? ""]),
  );
  const named = listed.filter(([name]) => name === source.variable);
  const sheets = (named.length > 0 ? named : listed).map(([name, part]) =>
    readSheet(source, archive, name, part, strings),
  );
  return { ...readVariable(source, sheets), format: "xlsx" };
}
