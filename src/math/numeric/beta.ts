/** ln Γ(x) for x > 0: Stirling's series, after the recurrence has raised x to where that is good to 14 digits. */
export function logGamma(x: number): number {
  let [raised, product] = [x, 1];
  for (; raised < 15; raised++) product *= raised;
  const square = 1 / raised ** 2;
  const series = (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square / 1680))) / raised;
  return (raised - 0.5) * Math.log(raised) - raised + Math.log(2 * Math.PI) / 2 + series - Math.log(product);
}

function logBeta(a: number, b: number): number {
  return logGamma(a) + logGamma(b) - logGamma(a + b);
}

/** P(U < x) for U of the law Beta(a, b), by the hypergeometric series of whichever tail it falls in. */
export function betaBelow(x: number, a: number, b: number): number {
  if (x <= 0 || x >= 1) return Number(x >= 1);
  const tail = (edge: number, near: number, far: number): number => {
    let sum = 0;
    for (let term = 1, index = 0; term > 1e-16 * sum; index++) {
      sum += term;
      term *= ((near + far + index) * edge) / (near + 1 + index);
    }
    return (Math.exp(near * Math.log(edge) + far * Math.log1p(-edge) - logBeta(a, b)) * sum) / near;
  };
  return x <= (a + 1) / (a + b + 2) ? tail(x, a, b) : 1 - tail(1 - x, b, a);
}
