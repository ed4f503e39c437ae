/** What compiled source may start with. Where glue stands above it, these are moved to the top of the file. */
export const OPENINGS = {
  booleans: "#include <stdbool.h>\n\n",
  nullAddresses: `/* These versions may walk one array from address 0, and then drop the function as undefined. */
#if defined(__GNUC__) && !defined(__clang__) && (__GNUC__ >= 11) && (__GNUC__ <= 13)
#pragma GCC optimize("no-delete-null-pointer-checks")
#endif

`,
} as const;

export function splitOpenings(source: string): { opening: string; rest: string } {
  const found = Object.values(OPENINGS).filter((text) => source.includes(text));
  return {
    opening: found.join(""),
    rest: found.reduce((rest, text) => rest.replaceAll(text, ""), source).trim(),
  };
}
