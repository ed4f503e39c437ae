# Wenet v2. Its two tables are not ours to ship.
version: 1
payload: 256
stages:
  - crc: { bits: 16, order: little }
  - code: H_2064_516_sparse.alist
  - pad: 4
  - scrambler: { file: scrambler.hex }
  - sync: abcdef01
