import { LdpcCode } from "../../../../src/codes/ldpc/code.ts";
import { getBit } from "../../../../src/math/algebra/bits.kernel.ts";
import { packBits } from "../../../../src/math/algebra/bits.ts";
import { ParityCheckMatrix } from "../../../../src/math/matrix/matrix.ts";

export function codeOfRows(n, rows) {
  return new LdpcCode("test", { matrix: ParityCheckMatrix.fromRows(n, rows) });
}

export function encode(code, message) {
  const codeword = new Uint8Array(Math.ceil(code.sentBits / 8));
  code.createEncoder().encode(message, codeword);
  return Array.from({ length: code.sentBits }, (_, index) => getBit(codeword, index));
}

export function everyCodeword(code) {
  const { messageBits } = code;
  return Array.from({ length: 2 ** messageBits }, (_, value) =>
    encode(code, packBits(Array.from({ length: messageBits }, (_, bit) => (value >> bit) & 1))),
  );
}

export function decode(code, options, llr) {
  const message = new Uint8Array(Math.ceil(code.messageBits / 8));
  return { status: code.createDecoder(options).decode(Int8Array.from(llr), message), message };
}

export function posteriorsAfter(code, options, llr, iterations) {
  const { steps } = code.createDecoder(options);
  steps.begin(Int8Array.from(llr));
  for (let done = 0; done < iterations; done++) steps.step();
  return [...steps.posteriors];
}
