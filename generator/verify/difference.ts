import type { ProbeCase } from "../../targets/probe.ts";

/** The first place where an output departs from the model's. */
export interface Difference {
  readonly field: string;
  /** Within the field: a bit for packed bits, else the index of a value. */
  readonly bit: number;
  readonly expected: number;
  readonly actual: number;
  readonly text: string;
}

function signedAt(bytes: Uint8Array, offset: number, width: number): number {
  const spare = 32 - 8 * width;
  return (
    (bytes.subarray(offset, offset + width).reduceRight((value, byte) => (value << 8) | byte, 0) << spare) >>
    spare
  );
}

export function firstDifference(
  { expected, fields }: Pick<ProbeCase, "expected" | "fields">,
  output: Uint8Array,
): Difference | undefined {
  const at = expected.findIndex((byte, index) => index < output.length && byte !== output[index]);
  let start = 0;
  for (const { name: field, bytes, valueBits } of at < 0 ? [] : fields) {
    if (at >= start + bytes) {
      start += bytes;
      continue;
    }
    const width = Math.ceil(valueBits / 8);
    const index = Math.floor((at - start) / width);
    if (start + (index + 1) * width > output.length) break;
    const [wanted, got] = [expected, output].map((side) => signedAt(side, start + index * width, width)) as [
      number,
      number,
    ];
    if (valueBits > 1) {
      const place = bytes > width ? `${field} at bit ${index}` : field;
      return {
        field,
        bit: index,
        expected: wanted,
        actual: got,
        text: `${place} is ${got}, and the model has ${wanted}`,
      };
    }
    const within = Math.clz32((wanted ^ got) << 24);
    const [bit, actual] = [8 * index + within, (got >> (7 - within)) & 1];
    return {
      field,
      bit,
      expected: 1 - actual,
      actual,
      text: `bit ${bit} of the ${field} is ${actual}, and the model has ${1 - actual}`,
    };
  }
  if (at < 0 && output.length === expected.length) return undefined;
  return {
    field: "output",
    bit: 8 * (at < 0 ? Math.min(output.length, expected.length) : at),
    expected: expected.length,
    actual: output.length,
    text: `the output has ${output.length} bytes${at < 0 ? "" : `, of which byte ${at} differs`}, and the model has ${expected.length}`,
  };
}
