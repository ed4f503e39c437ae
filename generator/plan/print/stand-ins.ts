/** The head of a function that other files can call. */
const DEFINITION = /^(?:\w+_VECTOR_CODE )?(void|int|size_t|u?int\d+_t) (\w+)\(([^)]*)\)\n\{/gm;

function standIn(type: string, name: string, list: string): string {
  const parameters =
    list === "void" ? [] : list.split(",").map((text) => /(\w+)(\[.*\])?$/.exec(text.trim())?.[1]);
  const batch = name.endsWith("_decode_batch");
  const unused = parameters.filter((one) => !(batch && (one === "frames" || one === "status")));
  const fails = type === "int" && /_decode(_hard)?$/.test(name);
  const lines = [
    ...unused.map((one) => `(void)${one};`),
    ...(batch ? ["for (size_t frame = 0u; frame < frames; frame++) {", "    status[frame] = -1;", "}"] : []),
    ...(type === "void" ? [] : [`return ${fails ? "-1" : "0"};`]),
  ];
  return [`${type} ${name}(${list})`, "{", ...lines.map((line) => `    ${line}`), "}"].join("\n");
}

/**
 * The functions of a file of vector code, for processors that it was not written for. A program that asks
 * NAME_cpu_supported() first must still link there. That function returns 0, and decoders fail.
 */
export function standIns(source: string): string {
  return Array.from(source.matchAll(DEFINITION), ([, type = "", name = "", list = ""]) =>
    standIn(type, name, list),
  ).join("\n\n");
}
