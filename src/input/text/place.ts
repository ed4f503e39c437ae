import { InputError } from "../errors.ts";

export interface Named {
  readonly name: string;
}

/** `line` counts from 1, and is undefined in a binary file. */
export function placeIn({ name }: Named, line?: number): string {
  return line === undefined ? name : `${name}:${line}`;
}

export function fault(source: Named, line: number | undefined, cause: string): InputError {
  return new InputError(`${placeIn(source, line)}: ${cause}`);
}
