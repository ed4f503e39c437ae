import type { CodeMaker } from "../maker.ts";
import { CCSDS_TC, CCSDS_TM } from "./ccsds.ts";
import { CCSDS_C2 } from "./ccsds-c2.ts";
import { GALLAGER_CYCLIC } from "./cyclic.ts";
import { DVBS2 } from "./dvbs2.ts";
import { FT8 } from "./ft8.ts";
import { WIFI, WIMAX } from "./ieee.ts";
import { NR } from "./nr.ts";

export const STANDARDS: readonly CodeMaker[] = [
  ...CCSDS_TC,
  ...CCSDS_TM,
  ...CCSDS_C2,
  FT8,
  ...WIFI,
  ...WIMAX,
  ...NR,
  ...DVBS2,
  GALLAGER_CYCLIC,
];
