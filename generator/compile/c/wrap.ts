const WIDTH = 110;
const INDENT = "    ";

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => (line === "" ? line : INDENT + line));
}

export function commentLines(comment: string | undefined): string[] {
  return comment === undefined ? [] : [`/* ${comment.replaceAll("/*", "/ *").replace(/\?\?+/g, "?")} */`];
}

/** Breaks a long line: a comment between words, and code at the outermost comma or operator that will do. */
export function wrapped(line: string): string[] {
  const margin = /^ */.exec(line)?.[0] ?? "";
  const isComment = line.startsWith("/*", margin.length);
  const lines: string[] = [];
  let rest = line;
  while (rest.length > WIDTH && (isComment || !rest.endsWith("*/"))) {
    let [depth, best, least] = [0, -1, Number.POSITIVE_INFINITY];
    for (let at = 0; at < WIDTH; at++) {
      const letter = rest[at] as string;
      depth += "([".includes(letter) ? 1 : ")]".includes(letter) ? -1 : 0;
      if (
        letter !== " " ||
        at < margin.length + 24 ||
        (!isComment && !/[-,;+&|^?:=<>*]/.test(rest[at - 1] as string))
      )
        continue;
      if (isComment ? at < rest.length - 3 : depth <= least) [best, least] = [at, depth];
    }
    if (best < 0) break;
    lines.push(rest.slice(0, best));
    rest = `${margin}${isComment ? " * " : INDENT}${rest.slice(best + 1)}`;
  }
  return [...lines, rest];
}
