export const LP_DECODERS = ["lp", "lp-full", "ml"] as const;

export type LpName = (typeof LP_DECODERS)[number];

export function isLpName(name: string | undefined): name is LpName {
  return LP_DECODERS.some((known) => known === name);
}
