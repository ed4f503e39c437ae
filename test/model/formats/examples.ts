import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { readMatrixFile } from "../../../src/codes/ldpc/formats/read.ts";
import { packagePath } from "../../../targets/package-root.ts";

export const bytesOf = (content) => (typeof content === "string" ? Buffer.from(content) : content);
export const read = (content, options) => readMatrixFile("h", bytesOf(content), options);
export const rowsOf = ({ matrix }) => Array.from({ length: matrix.m }, (_, row) => [...matrix.row(row)]);

/** Written by SciPy. Each holds Hamming's H as H, sparse, logical and bytes, and `base`, `broken`, `n` and `title`. */
export const MAT_FILES = ["matrices.mat", "matrices-uncompressed.mat"].map((name) =>
  readFileSync(packagePath("test", "samples", name)),
);

export const HAMMING = [
  [0, 1, 3, 4],
  [0, 2, 3, 5],
  [1, 2, 3, 6],
];

const BITS = ["1 1 0 1 1 0 0", "1 0 1 1 0 1 0", "0 1 1 1 0 0 1"];
const joined = (separator) => BITS.map((row) => row.replaceAll(" ", separator));
const COLUMNS = "1 2\n1 3\n2 3\n1 2 3\n1\n2\n3\n";
const ROWS = "1 2 4 5\n1 3 4 6\n2 3 4 7\n";
const ENTRIES = HAMMING.flatMap((columns, row) => columns.map((column) => `${row + 1} ${column + 1}`));
const BY_COLUMN = [..."110101011111100010001"].join("\n");

export const DENSE = `${BITS.join("\n")}\n`;
export const ALIST = `7 3\n3 4\n2 2 2 3 1 1 1\n4 4 4\n${COLUMNS}${ROWS}`;
export const MTX = `%%MatrixMarket matrix coordinate pattern general\n3 7 12\n${ENTRIES.join("\n")}\n`;
export const GF8 = "3 2 8\n2 2\n1 2 1\n2 2\n1 5 0 0\n2 0 1 3\n2 7 0 0\n1 5 2 3\n2 0 3 7\n";

/** Hamming's H, written in many ways. */
export const HAMMING_TEXTS = {
  alist: ALIST,
  "padded alist": ALIST.replace(COLUMNS, "1 2 0\n1 3 0\n2 3 0\n1 2 3\n1 0 0\n2 0 0\n3 0 0\n"),
  "alist with rows first": `3 7\n4 3\n4 4 4\n2 2 2 3 1 1 1\n${ROWS}${COLUMNS}`,
  "alist with only its sizes swapped": ALIST.replace("7 3", "3 7"),
  "alist of columns only": `7 3\n3 4\n${COLUMNS}`,
  "alist without row lists": ALIST.replace(ROWS, ""),
  "alist without degrees": `7 3\n3 4\n${COLUMNS}${ROWS}`,
  "wrapped alist": "7 3\n3 4\n2 2 2 3\n1 1 1 4 4 4\n1 2 1 3 2 3 1 2\n3 1 2 3 1 2 4 5 1 3 4 6 2 3 4 7",
  "alist counted from 0": `7 3\n3 4\n2 2 2 3 1 1 1\n4 4 4\n${(COLUMNS + ROWS).replace(/\d/g, (index) => index - 1)}`,
  dense: DENSE,
  "dense under its size": `3 7\n${DENSE}`,
  "dense without blanks": joined("").join("\n"),
  "numpy.savetxt": DENSE.replace(/\d/g, "$&.000000000000000000e+00"),
  "decimal commas": joined(";").join("\n").replace(/\d/g, "$&,0"),
  pandas: `,0,1,2,3,4,5,6\n${joined(",")
    .map((row, index) => `${index},${row}\n`)
    .join("")}`,
  "MATLAB on one line": `H = [${BITS.join("; ")}];`,
  "MATLAB continued": `H = sparse([ ...\n${BITS.join(";\n").replace("1 0 0;", "...\n 1 0 0;")}\n]);`,
  Python: `import numpy as np\nH = np.array([[${joined(", ").join("], [")}]], dtype=np.uint8)`,
  "wrapped NumPy": `[[${BITS.map((row) => `${row.slice(0, 7)}\n ${row.slice(7)}`).join("]\n [")}]]`,
  C: `/* checks */\nconst uint8_t H[3][7] = {\n  {${joined(", ").join("},\n  {")}},\n};`,
  MatrixMarket: MTX,
  "MatrixMarket array": `%%MatrixMarket matrix array real general\n3 7\n${BY_COLUMN}`,
  "printed pchk": "Parity check matrix in h.pchk (sparse format):\n\n0: 0 1 3 4\n1: 0 2 3 5\n2: 1 2 3 6\n",
  Octave: `# name: n\n# type: scalar\n7\n\n# name: checks\n# type: matrix\n# rows: 3\n# columns: 7\n${DENSE}`,
  "Octave sparse": `# name: H\n# type: sparse matrix\n# nnz: 12\n# rows: 3\n# columns: 7\n${ENTRIES.join(" 1\n")} 1\n`,
  "Octave logical": `# name: H\n# type: bool matrix\n# ndims: 2\n 3 7\n${BY_COLUMN}\n`,
};

