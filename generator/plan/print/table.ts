import { type Table, typeBytes } from "../table.ts";
import { hexDigits } from "./literals.ts";

const LINE_WIDTH = 96;

/** The values of a table, as aligned lines that each end in a comma. */
export function tableLines({ values, type, hex, perLine }: Table, unsignedSuffix: string): string[] {
  const unsigned = type.startsWith("u");
  const suffix = unsigned ? unsignedSuffix : "";
  // C has no empty arrays.
  const items = Array.from(values.length === 0 ? [0] : values, (value) => {
    const number = unsigned ? value >>> 0 : value;
    return hex && unsigned ? `0x${hexDigits(number, 8 * typeBytes(type))}${suffix},` : `${number}${suffix},`;
  });
  const width = items.reduce((widest, item) => Math.max(widest, item.length), 0);
  const fitting = Math.floor(LINE_WIDTH / (width + 1));
  const count =
    perLine !== undefined && perLine >= 1 && perLine <= fitting ? perLine : fitting - (fitting % 4);
  const lines: string[] = [];
  for (let first = 0; first < items.length; first += count) {
    lines.push(
      items
        .slice(first, first + count)
        .map((item) => item.padStart(width))
        .join(" "),
    );
  }
  return lines;
}
