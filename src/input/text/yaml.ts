import { isAlias, LineCounter, type Node, parseDocument } from "yaml";
import { InputError } from "../errors.ts";

export interface YamlFile {
  readonly root: unknown;
  /** The file and line of a node. */
  placeOf(node: unknown): string;
  /** What an alias stands for, or else the node. */
  resolve(node: unknown): unknown;
}

/** Values stay text, so that a sync word such as 1e55 is not taken for a number. Keys may repeat. */
export function parseYaml(path: string, text: string): YamlFile {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, {
    schema: "failsafe",
    lineCounter,
    prettyErrors: false,
    uniqueKeys: false,
  });
  const placeAt = (offset: number = 0): string => `${path}:${lineCounter.linePos(offset).line}`;
  const [fault] = document.errors;
  if (fault !== undefined)
    throw new InputError(`${placeAt(fault.pos[0])}: this is not valid YAML: ${fault.message}.`);
  return {
    root: document.contents,
    placeOf: (node) => placeAt((node as Node | null)?.range?.[0]),
    resolve: (node) => (isAlias(node) ? node.resolve(document) : node),
  };
}