/** The same two by three blocks of size 3. */
export const BASE_TEXTS = {
  qc: "3 2 3\n\n0 -1 2\n1 1 0\n",
  base: "0 -1 2\n1 1 0\n",
  "base that starts like a header": "3 -1 2\n1 1 0\n",
  dashes: "0 \u2013 2\n1 1 0\n",
  table: `Row;Column;Set\n;;0;1;2;3;4;5;6;7\n${["0;0;9;0", ";2;9;2", "1;0;9;1", ";1;9;4", ";2;9;0"].map((row) => `${row};9;9;9;9;9;99\n`).join("")}`,
};

/** Hamming's H, as NumPy, SciPy, openpyxl and XlsxWriter wrote it. */
export const BINARY_FILES = unzipSync(readFileSync(packagePath("test", "samples", "matrices.zip")));

const LISTS = HAMMING.map((row) => row.join(", "));
const NAMES = [..."1234567"].map((column) => `"V${column}"`).join();
const indexed = (label) =>
  joined(",")
    .map((row, index) => `${label(index)},${row}\n`)
    .join("");

/** Hamming's H again, in forms that need keys or hold other things too. */
export const KEYED_TEXTS = {
  "row lists": [ROWS, { format: "rows" }],
  "padded row lists": [ROWS.replaceAll("\n", " 0\n"), { format: "rows", from: 1 }],
  "row lists in Python": [`checks = [[${LISTS.join("], [")}]]`, { format: "rows" }],
  pairs: [ENTRIES.join("\n"), { format: "pairs", from: 1 }],
  "pairs under pandas' header": [
    `0,1\n${ENTRIES.join("\n").replaceAll(" ", ",")}`,
    { format: "pairs", from: 1 },
  ],
  "pairs as SciPy prints them": [
    ENTRIES.map((pair) => `  (${pair.replace(" ", ", ")})\t1\n`).join(""),
    { format: "pairs" },
  ],
  "R's write.csv": [`"",${NAMES}\n${indexed((row) => `"${row + 1}"`)}`, {}],
  "R's write.table": [`${NAMES}\n${indexed((row) => `"${row + 1}"`)}`.replaceAll(",", " "), {}],
  "pandas, saved twice": [`,Unnamed: 0,0,1,2,3,4,5,6\n${indexed((row) => `${row},${row}`)}`, {}],
  "a ROM of rows": ["// H\n@0\n6C\n5a\n39\n", { radix: 16, n: 7 }],
  "a C header": [
    `#define N 7\nconst char *s = "a[1]";\nconst int other[2][2] = {{1, 2}, {3, 4}};\n` +
      `const uint8_t checks[][N] __attribute__((aligned(4))) = {\n${BITS.join(" ").replaceAll(" ", ",\n")}};\n`,
    { variable: "checks" },
  ],
  "a MATLAB script": [`%{\nH = [1 1];\n%}\nv = [1 2 3]';\nH = [${DENSE}];\nw = sum(H(1, :));\n`, {}],
  "a Python script": [
    `"""H = [1]"""\nG = [[1, 0], [0, 1]]\nH = ((${joined(", ").join("), (")}))\nprint(H[0])\n`,
    {},
  ],
  "an Octave struct beside H": [
    "# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n# name: H\n# type: matrix\n# rows: 2\n" +
      `# columns: 2\n1 1\n0 1\n\n# name: H\n# type: matrix\n# rows: 3\n# columns: 7\n${DENSE}`,
    {},
  ],
};

/** Blocks of size 3 again, each with its keys. */
export const KEYED_BASES = {
  "0 for an empty block": ["1 0 3\n2 2 1\n", { empty: 0 }],
  "all ones for an empty block": ["00 FF 02\n01 01 00\n", { empty: 255, radix: 16 }],
  "a .coe file": [
    "memory_initialization_radix=16;\nmemory_initialization_vector=\n0,\nf,\n2,\n1,\n1,\n0;",
    { empty: 15, n: 9 },
  ],
  "a header and an index": [",0,1,2\n0,0,-1,2\n1,1,1,0\n", {}],
  "a stated header": ["0,1,2\n0,-1,2\n1,1,0\n", { header: true, index: false }],
};
