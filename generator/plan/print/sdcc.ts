/** Version 4.2 miscompiles inlined functions. */
export function suitSdcc(source: string): string {
  return source.replace(/^static inline /gm, "static ");
}
