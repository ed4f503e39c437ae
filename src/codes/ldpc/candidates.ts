import type { Ladder, Room } from "../../core/family.ts";
import { MOST_TINY_ROWS } from "./constructions/tiny.ts";
import { STANDARDS } from "./standards/catalogue.ts";

/** A catalogue code may lose this share of its message bits, or of its parity bits, and still be worth trying. */
const MOST_SHORTENED = 0.5;
const MOST_PUNCTURED = 0.25;
/** It may also offer this share fewer parity bits than the rate allows. */
const MOST_UNUSED = 0.15;
const EACH_STANDARD = 2;
const PARITY_SHARES = [1, 0.5];

/** Rates that the two 5G base graphs serve well. */
const NR_RATES = { "nr-bg1": [0.3, 0.92], "nr-bg2": [0.15, 0.7] } as const;

function withKeys(recipe: string, keys: Readonly<Record<string, number>>): string {
  const given = Object.entries(keys).flatMap(([key, value]) => (value > 0 ? [`${key}=${value}`] : []));
  return given.length === 0 ? recipe : `${recipe}${recipe.includes(":") ? "," : ":"}${given.join(",")}`;
}

/** From each standard, the codes that need the least shortening and puncturing. */
function trimmedStandards(k: number, m: number): string[] {
  const fits = STANDARDS.flatMap(({ listing: { code, summary, messageBits = 0, sentBits = 0 } }) => {
    const parityBits = sentBits - messageBits;
    const [shorten, puncture] = [messageBits - k, parityBits - m];
    const near = shorten <= MOST_SHORTENED * messageBits && puncture <= MOST_PUNCTURED * parityBits;
    if (shorten < 0 || !near || -puncture > MOST_UNUSED * m || /^nr-|-c2(-full)?$/.test(code)) return [];
    const waste = shorten / messageBits + (2 * Math.abs(puncture)) / parityBits;
    return [{ summary, waste, code: withKeys(code, { shorten, puncture }) }];
  }).sort((a, b) => a.waste - b.waste);
  return fits
    .filter((fit) => fits.filter(({ summary }) => summary === fit.summary).indexOf(fit) < EACH_STANDARD)
    .map(({ code }) => code);
}

function rateMatched(k: number, m: number): string[] {
  return Object.entries(NR_RATES).flatMap(([graph, [lowest, highest]]) => {
    const listing = STANDARDS.map((maker) => maker.listing).find(
      ({ code, messageBits = 0 }) => code.startsWith(graph) && messageBits >= k,
    );
    const filler = (listing?.messageBits ?? 0) - k;
    if (listing === undefined || filler > k || k / (k + m) < lowest || k / (k + m) > highest) return [];
    return [withKeys(listing.code, { filler, e: k + m })];
  });
}

/** Degrees for the message columns beside a staircase, each with the pairs of rows that a mean column takes. */
const PROFILES = [
  { keys: "j=3", heaviest: 3, pairs: 3 },
  { keys: "j=4", heaviest: 4, pairs: 6 },
  { keys: "columns=3:0.7+8:0.3", heaviest: 8, pairs: 10.5 },
];

function constructed(k: number, m: number): string[] {
  // 4-cycles are easily removed while under a third of the pairs of rows are taken.
  const roomy = PROFILES.filter(
    ({ heaviest, pairs }) => 3 * (k * pairs + m) < (m * m) / 2 && m > 8 * heaviest,
  );
  if (roomy.length === 0) return [`staircase:k=${k},m=${m},j=${Math.min(3, m)},girth=4`];
  return roomy.flatMap(({ keys, heaviest }) => {
    // The largest power of two that leaves enough rows of blocks.
    const z = 2 ** (31 - Math.clz32(m / (2 * heaviest)));
    const [blockK, blockM] = [k, m].map((bits) => z * Math.ceil(bits / z)) as [number, number];
    const lifted = withKeys(`qc-staircase:k=${blockK},m=${blockM},z=${z},${keys}`, {
      shorten: blockK - k,
      puncture: blockM - m,
    });
    return [`staircase:k=${k},m=${m},${keys}`, ...(z >= 8 && k >= 2 * z ? [lifted] : [])];
  });
}

/** The smallest encoder, with as many parity bits as its blocks allow. */
function tiny(k: number, m: number): string[] {
  const rows = k % 8 === 0 ? Math.floor((8 * m) / k) : 0;
  if (rows === 0 || rows > MOST_TINY_ROWS) return [];
  const recipe = `tiny-ra:k=${k},m=${(rows * k) / 8}`;
  // 4-cycles can be avoided while few of the pairs of rows are taken.
  const roomy = [4, 3].filter((j) => 8 * j * (j - 1) + 2 * rows < 0.3 * rows * rows * (k / 8));
  return roomy.length > 0 ? roomy.map((j) => `${recipe},j=${j}`) : k >= 32 ? [`${recipe},j=3,girth=4`] : [];
}

/** Catalogue codes cut to size, then constructions. Each is followed by its like with less parity, for less RAM. */
export function ldpcCandidates({ messageBits, sentBits }: Room): Ladder[] {
  const counts = PARITY_SHARES.map((share) => Math.floor(share * (sentBits - messageBits))).filter(
    (count) => count >= 1,
  );
  return [trimmedStandards, rateMatched, constructed, tiny].flatMap((find) => {
    const rungs = counts.map((parityBits) => find(messageBits, parityBits));
    const [first = []] = rungs;
    return first.map((_, kind) => [...new Set(rungs.flatMap((codes) => codes[kind] ?? []))]);
  });
}
