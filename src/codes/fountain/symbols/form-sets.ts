import { InputError } from "../../../input/errors.ts";

/** The columns of the generator matrix whose rows are eight shifts of `polynomial`, and then their parity. */
function extendedCyclic(polynomial: number): number[] {
  const length = 32 - Math.clz32(polynomial) + 7;
  const forms = Array.from({ length }, (_, column) => ((polynomial << 7) >>> column) & 0xff);
  return [...forms, forms.reduce((sum, form) => sum ^ form)];
}

/** By bits a symbol and then by size: the sets of Ndzana 2009 that are neither every bit nor every form. */
const SPECIAL: Readonly<Record<number, Readonly<Record<number, readonly number[]>>>> = {
  // Example 4: the Hamming code.
  4: { 7: [0b1000, 0b0100, 0b0010, 0b0001, 0b1110, 0b1011, 0b0111] },
  // Section 2.3.1: the extended [18,9,6] residue code and [32,11,12] BCH code, shortened.
  8: { 17: extendedCyclic(0o727), 29: extendedCyclic(0o5423325) },
};

/** The linear forms of the code [count, bits]. Form f of the value x is the parity of f & x. */
export function formSet(count: number, bits: number): readonly number[] {
  const all = 2 ** bits - 1;
  if (count === bits) return Array.from({ length: bits }, (_, bit) => 1 << bit);
  if (count === all) return Array.from({ length: all }, (_, index) => index + 1);
  const special = SPECIAL[bits] ?? {};
  const forms = special[count];
  if (forms !== undefined) return forms;
  const counts = new Set([bits, ...Object.keys(special), all]);
  throw new InputError(
    `--forms must be ${[...counts].join(" or ")} for symbols of ${bits} bits, not ${count}.`,
  );
}
