import type { ProbeField } from "../../../targets/probe.ts";

export function joinBytes(...pieces: readonly ArrayLike<number>[]): Uint8Array {
  return joinAll(pieces);
}

/** For more pieces than a call takes. */
export function joinAll(pieces: readonly ArrayLike<number>[]): Uint8Array {
  const joined = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    joined.set(piece, offset);
    offset += piece.length;
  }
  return joined;
}

/** Little-endian. */
export function int16Bytes(values: ArrayLike<number>): Uint8Array {
  return new Uint8Array(2 * values.length).map(
    (_, index) => (values[index >> 1] as number) >> (8 * (index & 1)),
  );
}

export const NUMBER_BYTES = 4;

/** Lowest byte first, as probe_get_number() and CaseReader read them. */
export function numberBytes(...numbers: readonly number[]): Uint8Array {
  return new Uint8Array(NUMBER_BYTES * numbers.length).map(
    (_, at) => (numbers[at >> 2] as number) >>> (8 * (at & 3)),
  );
}

export function signedView(bytes: Uint8Array): Int8Array {
  return new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function bitsField(name: string, bytes: number): ProbeField {
  return { name, bytes, valueBits: 1 };
}

export function int16Field(name: string, count: number = 1): ProbeField {
  return { name, bytes: 2 * count, valueBits: 16 };
}
