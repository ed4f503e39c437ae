// Link files as users might write them, which between them put every stage in several places.
const link = (payload, ...stages) =>
  `version: 1\npayload: ${payload}\nstages:\n${stages.map((stage) => `  - ${stage}\n`).join("")}`;

export const OWN_LINKS = {
  "blocks.yaml": link(
    "1-48",
    "crc",
    "code: { code: ccsds-tc128, fill: zeros }",
    "scrambler",
    "length",
    "sync: 1acffc1d",
    "preamble: 4",
  ),
  "shortened.yaml": link(
    "[3, 7, 20]",
    "crc: { bits: 32, reflect: yes, xor: 0xffffffff }",
    'code: { code: "bch:n=127,k=99", fill: shorten-end }',
    "pad: { multiple: 8 }",
    "interleaver: { columns: 4, symbol: 2 }",
    "length: { protect: none, bits: 12, flags: 0xa000, order: little }",
    "sync: { bits: 1111100110101000001100101 }",
  ),
  "inside.yaml": link(
    "4-30",
    "length",
    "crc: 8",
    "scrambler: pn9",
    'convolutional: "conv-k7:rate=3/4"',
    "sync: 2dd42dd4",
    "nrzm: { restart: yes }",
  ),
  "padded.yaml": link(
    "1-12",
    "length: { protect: none }",
    "pad: { to: 112 }",
    "crc",
    "code: ccsds-tc256",
    "marker",
    "sync: 034776c7272895b0",
  ),
  "flags.yaml": link("2-40", "crc: { bits: 32, reflect: yes }", "hdlc: 2", "nrzi"),
};
