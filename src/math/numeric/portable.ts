// Engines may differ in the last digit of Math.log and Math.exp. These use only the four operations that
// IEEE 754 fixes, so a table or a code built from them is the same on every machine.

/** The natural logarithm of a positive, finite number. */
export function portableLog(value: number): number {
  let mantissa = value;
  let doublings = 0;
  for (; mantissa > 1.5; doublings++) mantissa /= 2;
  for (; mantissa < 0.75 && mantissa > 0; doublings--) mantissa *= 2;
  const ratio = (mantissa - 1) / (mantissa + 1);
  let sum = 0;
  for (let odd = 25; odd > 0; odd -= 2) sum = sum * ratio * ratio + 1 / odd;
  return 2 * ratio * sum + doublings * Math.LN2;
}

export function portableExp(value: number): number {
  if (value < -746) return 0;
  const doublings = Math.round(value / Math.LN2);
  const rest = value - doublings * Math.LN2;
  let sum = 1;
  for (let term = 16; term > 0; term--) sum = 1 + (sum * rest) / term;
  for (let count = Math.abs(doublings); count > 0; count--) sum *= doublings > 0 ? 2 : 0.5;
  return sum;
}
