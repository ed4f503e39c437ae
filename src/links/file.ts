// A user's own link: a YAML file that lists its stages.
import { isMap, isScalar, isSeq } from "yaml";
import type { Code } from "../core/code.ts";
import type { Resolver } from "../core/family.ts";
import { Recipe } from "../core/recipe.ts";
import { InputError, suggestion } from "../input/errors.ts";
import type { JsonObject } from "../input/json.ts";
import { parseNumber } from "../input/numbers.ts";
import { decodeText } from "../input/text/text.ts";
import { parseYaml, type YamlFile } from "../input/text/yaml.ts";
import { STAGE_MAKERS } from "../stages/registry.ts";
import { bytesFrom, type Form, linkOf } from "./link.ts";

const VERSION = 1;
const PAYLOAD_BYTES = { min: 1, max: 65_535, integer: true } as const;

const KEYS: Readonly<Record<string, string>> = {
  version: "The version of this format.",
  payload: "Its bytes: a number, a range such as 1-223, or a list.",
  "payload-bits": "In place of payload, for frames of one length that are not whole bytes.",
  stages: "In the sender's order. Each is a name, alone or with its keys.",
};

class LinkReader {
  private readonly yaml: YamlFile;

  constructor(yaml: YamlFile) {
    this.yaml = yaml;
  }

  form(): Form {
    const { yaml } = this;
    const top = this.entries(yaml.root, "the link");
    const version = top.get("version");
    if (version !== undefined && this.text(version, "version") !== String(VERSION))
      throw this.error(
        version,
        `version: this release reads version ${VERSION}. Upgrade parityforge, or correct the number.`,
      );
    const stages = yaml.resolve(top.get("stages"));
    const unknown = [...top.keys()].find((key) => !Object.hasOwn(KEYS, key));
    if (unknown !== undefined) {
      const names = Object.keys(KEYS);
      const hint =
        stages === undefined && top.has("code") ? " This looks like a file for the command `link`." : "";
      throw this.error(
        top.get(unknown),
        `unknown key ${unknown}. A link has ${names.join(", ")}.${suggestion(unknown, names)}${hint}`,
      );
    }
    if (!isSeq(stages) || stages.items.length === 0)
      throw this.error(
        stages ?? yaml.root,
        "stages: expected a list, with a line such as `- crc` for each stage.",
      );
    return { payloads: this.payloads(top), stages: stages.items.map((item) => this.stage(item)) };
  }

  private error(node: unknown, cause: string): InputError {
    return new InputError(`${this.yaml.placeOf(node)}: ${cause}`);
  }

  private entries(node: unknown, what: string): Map<string, unknown> {
    const map = this.yaml.resolve(node);
    if (!isMap(map)) throw this.error(node, `${what}: expected keys and values.`);
    const entries = new Map<string, unknown>();
    for (const { key, value } of map.items) {
      if (entries.has(String(key))) throw this.error(key, `${what}: the key ${key} is given twice.`);
      if (value === null)
        throw this.error(
          key,
          `${what}: ${key} has no value. Between braces, put quotes around a value that holds commas.`,
        );
      entries.set(String(key), value);
    }
    return entries;
  }

  private text(node: unknown, what: string): string {
    const value = this.yaml.resolve(node);
    if (isScalar(value) && value.value !== "") return String(value.value).trim();
    throw this.error(node, `${what}: expected one value.`);
  }

  /** As a recipe spells it. */
  private value(node: unknown, what: string): string {
    const value = this.yaml.resolve(node);
    if (isSeq(value)) return value.items.map((item) => this.text(item, what)).join("+");
    if (isMap(value))
      return [...this.entries(value, what)].map(([key, item]) => `${key}=${this.text(item, what)}`).join("+");
    const text = this.text(node, what);
    return /^(yes|no|true|false)$/i.test(text) ? text.toLowerCase() : text;
  }

