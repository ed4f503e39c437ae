import { byteLength, xorBit } from "../../../math/algebra/bits.kernel.ts";
import type { Divider } from "./divide.kernel.ts";
import { type AlgebraicShape, generatorOf, sentParityBits } from "./shape.ts";

/** A symbol, or as many bits of a binary word as leave no part of a step over. */
function usualStep({ symbolBits, n, k }: AlgebraicShape): number {
  return symbolBits > 1 ? symbolBits : ([8, 4, 2].find((bits) => k % bits === 0 && bits <= n - k) ?? 1);
}

/** A binary code takes any `stepBits` up to 8. */
export function dividerOf(shape: AlgebraicShape, stepBits: number = usualStep(shape)): Divider {
  const { field, symbolBits, n, k, depth, toSent } = shape;
  const parityBits = (n - k) * symbolBits;
  const bytes = byteLength(parityBits);
  const taps = generatorOf(shape).slice(1);
  const rows = new Uint8Array(stepBits * bytes);
  let remainder = taps;
  for (let bit = 0; bit < stepBits; bit++) {
    const element = toSent?.indexOf(1 << bit) ?? 1 << bit;
    const symbols = symbolBits === 1 ? remainder : taps.map((tap) => field.multiply(tap, element));
    const start = 8 * bytes * (stepBits - 1 - bit);
    for (let place = 0; place < parityBits; place++) {
      const symbol = symbols[Math.floor(place / symbolBits)] as number;
      xorBit(
        rows,
        start + place,
        ((toSent?.[symbol] ?? symbol) >> (symbolBits - 1 - (place % symbolBits))) & 1,
      );
    }
    // In a binary code, the bit before this one stands for x times as much.
    const [top = 0, ...rest] = remainder;
    remainder = taps.map((tap, index) => (rest[index] ?? 0) ^ (top & tap));
  }
  return {
    stepBits,
    parityBits,
    sentParityBits: sentParityBits(shape),
    depth,
    inverted: Number(shape.inverted ?? false),
    rows,
    register: new Uint8Array(bytes + 3),
  };
}
