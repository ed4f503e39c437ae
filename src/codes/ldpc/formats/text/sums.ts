import { FIRST_SUM } from "../source.ts";

const WORDS = /[a-df-z]/i;

/** The depth of the brackets that hold one block: those beside a bare number, or the third of three levels. */
function blockDepth(text: string): number | undefined {
  let [depth, deepest] = [0, 0];
  for (const { 0: mark, index } of text.matchAll(/[[\]{}()]/g)) {
    if ("[{(".includes(mark)) {
      deepest = Math.max(deepest, ++depth);
      if (/\d[ \t,]*$/.test(text.slice(Math.max(0, index - 9), index))) return depth;
    } else if (/^[ \t,]*-?\d/.test(text.slice(index + 1, index + 10))) return depth;
    else depth--;
  }
  return deepest === 3 ? 3 : undefined;
}

function replaceGroups(text: string, replace: (group: string) => string): string {
  const wanted = blockDepth(text.replace(/^.*$/gm, (line) => (WORDS.test(line) ? "" : line)));
  // A spreadsheet may show -1 as (1), so round brackets count only where some hold several shifts.
  if (wanted === undefined || !/[[{]|\([ \t]*\d+[ \t,+&]+\d/.test(text)) return text;
  let depth = 0;
  return text.replace(/^.*$/gm, (line) =>
    WORDS.test(line)
      ? line
      : line.replace(/[[{(][\d \t,+&-]{0,200}[\]})]|[[\]{}()]/g, (found) => {
          if (found.length > 1) return depth + 1 === wanted ? replace(found) : found;
          depth += "[{(".includes(found) ? 1 : -1;
          return found;
        }),
  );
}

/** The marks that join shifts in this table. LaTeX parts cells with `&`, and `|` may rule off the parity. */
function joinersOf(lines: readonly string[], lifted: boolean): string {
  const parted = lines.filter((line) => /\d[ \t,;"]+-?\d/.test(line));
  const rules = new Set(
    lines.map((line) =>
      line
        .split("|")
        .map((part) => part.match(/\d+/g)?.length)
        .join(),
    ),
  );
  const spaced = parted.length > 1 && !lines.every((line) => line.includes("\\\\")) ? "[+&]" : "\\+";
  const bar = lifted && parted.length > 1 && rules.size > 1 ? "|\\|" : "";
  return `${spaced}| ${spaced} ${lifted ? "|/" : ""}${bar}`;
}

/**
 * Puts one number in place of each block of several shifts: `3+7`, `3&7`, and in a base matrix also `3/7`, `3|7`,
 * `(3,7)`, `[3 7]` and the CSV cells `"3,7"` and `3 7`.
 */
export function takeSums(text: string, lifted: boolean): { text: string; sums: number[][] } {
  const sums: number[][] = [];
  if (!lifted && !/\d ?[+&]/.test(text)) return { text, sums };
  const replace = (block: string): string => {
    const shifts = (block.match(/-?\d+/g) ?? [])
      .map(Number)
      .flatMap((cell) => sums[cell - FIRST_SUM] ?? cell);
    return `${shifts.length > 1 ? FIRST_SUM + sums.push(shifts) - 1 : (shifts[0] ?? -1)}`;
  };
  const lines = (lifted ? replaceGroups(text, replace) : text).split("\n");
  const isRow = (line: string): boolean => /\d/.test(line) && !WORDS.test(line);
  const joined = new RegExp(
    `(?<![\\d.-])\\d+(?:(?:${joinersOf(lines.filter(isRow), lifted)})\\d+){1,99}`,
    "g",
  );
  const inRow = (line: string): string => {
    const row = line.replace(joined, (block) => (block === line.trim() ? block : replace(block)));
    if (!lifted || !/(^|,)"?-?\d+"?(,|$)/.test(row) || !row.includes(",")) return row;
    return row.replace(/(?<=^|,)(?:"[[({]?\d+(?:[ ,;]+\d+){1,99}[\])}]?"|\d+(?: \d+){1,3})(?=,|$)/g, replace);
  };
  return { text: lines.map((line) => (isRow(line) ? inRow(line) : line)).join("\n"), sums };
}
