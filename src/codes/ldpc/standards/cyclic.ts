import { expandQuasiCyclic, quasiCyclicOfGrid } from "../../../math/matrix/quasi-cyclic.ts";
import type { CodeMaker } from "../maker.ts";

const N = 511;
const K = 127;

/** The digits of the first check, counted from 1 (Gallager 1960, ch. V). Each other row is the one above, rotated. */
const FIRST_CHECK = [1, 2, 8, 16, 64, 128];

export const GALLAGER_CYCLIC: CodeMaker = {
  listing: {
    code: "gallager-cyclic",
    summary: "Gallager's cyclic low-density code",
    messageBits: K,
    sentBits: N,
  },
  prepare: () => () => {
    const quasiCyclic = quasiCyclicOfGrid([[FIRST_CHECK.map((digit) => digit - 1)]], N);
    return { matrix: expandQuasiCyclic(quasiCyclic), quasiCyclic, leadingMessageBits: K };
  },
};
