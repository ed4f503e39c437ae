// Fits prices to builds. An estimate is linear in its prices, so this is least squares on the relative errors.
import jstat from "jstat";

/** A pull towards the old price, which settles traits that no build tells apart. As a share of one build's weight. */
const PULL = 0.01;

const rounded = (price) => (Math.abs(price) < 10 ? Math.round(100 * price) / 100 : Math.round(price)) + 0;

/** The root mean square of the estimates' relative errors, after the given changes of price. */
export function errorOf(builds, changes = new Map()) {
  const squares = builds.map(({ amounts, estimated, measured }) => {
    let bytes = estimated;
    for (const [row, amount] of amounts) bytes += amount * (changes.get(row) ?? 0);
    return (bytes / measured - 1) ** 2;
  });
  return Math.sqrt(squares.reduce((a, b) => a + b) / squares.length);
}

/** The best change to each row's price. A build has `estimated` and `measured` bytes, and `amounts` by row. */
export function fitChanges(builds, column) {
  const rows = [...new Set(builds.flatMap(({ amounts }) => [...amounts.keys()]))];
  const seen = builds.map(({ amounts, measured }) => rows.map((row) => (amounts.get(row) ?? 0) / measured));
  const pulls = rows.map((_, at) => {
    const pull = Math.sqrt(PULL) * Math.max(...seen.map((line) => Math.abs(line[at])));
    return rows.map((_, other) => (other === at ? pull : 0));
  });
  const wanted = [...builds.map(({ estimated, measured }) => 1 - estimated / measured), ...rows.map(() => 0)];
  const solved = jstat.lstsq([...seen, ...pulls], wanted);
  return new Map(rows.map((row, at) => [row, rounded(row.values[column] + solved[at]) - row.values[column]]));
}

export function applyChanges(changes, column) {
  for (const [row, change] of changes) row.values[column] = rounded(row.values[column] + change);
}
