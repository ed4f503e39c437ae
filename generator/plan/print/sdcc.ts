/** Version 4.2 miscompiles inlined functions, and crashes on a loop that runs once and tests with `<`. */
export function suitSdcc(source: string): string {
  return source
    .replace(/^static inline /gm, "static ")
    .replace(/(for \(\w+ (\w+) = 0u; \2) < 1u;/g, "$1 != 1u;");
}
