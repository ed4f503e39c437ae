function blanked(text: string): string {
  return text.replace(/[^\n]+/g, "");
}

/** Drops Markdown's fences, MATLAB's block comments and Python's long strings. Lines keep their numbers. */
export function withoutLongComments(text: string): string {
  return text.replace(
    /^(?:```|~~~).*|^[ \t]*%\{[ \t]*$[\s\S]*?(?:^[ \t]*%\}|$(?!\n))|^[ \t]*"""[\s\S]*?(?:"""|$(?!\n))/gm,
    blanked,
  );
}

/** Rewrites other ways to declare an array as `name[sizes] = {...}` or `name = [...]`. */
export function asAssignments(text: string): string {
  if (!/[({[]/.test(text)) return text;
  return (
    text
      .replace(/\b__attribute__ ?\(\((?:[^()\n]|\([^()\n]{0,60}\)){0,80}\)\)/g, "")
      // Rust's `name: [[i16; 8]; 4] =`, and C++'s `vector<int> name{`.
      .replace(/(?<=\w): ?&?\[[^=\n]{1,80}\] ?=(?: ?&)?/g, " =")
      .replace(/(> \w{1,80}(?:\[\w{0,40}\]){0,2}) ?\{/g, "$1 = {")
      // Python's tuples, of rows and as lines.
      .replace(/= ?\(\s{0,80}[([][-\d\s,()[\]]*\)/g, (tuple) =>
        tuple.replaceAll("(", "[").replaceAll(")", "]"),
      )
      .replace(/^[ \t]{0,20}\((\d+), ?(\d+)\)(?=[ \t]+[\d.]+$|$)/gm, "$1 $2")
  );
}

/** Under a line of names, a line of dashes is a rule and not a row of empty blocks. */
export function withoutRules(text: string): string {
  return text.replace(/^(?=[-,;|\t ]+$)(?<=[a-z].{0,40}\n).+/gim, "");
}

/** Turns the names that pandas and R may put before a row, or before the numbers of a header, into a plain margin. */
export function withoutRowNames(text: string): string {
  const header = /^((?:"?(?:[A-Za-z_][\w :]{0,40})?"?[,;\t]){1,3})0[,;\t]1(?:[,;\t]\d+)*$/.exec(
    /.+/.exec(text)?.[0] ?? "",
  );
  if (header === null || !/[a-z]/i.test(header[0])) return text;
  const names = (header[1] as string).split(/[,;\t]/).length - 1;
  // The last of these columns stays, as the index under an empty corner.
  const margin = new RegExp(`^(?:[^,;\\t\\n]*[,;\\t]){${names - 1}}[^,;\\t\\n]*(?=[,;\\t])`, "gm");
  let row = -1;
  return text.replace(margin, () => (row++ < 0 ? "" : `${row}`));
}
