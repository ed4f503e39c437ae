/** A template serves every size of code. Where a size is 1, this takes out what a person would not have written. */

const LOOP = /^( +)for \([\w ]+ (\w+) = 0u; \2 (?:<|!=) (\w+); \2\+\+\) \{\n((?:\1 .*\n|\n)*?)\1\}\n/gm;
const DECLARED =
  /^ +(?:const |volatile )*(?:unsigned int|size_t|int|u?int\d+_t) (?:\*const |\*)?(\w+)[ ;[]/gm;

const IDLE: readonly (readonly [RegExp, string])[] = [
  [/\((\d+)u - \1u\)/g, "0u"],
  [/\(0u \* \w+\)/g, "0u"],
  [/ (?:\+|-|<<|>>) 0u?(?=[)\],;]| [-+] )/g, ""],
  [/ \* 1u(?=[)\],;])/g, ""],
  [/([([]|= )0u \+ /g, "$1"],
  [/([-+*^|&=<>] |\[)\((\w+)\)(?=[)\],;]| [-+*^|&<>])/g, "$1$2"],
  [/\[(\d+)u\]/g, "[$1]"],
];

function namesDeclaredIn(text: string): string[] {
  return Array.from(text.matchAll(DECLARED), ([, name]) => name as string);
}

function withoutIdleOperations(text: string): string {
  const tidied = IDLE.reduce((rest, [pattern, replacement]) => rest.replace(pattern, replacement), text);
  return tidied === text ? text : withoutIdleOperations(tidied);
}

/** In one function. `ones` are the spellings of 1. */
function withoutSingleTurns(text: string, ones: ReadonlySet<string>): string {
  const loops = new RegExp(LOOP);
  for (let found = loops.exec(text); found !== null; found = loops.exec(text)) {
    const [whole, margin, counter, bound = "", body = ""] = found;
    loops.lastIndex = found.index + whole.indexOf("\n") + 1;
    if (!ones.has(bound) || /\b(break|continue)\b/.test(body)) continue;
    const [before, after] = [text.slice(0, found.index), text.slice(found.index + whole.length)];
    const turn = body.replace(new RegExp(`/\\*.*?\\*/|(?<![.>\\w])${counter}\\b`, "g"), (match) =>
      match === counter ? "0u" : match,
    );
    const clashes = namesDeclaredIn(turn).some((name) =>
      new RegExp(`(?<![.>\\w])${name}\\b`).test(before + after),
    );
    return withoutSingleTurns(
      before + (clashes ? `${margin}{\n${turn}${margin}}\n` : turn.replace(/^ {4}/gm, "")) + after,
      ones,
    );
  }
  return text;
}

/** `macros` has the definitions that the source sees beside its own. */
export function tidyC(source: string, macros: string): string {
  const named = `${macros}\n${source}`.matchAll(/^#define (\w+) 1u$/gm);
  const ones = new Set(["1u", ...Array.from(named, ([, name]) => name as string)]);
  return source.replace(/^\{\n[\s\S]*?^\}$/gm, (body) => {
    const lines = withoutSingleTurns(body, ones).split("\n");
    return lines
      .map((line) => (/^\s*(\/\*|\*[ /]|")/.test(line) ? line : withoutIdleOperations(line)))
      .join("\n");
  });
}
