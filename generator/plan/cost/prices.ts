import { sum } from "../../../src/math/numeric/arrays.ts";
import type { Target } from "../../../targets/target.ts";
import type { FittedBytes, Piece } from "../piece.ts";
import { CORES } from "./cores.ts";

/** Whether a plan has each trait, or how much of it. */
export type Amounts<Trait extends string> = Readonly<Partial<Record<Trait, number | boolean>>>;

/** From a family's bytes of code and stack for each trait, a function that prices a plan's traits. */
export function priceList<Trait extends string>(
  code: Readonly<Record<Trait, FittedBytes>>,
  stack?: Readonly<Partial<Record<NoInfer<Trait>, FittedBytes>>>,
): (amounts: Amounts<Trait>) => Piece[] {
  return (amounts) =>
    (Object.keys(amounts) as Trait[]).map((trait) => ({
      amount: Number(amounts[trait] ?? 0),
      code: code[trait],
      stack: stack?.[trait],
    }));
}

export function bytesOf(pieces: readonly Piece[], kind: "code" | "stack", { core }: Target): number {
  const { column, [kind]: factor } = CORES[core];
  const price = (fitted: FittedBytes = [0, 0, 0, 0]): number =>
    (core === "mcs51" ? fitted[4] : undefined) ?? factor * fitted[column];
  return Math.round(sum(pieces.map((piece) => piece.amount * price(piece[kind]))));
}
