import { isMap, isScalar } from "yaml";
import { InputError, oneOf, suggestion } from "../../src/input/errors.ts";
import { parseYaml } from "../../src/input/text/yaml.ts";

export interface Setting {
  readonly text: string;
  /** The file and line, or the flag, that gave it. */
  readonly place: string;
}

/** A link's settings, by dotted keys such as `device.flash`. Every error names the place and the key. */
export class Settings {
  private readonly source: string;
  private readonly values: ReadonlyMap<string, Setting>;

  constructor(source: string, values: ReadonlyMap<string, Setting>, keys: readonly string[]) {
    this.source = source;
    this.values = values;
    const unknown = [...values.keys()].find((key) => !keys.includes(key));
    if (unknown === undefined) return;
    const section = unknown.slice(0, unknown.lastIndexOf(".") + 1);
    const siblings = keys
      .filter((key) => key.startsWith(section))
      .map((key) => key.slice(section.length).split(".")[0] ?? "");
    const names = [...new Set(siblings)];
    const hint =
      suggestion(unknown.slice(section.length), names) ||
      ` The keys are ${(names.length > 0 ? names : keys.filter((key) => !key.includes("."))).join(", ")}.`;
    throw this.error(unknown, `unknown key.${hint}`);
  }

  /** An error about a key. Where that is absent, it is placed at the first key of its section. */
  error(key: string, cause: string): InputError {
    const near = this.values.get(key) ?? [...this.values].find(([other]) => other.startsWith(`${key}.`))?.[1];
    return new InputError(`${near?.place ?? this.source}: ${key}: ${cause}`);
  }

  /** Runs `work`, and blames `key` for any bad input. */
  blame<T>(key: string, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof InputError ? this.error(key, error.message) : error;
    }
  }

  optional<T>(key: string, parse: (text: string) => T): T | undefined {
    const text = this.values.get(key)?.text;
    return text === undefined ? undefined : this.blame(key, () => parse(text));
  }

  required<T>(key: string, parse: (text: string) => T, advice: string): T {
    const value = this.optional(key, parse);
    if (value === undefined) throw this.error(key, `missing. ${advice}`);
    return value;
  }
}

export function readYaml(path: string, text: string): Map<string, Setting> {
  const yaml = parseYaml(path, text);
  const settings = new Map<string, Setting>();
  const seen = new Set<string>();
  const visit = (node: unknown, key: string, place: string): void => {
    if (seen.has(key)) throw new InputError(`${place}: ${key}: this key is given twice.`);
    seen.add(key);
    if (key === "stages")
      throw new InputError(
        `${place}: this file lists a link's stages, so it is a CODE. Give it as --code ${path}.`,
      );
    const value = yaml.resolve(node);
    if (isMap(value) && !key.includes(".")) {
      for (const item of value.items) {
        visit(item.value, `${key}${key === "" ? "" : "."}${item.key}`, yaml.placeOf(item.key));
      }
    } else if (key === "") {
      throw new InputError(`${place}: expected keys and values, such as "code: ccsds-tc512".`);
    } else if (isScalar(value) && value.value !== "") {
      settings.set(key, { text: String(value.value), place });
    } else {
      throw new InputError(`${place}: ${key}: expected one value after the colon.`);
    }
  };
  visit(yaml.root, "", `${path}:1`);
  return settings;
}

export function parseSwitch(text: string): boolean {
  return /^(true|yes|on)$/.test(
    oneOf("value", text.toLowerCase(), ["true", "false", "yes", "no", "on", "off"]),
  );
}
