import { fault } from "../../../../input/text/place.ts";
import type { Source } from "../source.ts";

/** An array that a C header, or a MATLAB or Python script, spells out. */
export interface Literal {
  readonly name: string;
  /** From its first bracket to its last. */
  readonly text: string;
  readonly line: number;
  /** The sizes that it is declared with. NaN where one is left out or is not a known number. */
  readonly shape: readonly number[];
  /** Why these numbers may not be the array's value. */
  readonly doubt: string | undefined;
}

const ASSIGNMENT =
  /(?<![\w.])"?([A-Za-z_][\w.]{0,80})(?:":|((?:[ \t]*\[[^\]\n]{0,60}\]){0,3}|\([^=\n]{0,60}\))(?:[ \t]+[A-Z_]{4,20}|[ \t]*:[ \t]*[\w.[\]]{1,40})?\s{0,40}([-+*^]?)=(?!=))\s{0,200}((?:[\w.]{1,40}\(\s{0,200}){0,3})/g;
/** Calls that leave an array's numbers as they are. */
const CONVERSION =
  /^(?:[\w.]*\b(?:(?:as)?array|(?:c[so][rco]_)?(?:mat|matrix|array)|tensor|sparse|full|logical|double|single|u?int\d*|gf2?|DataFrame)\(\s*)*$/i;
const MOST_LITERALS = 1000;

/** Past the bracket that closes the one at `start`. */
function closing(text: string, start: number): number {
  const brackets = /[[\]{}]/g;
  brackets.lastIndex = start;
  let depth = 0;
  for (let found = brackets.exec(text); found !== null; found = brackets.exec(text)) {
    depth += "[{".includes(found[0]) ? 1 : -1;
    if (depth === 0) return brackets.lastIndex;
  }
  return text.length;
}

/** Names given to whole numbers. One that is given two values is left out. */
function constantsOf(text: string): Map<string, number> {
  const constants = new Map<string, number>();
  const named =
    /(?:#[ \t]*define[ \t]+(\w+)[ \t]+|\b([A-Za-z_]\w{0,80}) ?= ?)\(?(-?\d+)u?\)?[ \t]*(?=[,;}/]|$)/gim;
  for (const [, macro, name = macro ?? "", value] of text.matchAll(named))
    constants.set(
      name,
      (constants.get(name) ?? Number(value)) === Number(value) ? Number(value) : Number.NaN,
    );
  return new Map([...constants].filter(([, value]) => !Number.isNaN(value)));
}

function doubtAfter(rest: string): string | undefined {
  if (/^[ )]*(\.?'|\.T\b|\.transpose)/.test(rest))
    return "is transposed. Remove the mark, and add transpose=yes to the CODE.";
  return /^[ )]*(\.?[-+*/^@]|\.reshape|\[)/.test(rest)
    ? "is worked on further. Save its value instead."
    : undefined;
}

/** `clean` is `text` without comments, which takes `#define` too. `computed` names what is assigned no literal. */
export function findLiterals(
  source: Source,
  text: string,
  clean: string,
): { literals: Literal[]; computed: Set<string> } {
  const literals: Literal[] = [];
  const computed = new Set<string>();
  if (!/[=:]/.test(clean) || !/[[{]/.test(clean)) return { literals, computed };
  const constants = constantsOf(`${text.match(/^[ \t]*#[ \t]*define.*/gm)?.join("\n")}\n${clean}`);
  const sizeOf = (size: string): number =>
    constants.get(size) ?? Number.parseInt(/^\d+u?$/i.test(size) ? size : "", 10);
  const assignments = new RegExp(ASSIGNMENT);
  let [line, counted] = [1, 0];
  for (let found = assignments.exec(clean); found !== null; found = assignments.exec(clean)) {
    const [, name = "", sizes = "", operator, calls = ""] = found;
    const start = assignments.lastIndex;
    const opens = /^[[{][\s[{(.]*(?:-|\w)/.test(clean.slice(start, start + 400));
    const end = opens ? closing(clean, start) : start;
    const body = clean
      .slice(start, end)
      .replace(/\b[A-Za-z_]\w*/g, (word) => `${constants.get(word) ?? word}`);
    const declared = clean[start] === "{" && !sizes.startsWith("(");
    const numeric =
      opens && !/\b(?!true\b|false\b|nan\b|[\da-f]+\b)[a-z_]|\w\(|["=:]/i.test(body) && /\d|true/i.test(body);
    if (!numeric || operator || (sizes !== "" && !declared)) {
      const converted = calls !== "" && CONVERSION.test(calls) && clean.startsWith(`${name})`, start);
      if (!converted) computed.add(name);
      if (!body.includes(":")) assignments.lastIndex = end;
      if (computed.size > 100 * MOST_LITERALS || (opens && body.includes(":") && start > 2 ** 20)) break;
      continue;
    }
    if (literals.length === MOST_LITERALS)
      throw fault(source, undefined, "it holds too many arrays. Save H by itself.");
    for (; counted < start; counted++) if (clean[counted] === "\n") line++;
    const rest = clean.slice(end, end + 200).replace(/^\s*,\s*dtype\s*=[\w. "']+/, "");
    const [reshaped, ...reshape] = /^\)\.reshape\(+ *(\w+) *, *(\w+) *\)+/.exec(rest) ?? [];
    const given = Array.from(sizes.matchAll(/\[(.*?)\]/g), ([, size = ""]) => size.replace(/[\s()]/g, ""));
    const shape = (reshaped ? reshape : given.length === 1 ? (given[0] as string).split("*") : given).map(
      sizeOf,
    );
    const doubt = CONVERSION.test(calls)
      ? doubtAfter(rest.slice(reshaped?.length))
      : "is the result of a function. Save its value instead.";
    literals.push({ name, text: body, line, shape, doubt });
    assignments.lastIndex = end;
  }
  return { literals, computed };
}
