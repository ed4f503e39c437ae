// What a reviewer would not let pass in C that was written by hand.

const withoutComments = (text) =>
  text.replace(/\/\*[\s\S]*?\*\//g, (comment) => comment.replace(/[^\n]/g, ""));

/** The lines inside functions, with each macro that stands for 0 or 1 spelt out. */
function statementsOf(source, macros) {
  let depth = 0;
  let inTable = false;
  return withoutComments(source)
    .split("\n")
    .flatMap((line, index) => {
      if (line.startsWith("extern")) return [];
      if (depth <= 0) [depth, inTable] = [0, /= \{|^typedef/.test(line)];
      const inside = depth > 0 && !inTable && !line.trim().startsWith("#");
      depth += line.split("{").length - line.split("}").length;
      return inside
        ? [
            {
              index,
              text: line,
              spelt: line.replace(/\b[A-Z][A-Z\d_]+\b/g, (name) => macros.get(name) ?? name),
            },
          ]
        : [];
    });
}

const isRound = (value) => [value, value + 1].some((near) => Number.isInteger(Math.log2(near)));
/** Such as 0xff00 and 0x0f0f: ones that stand together, or one byte again and again. */
const isMask = (digits) => /^0*1+0*$/.test(BigInt(`0x${digits}`).toString(2)) || /^(..)\1+$/.test(digits);

const RULES = {
  "a loop of one turn": ({ spelt }) =>
    /for \([^;]*\b(\w+) = 0u?; \(?\1 (<|!=) (\(\w+\))?1u?\)?[; ]/.test(spelt),
  "an operation that does nothing": ({ text }) =>
    /[*/] 1u?[^\w.]|\(1u? \*|(<<|>>|[-+^|]) 0u?[^\w.]|\(0u? [+*] /.test(text),
  "a switch or test on a constant": ({ spelt }) =>
    /\b(switch|if) \(\d+u?\)|\bif \(\d+u? [<>=!]+ \d+u?\)/.test(spelt),
  "an empty branch": ({ text }, next) => /\bif \(.*\{$/.test(text) && next.trim() === "}",
  "a pattern of bits with no name": ({ text }, _, explained) =>
    !explained &&
    [...text.matchAll(/\b0x([\da-f]+)/gi)].some(
      ([, digits]) => Number.parseInt(digits, 16) > 0 && !isMask(digits),
    ),
  "a large number with no name": ({ text }, _, explained) =>
    !explained && [...text.matchAll(/\b(\d{4,})u?\b/g)].some(([, digits]) => !isRound(Number(digits))),
};

/** Each fault in a folder's C, as "path:line: what: text". */
export function reviewFindings(files) {
  const sources = [...files].filter(([path]) => /^src\/.*\.[ch]$/.test(path));
  const defined = sources.flatMap(([, text]) => [...text.matchAll(/^#define (\w+) ([01]u?)$/gm)]);
  const macros = new Map(defined.map(([, name, value]) => [name, value]));
  return sources.flatMap(([path, source]) => {
    const lines = source.split("\n");
    const found = statementsOf(source, macros).flatMap((statement) => {
      const { index, text } = statement;
      const explained = lines.slice(index - 1, index + 1).some((line) => line.includes("*/"));
      const broken = Object.entries(RULES).filter(([, breaks]) =>
        breaks(statement, lines[index + 1], explained),
      );
      return broken.map(([rule]) => `${path}:${index + 1}: ${rule}: ${text.trim()}`);
    });
    const unexplained = lines.filter((line) => line.startsWith("/* The model's "));
    return [...found, ...unexplained.map((line) => `${path}: a table with no meaning: ${line}`)];
  });
}
