import { sum } from "../../src/math/numeric/arrays.ts";

export type TableType = "uint8_t" | "int8_t" | "uint16_t" | "int16_t" | "uint32_t" | "int32_t";

/** A constant array. The generator prints it above a part's source, in flash, and counts its bytes. */
export interface Table {
  /** In snake case. C prefixes it with the part's name; AssemblyScript uses it in camel case. */
  readonly name: string;
  /** Printed as its comment. */
  readonly meaning: string;
  readonly type: TableType;
  readonly values: ArrayLike<number>;
  /** Set where the part's main function does not read it, so that estimates leave it out. */
  readonly apart?: boolean;
  /** For bit patterns. */
  readonly hex?: boolean;
  /** Values a line, where the table has rows. */
  readonly perLine?: number;
}

export function typeBytes(type: TableType): 1 | 2 | 4 {
  return type.endsWith("8_t") ? 1 : type.endsWith("16_t") ? 2 : 4;
}

/** The narrowest type that holds every value from `least` to `most`. */
export function narrowestType(most: number, least: number = 0): TableType {
  if (least >= 0) return most < 2 ** 8 ? "uint8_t" : most < 2 ** 16 ? "uint16_t" : "uint32_t";
  const size = Math.max(most, -least - 1);
  return size < 2 ** 7 ? "int8_t" : size < 2 ** 15 ? "int16_t" : "int32_t";
}

/** A table of the narrowest type, unless `style` names one. */
export function table(
  name: string,
  meaning: string,
  values: ArrayLike<number>,
  style: Partial<Pick<Table, "type" | "hex" | "perLine">> = {},
): Table {
  let least = 0;
  let most = 0;
  for (let index = 0; index < values.length; index++) {
    least = Math.min(least, values[index] as number);
    most = Math.max(most, values[index] as number);
  }
  return { name, meaning, values, type: narrowestType(most, least), ...style };
}

export function tableBytes({ type, values }: Table): number {
  return typeBytes(type) * values.length;
}

export function totalBytes(tables: readonly Table[]): number {
  return sum(tables.map(tableBytes));
}
