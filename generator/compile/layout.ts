import { snakeCase } from "../plan/print/names.ts";
import { narrowestType, type TableType } from "../plan/table.ts";
import { effectsOfRoutine, pointerTargets } from "./effects.ts";
import { type ArrayName, ELEMENT_RANGES, isArray, type Label, type Storage } from "./ir.ts";
import type { Module } from "./optimise.ts";
import { join, type Range } from "./range.ts";

/** Hands out names, each once. */
export class Namer {
  readonly #taken: Set<string>;
  readonly #names = new Map<object, string>();

  constructor(reserved: Iterable<string> = []) {
    this.#taken = new Set(reserved);
  }

  /** In snake case: the plain name, or else with what it belongs to, or else with a number. */
  name(key: object, { name, owner = "" }: Label, ownerLast: boolean = false): string {
    let found = this.#names.get(key);
    if (found === undefined) {
      const plain = /[a-z]/.test(name) ? snakeCase(name) : name.toLowerCase();
      const owners = owner.split(" ").filter(Boolean).map(snakeCase).toReversed();
      found = [plain, ...owners.map((word) => (ownerLast ? `${plain}_${word}` : `${word}_${plain}`))].find(
        (item) => !this.#taken.has(item),
      );
      for (let number = 2; found === undefined; number++)
        if (!this.#taken.has(`${plain}${number}`)) found = `${plain}${number}`;
      this.#taken.add(found);
      this.#names.set(key, found);
    }
    return found;
  }
}

/** Whether a value is, by its name, a pattern of bits and not a quantity. */
export function isPattern({ name, owner = "" }: Label): boolean {
  return (
    /poly|taps|mask|sync|seed|pattern|random|reserved|solution|^(words?|rows|known|sequence)$/i.test(name) ||
    /^crc (start|end|flip|xor)/i.test(`${owner} ${name}`)
  );
}

export function tablesIn({ entries }: Module): Storage[] {
  const read = entries.flatMap((entry) => [...effectsOfRoutine(entry).reads]);
  return [...new Set(read)].filter(
    (item): item is Storage => isArray(item) && item.kind === "storage" && item.place === "table",
  );
}

export function typeOfRange([low, high]: Range): TableType {
  return narrowestType(high, low);
}

/** The narrowest type for each array. Those that one pointer may point to have the same. */
export function elementTypes({ entries, routines }: Module): (array: ArrayName) => TableType {
  const targetsOf = pointerTargets(entries);
  const groups = new Map<Storage, readonly Storage[]>();
  for (const item of routines.flatMap(({ parameters }) => parameters)) {
    const group = isArray(item)
      ? [...new Set(targetsOf(item).flatMap((array) => groups.get(array) ?? [array]))]
      : [];
    for (const array of group) groups.set(array, group);
  }
  return (array) => {
    const [first] = targetsOf(array) as [Storage];
    const ranges = (groups.get(first) ?? [first]).map(({ shared, type, range }) =>
      shared ? ELEMENT_RANGES[type] : range,
    );
    return typeOfRange(ranges.reduce(join));
  };
}
