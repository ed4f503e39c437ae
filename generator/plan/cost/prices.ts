import { sum } from "../../../src/math/numeric/arrays.ts";
import type { Target } from "../../../targets/target.ts";
import { CORES } from "./cores.ts";

/** Fitted to builds at -Os, by `npm run prices`. */
export type FittedBytes = readonly [m0: number, m4: number, rv32: number, avr: number, mcs51?: number];

/** Whether a plan has each trait, or how much of it. */
export type Amounts<Trait extends string> = Readonly<Partial<Record<Trait, number | boolean>>>;

/** One trait of a plan, with its price. */
export interface Piece {
  readonly amount: number;
  readonly code?: FittedBytes;
  readonly stack?: FittedBytes | undefined;
}

export type Priced = Readonly<Record<"code" | "stack", readonly Piece[]>>;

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
