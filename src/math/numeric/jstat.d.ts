// The package ships no types.
declare module "jstat" {
  /** P(U < x) for U of the law Beta(a, b), to about 7 digits. */
  const jStat: { ibeta(x: number, a: number, b: number): number };
  export default jStat;
}