  private payloads(top: ReadonlyMap<string, unknown>): number[] {
    const [bytes, bits] = [top.get("payload"), top.get("payload-bits")];
    if ((bytes === undefined) === (bits === undefined))
      throw this.error(
        bits ?? this.yaml.root,
        "give the payload's length once, as in `payload: 32` or `payload: 1-223`.",
      );
    const place = `${this.yaml.placeOf(bytes ?? bits)}: payload`;
    if (bits !== undefined)
      return [
        parseNumber(`${place}-bits`, this.text(bits, "payload-bits"), {
          ...PAYLOAD_BYTES,
          max: 8 * PAYLOAD_BYTES.max,
        }),
      ];
    const lengths = this.value(bytes, "payload")
      .split(/[+,]/)
      .flatMap((item) => {
        const ends = item.split(/-|\.\.|\bto\b/).map((end) => parseNumber(place, end.trim(), PAYLOAD_BYTES));
        const [least, most = least] = ends as [number, number?];
        if (ends.length > 2 || most < least)
          throw new InputError(`${place}: expected a rising range such as 1-223, not ${item}.`);
        return bytesFrom(least, most);
      });
    return [...new Set(lengths)].sort((a, b) => a - b);
  }

  private stage(node: unknown): Recipe {
    const item = this.yaml.resolve(node);
    const entries = isScalar(item)
      ? new Map([[this.text(item, "a stage"), undefined]])
      : this.entries(node, "a stage");
    const [[name, given] = ["", undefined], other] = entries;
    if (other !== undefined)
      throw this.error(
        other[1],
        `${name}: ${other[0]} stands beside the stage's name. Indent it further to make it a key, or put "- " before it to make it a stage.`,
      );
    const keys = this.yaml.resolve(given);
    const values = new Map<string, string>();
    if (isMap(keys)) {
      for (const [key, value] of this.entries(keys, name))
        values.set(key, this.value(value, `${name}: ${key}`));
    } else if (keys !== undefined && !(isScalar(keys) && keys.value === "")) {
      const [first = "value"] = Object.keys(STAGE_MAKERS.find((maker) => maker.name === name)?.keys ?? {});
      values.set(first, this.value(keys, name));
    }
    return new Recipe(`${this.yaml.placeOf(node)}: ${name}`, { name, values });
  }
}

/** Undefined where the recipe names no YAML file. */
export function readLinkFile(recipe: Recipe, resolver: Resolver): Code | undefined {
  const path = recipe.name;
  const bytes = /\.ya?ml$/i.test(path) ? resolver.file(path) : undefined;
  if (bytes === undefined) return undefined;
  recipe.finish();
  const form = new LinkReader(parseYaml(path, decodeText(bytes))).form();
  return linkOf(recipe.text, [form], resolver.beside(path));
}

/** The JSON Schema of a link file, for editors. */
export function linkSchema(): JsonObject {
  const value = { type: ["string", "number", "boolean", "array"] };
  const described = (keys: Readonly<Record<string, string>>): JsonObject =>
    Object.fromEntries(Object.entries(keys).map(([key, description]) => [key, { description }]));
  const stages = STAGE_MAKERS.map(({ name, help, keys }) => {
    const withKeys = { type: "object", properties: described(keys), additionalProperties: false };
    return [
      name,
      {
        description: help,
        anyOf: [withKeys, { type: "null" }, ...(Object.keys(keys).length > 0 ? [value] : [])],
      },
    ];
  });
  const stage = {
    type: "object",
    properties: Object.fromEntries(stages),
    additionalProperties: false,
    minProperties: 1,
    maxProperties: 1,
  };
  const kinds: Readonly<Record<string, JsonObject>> = {
    version: { const: VERSION },
    payload: { type: ["integer", "string", "array"] },
    "payload-bits": { type: "integer", minimum: 1 },
    stages: {
      type: "array",
      minItems: 1,
      items: { anyOf: [{ enum: STAGE_MAKERS.map(({ name }) => name) }, stage] },
    },
  };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A parityforge link",
    type: "object",
    properties: Object.fromEntries(
      Object.entries(KEYS).map(([key, description]) => [key, { description, ...kinds[key] }]),
    ),
    required: ["stages"],
    oneOf: [{ required: ["payload"] }, { required: ["payload-bits"] }],
    additionalProperties: false,
  };
}
