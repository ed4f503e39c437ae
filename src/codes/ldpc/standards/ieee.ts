import { systematicQuasiCyclic } from "../../../math/matrix/definition.ts";
import { quasiCyclicOfGrid } from "../../../math/matrix/quasi-cyclic.ts";
import type { CodeMaker } from "../maker.ts";
import { shiftGrid } from "./table-text.ts";
import { WIFI_SHIFTS } from "./tables/wifi.ts";
import { WIMAX_SHIFTS } from "./tables/wimax.ts";

const BLOCK_COLUMNS = 24;
const WIMAX_LARGEST_Z = 96;
const WIMAX_LENGTHS = Array.from({ length: 19 }, (_, step) => 576 + 96 * step);

function ieeeCode(code: string, summary: string, table: string, scale: (shift: number) => number): CodeMaker {
  const [n, numerator, denominator] = (code.match(/\d+/g) ?? []).map(Number) as [number, number, number];
  return {
    listing: { code, summary, messageBits: (n * numerator) / denominator, sentBits: n },
    prepare: () => () => {
      const grid = shiftGrid(table).map((row) => row.map((shifts) => shifts.map(scale)));
      return systematicQuasiCyclic(quasiCyclicOfGrid(grid, n / BLOCK_COLUMNS));
    },
  };
}

export const WIFI: readonly CodeMaker[] = Object.entries(WIFI_SHIFTS).map(([name, table]) =>
  ieeeCode(`wifi-${name}`, "IEEE 802.11n", table, (shift) => shift),
);

export const WIMAX: readonly CodeMaker[] = WIMAX_LENGTHS.flatMap((n) =>
  Object.entries(WIMAX_SHIFTS).map(([rate, table]) =>
    // Rate 2/3a takes its shifts mod z, and the others scale theirs.
    ieeeCode(`wimax-${n}-${rate}`, "IEEE 802.16e", table, (shift) =>
      rate === "2/3a" ? shift : Math.floor((shift * n) / BLOCK_COLUMNS / WIMAX_LARGEST_Z),
    ),
  ),
);
