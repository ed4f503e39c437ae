import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";

/** Undoes what editors and word processors do: other line ends, blanks, dashes and quotes, and hidden marks. */
export function plainText(text: string): string {
  const lines = text.replace(/\r\r?\n|\r/g, "\n");
  if (!/[^\t\n -~]/.test(lines)) return lines;
  return lines
    .replaceAll("\u001a", "")
    .replace(/[\ufeff\u200b-\u200f\u2060]/g, "")
    .replace(/[\u0085\u2028\u2029]/g, "\n")
    .replace(/[^\S\t\n]/g, " ")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/[\u2018-\u201f]/g, '"')
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
}

/** A whole file as plain text, with `\n` for every line end. It is UTF-8, or UTF-16 with its byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  return plainText(legacyHookDecode(bytes));
}

/** Cuts a line at `#`, `%` or `//`. A spreadsheet's `#N/A` is a broken cell, not a comment, so it stays. */
export function stripComment(line: string): string {
  const start = line.search(/#(?!N\/A|[A-Z/0]+!|NAME\?)|%|\/\//);
  return start < 0 ? line : line.slice(0, start);
}

/** A piece of a user's file, short and safe to print. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);
}
