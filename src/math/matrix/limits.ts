import { InputError } from "../../input/errors.ts";

/** The largest matrix that is read or constructed. */
export const LIMITS = {
  columns: 4_000_000,
  rows: 4_000_000,
  ones: 32_000_000,
  /** Of a compressed file, once inflated. */
  inflatedBytes: 512 * 2 ** 20,
  /** Of all that is read from a .npz or .xlsx archive, which is held whole. */
  archiveBytes: 256 * 2 ** 20,
} as const;

/** Call before allocating. `place` names the file or the recipe. */
export function checkMatrixSize(place: string, columns: number, rows: number, ones: number = 0): void {
  const counts = { columns, rows, ones };
  for (const what of ["columns", "rows", "ones"] as const) {
    if (counts[what] <= LIMITS[what]) continue;
    const [count, limit] = [counts[what], LIMITS[what]].map((value) => value.toLocaleString("en-US"));
    throw new InputError(`${place}: a matrix of ${count} ${what} is over the limit of ${limit}.`);
  }
}
