import type { CodeMaker } from "../maker.ts";
import { withDraws } from "./draws.ts";
import { GALLAGER } from "./gallager.ts";
import { IRREGULAR, MACKAY } from "./irregular.ts";
import { PEG } from "./peg.ts";
import { PROTOGRAPH, REGULAR_LIFT, STAIRCASE_LIFT } from "./protograph.ts";
import { REPEAT_ACCUMULATE, STAIRCASE } from "./staircase.ts";
import { TINY_ACCUMULATE } from "./tiny.ts";

export const CONSTRUCTIONS: readonly CodeMaker[] = [
  GALLAGER,
  MACKAY,
  IRREGULAR,
  PEG,
  STAIRCASE,
  REPEAT_ACCUMULATE,
  PROTOGRAPH,
  REGULAR_LIFT,
  STAIRCASE_LIFT,
  TINY_ACCUMULATE,
].map(withDraws);
