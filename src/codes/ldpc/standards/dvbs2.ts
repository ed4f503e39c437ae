import { numberLists } from "../../../input/text/number-lists.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import type { CodeMaker } from "../maker.ts";
import { DVBS2_NORMAL_ADDRESSES } from "./tables/dvbs2-normal.ts";
import { DVBS2_SHORT_ADDRESSES } from "./tables/dvbs2-short.ts";

/** Message bits that share one list of addresses. */
export const DVB_GROUP = 360;

export function dvbCode(n: number, table: readonly (readonly number[])[]): CodeDefinition {
  const k = DVB_GROUP * table.length;
  const m = n - k;
  const rows = Array.from({ length: m }, (_, row) => (row === 0 ? [k] : [k + row - 1, k + row]));
  table.forEach((addresses, group) => {
    for (let bit = 0; bit < DVB_GROUP; bit++) {
      for (const address of addresses)
        rows[(address + (bit * m) / DVB_GROUP) % m]?.push(DVB_GROUP * group + bit);
    }
  });
  return { matrix: ParityCheckMatrix.fromRows(n, rows), leadingMessageBits: k };
}

function frames(n: number, tables: Readonly<Record<string, string>>): CodeMaker[] {
  return Object.entries(tables).map(([rate, table]) => {
    const k = DVB_GROUP * (table.split(";").length - 1);
    return {
      listing: { code: `dvbs2-${n}-${rate}`, summary: "DVB-S2, without BCH", messageBits: k, sentBits: n },
      prepare: () => () => dvbCode(n, numberLists(table)),
    };
  });
}

export const DVBS2: readonly CodeMaker[] = [
  ...frames(16200, DVBS2_SHORT_ADDRESSES),
  ...frames(64800, DVBS2_NORMAL_ADDRESSES),
];
