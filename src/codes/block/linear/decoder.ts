import type { Decoder, DecoderSettings } from "../../../core/code.ts";
import type { DecoderDescriptor } from "../../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import { hardInput, onePassDecoder, softInput } from "../../../core/decoding/settings.ts";
import { InputError } from "../../../input/errors.ts";
import { byteLength, getBit } from "../../../math/algebra/bits.kernel.ts";
import { popcnt } from "../../../math/fixed/intrinsics.ts";
import type { CheckedFrame } from "../../../math/matrix/frame.ts";
import {
  decodeBySearch,
  decodeByTrellis,
  type SyndromeTrellis,
  type WordSearch,
} from "./likelihood.kernel.ts";
import type { BlockLayout, ParityRows } from "./linear.kernel.ts";
import { decodeBySyndrome, type SyndromeTable } from "./syndrome.kernel.ts";

/** A code is short where it has at most this many parity bits, or at most this many message bits. */
export const MOST_CHECKS = 16;
export const MOST_SEARCHED_BITS = 20;

/** Where a block takes more steps than this by maximum likelihood, the syndrome table is the default. */
const CHEAP_STEPS = 2 ** 12;

export type LinearMethod = { readonly settings: DecoderSettings } & (
  | { readonly kind: "syndrome"; readonly state: SyndromeTable }
  | { readonly kind: "search"; readonly state: WordSearch }
  | { readonly kind: "trellis"; readonly state: SyndromeTrellis }
);

function syndromeColumns({ layout: { n, k }, rows }: ParityRows): Uint16Array {
  return Uint16Array.from({ length: n }, (_, bit) => {
    if (bit >= k) return 1 << (n - 1 - bit);
    let column = 0;
    for (let check = 0; check < n - k; check++)
      column = (column << 1) | getBit(rows, 8 * bit * byteLength(n - k) + check);
    return column;
  });
}

/** Breadth first. A lightest pattern of w bits is the only one exactly when w bits lead to its syndrome. */
function findLeaders({ n, k }: BlockLayout, columns: Uint16Array): Uint16Array {
  const leaders = new Uint16Array(2 ** (n - k));
  const weights = new Int8Array(leaders.length).fill(-1, 1);
  const ways = new Uint16Array(leaders.length);
  const queue = [0];
  for (const from of queue) {
    const weight = (weights[from] as number) + 1;
    for (let bit = 0; bit < n; bit++) {
      const to = from ^ (columns[bit] as number);
      if (weights[to] === -1) {
        weights[to] = weight;
        leaders[to] = 2 * bit;
        queue.push(to);
      }
      if (weights[to] === weight) ways[to] = (ways[to] as number) + 1;
    }
  }
  return leaders.map((leader, syndrome) => leader + Number(ways[syndrome] !== weights[syndrome]));
}

/** Whether every word has one nearest codeword. Past the reach of a table, that is only an odd repetition. */
export function hasNoTies(code: ParityRows): boolean {
  const { n, k } = code.layout;
  if (n - k > 12) return k === 1 && code.rows.reduce((ones, byte) => ones + popcnt(byte), 1) % 2 === 1;
  return findLeaders(code.layout, syndromeColumns(code)).every((leader) => leader % 2 === 0);
}

function syndromeMethod(code: ParityRows, options: DecoderOptions): LinearMethod {
  const { layout } = code;
  const checks = layout.n - layout.k;
  if (checks > MOST_CHECKS) {
    throw new InputError(
      `a syndrome table serves at most ${MOST_CHECKS} parity bits, and this code has ${checks}. Use --decoder ml.`,
    );
  }
  const columns = syndromeColumns(code);
  const state = { layout, columns, leaders: findLeaders(layout, columns), corrected: 0 };
  return { kind: "syndrome", settings: hardInput(SYNDROME.name, options), state };
}

/** Whether trying every word takes fewer steps than the syndrome trellis. */
function isSearched({ n, k }: BlockLayout): boolean {
  return n - k > MOST_CHECKS || k <= n - k + 1;
}

function likelihoodMethod(code: ParityRows, options: DecoderOptions): LinearMethod {
  const { layout } = code;
  const { n, k } = layout;
  const checks = n - k;
  const settings = softInput(MAXIMUM_LIKELIHOOD.name, options);
  const { llrMax } = settings;
  if (isSearched(layout))
    return { kind: "search", settings, state: { code, llrMax, changes: new Int8Array(n), corrected: 0 } };
  const costs = new Int32Array(2 ** checks);
  const choices = new Uint8Array(byteLength(k * costs.length));
  return {
    kind: "trellis",
    settings,
    state: { layout, columns: syndromeColumns(code), llrMax, costs, choices, corrected: 0 },
  };
}

function linearDecoder(method: LinearMethod): Decoder {
  const decoder = onePassDecoder(method.settings, (llr, message) => {
    if (method.kind === "syndrome") return decodeBySyndrome(method.state, llr, message);
    if (method.kind === "search") return decodeBySearch(method.state, llr, message);
    return decodeByTrellis(method.state, llr, message);
  });
  return { ...decoder, corrected: () => method.state.corrected };
}

/** What the decoders of a short code may ask of it. */
export interface LinearSubject {
  readonly generator: ParityRows;
  /** The decoder that it takes by default, where its size is not to decide. */
  readonly usualDecoder: LinearDescriptor | undefined;
  /** H, with the place of each message bit. */
  checkFrame(): CheckedFrame;
}

/** `method` gives the kernel's state, which the emitted code is planned from. */
export interface LinearDescriptor extends DecoderDescriptor<LinearSubject> {
  method(code: ParityRows, options: DecoderOptions): LinearMethod;
}

function described(name: string, method: LinearDescriptor["method"]): LinearDescriptor {
  return {
    name,
    options: {},
    method,
    create: ({ generator }, options) => linearDecoder(method(generator, options)),
  };
}

export const MAXIMUM_LIKELIHOOD: LinearDescriptor = described("ml", likelihoodMethod);

export const SYNDROME: LinearDescriptor = described("syndrome", syndromeMethod);

export function usualLinearDecoder(layout: BlockLayout): LinearDescriptor {
  const { n, k } = layout;
  const checks = n - k;
  const cheap = (isSearched(layout) ? 2 ** k * checks : 2 ** checks * k) <= CHEAP_STEPS;
  return cheap || checks > MOST_CHECKS ? MAXIMUM_LIKELIHOOD : SYNDROME;
}
