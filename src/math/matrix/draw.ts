import type { ParityCheckMatrix } from "./matrix.ts";

/** A larger matrix is drawn with several rows and columns in each cell. */
const MOST_CELLS = 1024;
const WIDTH_PIXELS = 1024;
const MOST_GRID_LINES = 128;

/** H as SVG: a dark cell for each one, and the edges of the blocks where `z` gives their size. */
export function drawMatrix(matrix: ParityCheckMatrix, z?: number): string {
  const { n, m } = matrix;
  const cell = Math.ceil(Math.max(n, m) / MOST_CELLS);
  const dark = new Uint8Array(Math.ceil(n / cell) + 1);
  const runs: string[] = [];
  for (let top = 0; top < m; top += cell) {
    dark.fill(0);
    for (let row = top; row < Math.min(top + cell, m); row++) {
      for (const column of matrix.row(row)) dark[Math.floor(column / cell)] = 1;
    }
    for (let left = dark.indexOf(1), right = 0; left >= 0; left = dark.indexOf(1, right)) {
      right = dark.indexOf(0, left);
      runs.push(`M${left * cell} ${top + cell / 2}h${(right - left) * cell}`);
    }
  }
  const grid: string[] = [];
  if (z !== undefined && Math.max(n, m) / z <= MOST_GRID_LINES) {
    for (let x = z; x < n; x += z) grid.push(`M${x} 0v${m}`);
    for (let y = z; y < m; y += z) grid.push(`M0 ${y}h${n}`);
  }
  const [width, height] = [n, m].map((size) => Math.ceil((size * WIDTH_PIXELS) / Math.max(n, m)));
  const thin = 'fill="none" vector-effect="non-scaling-stroke"';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${n} ${m}">`,
    `<title>Parity-check matrix: ${m} rows, ${n} columns, ${matrix.ones} ones</title>`,
    `<rect width="${n}" height="${m}" fill="white"/>`,
    `<path d="M0 0h${n}v${m}H0z${grid.join("")}" stroke="#c8d2dc" ${thin}/>`,
    `<path d="${runs.join("")}" stroke="#14283c" stroke-width="${cell}"/>`,
    "</svg>\n",
  ].join("\n");
}
