import type { JSX } from "preact";

const TOKENS = {
  comment: /\/\*[\s\S]*?\*\/|\/\/.*/,
  directive: /^[ \t]*#[ \t]*\w+/,
  text: /"(?:\\.|[^"\\\n])*"/,
  keyword:
    /\b(?:break|case|const|continue|default|do|else|enum|extern|for|if|inline|return|sizeof|static|struct|switch|typedef|union|volatile|while)\b/,
  type: /\b(?:bool|char|int|long|short|signed|unsigned|void|size_t|u?int(?:_\w+?)?\d+_t)\b/,
};

const KINDS = Object.keys(TOKENS);
const TOKEN = new RegExp(
  Object.values(TOKENS)
    .map(({ source }) => `(${source})`)
    .join("|"),
  "gm",
);

/** C in colour, as text nodes. Numbers stay plain, since tables hold thousands. */
export function highlightC(source: string): (JSX.Element | string)[] {
  // `split` gives the text between tokens, and then a place for each kind.
  return source.split(TOKEN).flatMap((text: string | undefined, index) => {
    const kind = KINDS[(index % (KINDS.length + 1)) - 1];
    if (!text) return [];
    return kind === undefined ? (
      text
    ) : (
      <span key={index} class={kind}>
        {text}
      </span>
    );
  });
}
