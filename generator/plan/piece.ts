/** Fitted to builds at -Os, by `npm run prices`. */
export type FittedBytes = readonly [m0: number, m4: number, rv32: number, avr: number, mcs51?: number];

/** One trait of a plan, with its price. */
export interface Piece {
  readonly amount: number;
  readonly code?: FittedBytes;
  readonly stack?: FittedBytes | undefined;
}

export type Priced = Readonly<Record<"code" | "stack", readonly Piece[]>>;
