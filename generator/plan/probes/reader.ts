import { NUMBER_BYTES } from "./bytes.ts";

/** Reads a case's input in JavaScript. */
export class CaseReader {
  private readonly input: Uint8Array;
  private at = 0;

  constructor(input: Uint8Array) {
    this.input = input;
  }

  get done(): boolean {
    return this.at >= this.input.length;
  }

  bytes(count: number): Uint8Array {
    this.at += count;
    return this.input.slice(this.at - count, this.at);
  }

  byte(): number {
    return this.bytes(1)[0] as number;
  }

  number(): number {
    return this.bytes(NUMBER_BYTES).reduceRight((number, byte) => 256 * number + byte, 0);
  }
}
