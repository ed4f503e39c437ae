import type { FrameSize } from "../../channels/channel.ts";
import { FieldCode } from "../../codes/gf/code.ts";
import { LdpcCode } from "../../codes/ldpc/code.ts";
import { type Outline, outlineOf } from "../../codes/ldpc/decoder/defaults.ts";
import { decoderGraph } from "../../codes/ldpc/decoder/graph.ts";
import { IntersectedCode } from "../../codes/trellis/intersected/code.ts";
import type { Code } from "../../core/code.ts";
import type { Resolver } from "../../core/family.ts";
import { Recipe } from "../../core/recipe.ts";
import { InputError } from "../../input/errors.ts";
import { GaloisField } from "../../math/algebra/field.ts";
import type { ParityCheckMatrix } from "../../math/matrix/matrix.ts";
import { lengthCounts } from "../../math/matrix/matrix.ts";
import { upTo } from "../../math/numeric/arrays.ts";
import { type Alphabet, BINARY, type Framing, framingOf, randomFraming } from "../sample-channel.ts";
import { bcjrTransfer, type Transfer } from "../transfer.ts";
import { type Ensemble, ensembleOfDegrees, outlineOfEnsemble } from "./ensemble.ts";
import { ensembleOfCode } from "./of-code.ts";
import { readEnsemble } from "./read.ts";

/** The frames that a channel is given, for an ensemble that has no length. */
const FRAME_SYMBOLS = 10_000;

/** An ensemble, with what a channel and a decoder need to know of its codes. */
export interface Subject {
  readonly ensemble: Ensemble;
  readonly size: FrameSize;
  readonly outline: Outline;
  readonly framing: Framing;
  /** Where the symbols are not bits. */
  readonly alphabet?: Alphabet | undefined;
  /** Of the convolutional code that the checks are intersected with. */
  readonly inner?: Transfer | undefined;
}

export function subjectOfEnsemble(ensemble: Ensemble, alphabet?: Alphabet): Subject {
  const { bits, patterns } = alphabet ?? BINARY;
  const sentBits = FRAME_SYMBOLS * bits;
  const messageBits = ensemble.rate * FRAME_SYMBOLS * Math.log2(patterns.length);
  const density = bits === 1 ? Array.from(patterns).filter((bit) => bit === 1).length / patterns.length : 0.5;
  const size = { messageBits, sentBits, symbolBits: bits, density };
  return { ensemble, size, alphabet, framing: randomFraming(sentBits), outline: outlineOfEnsemble(ensemble) };
}

/** `q` as in a `gf-ldpc` code, and with `ones` as in a `sparse-ldpc` one. */
function readAlphabet(recipe: Recipe): Alphabet | undefined {
  const { order, bits } = new GaloisField(recipe.integer("q", { min: 2, max: 256 }, 2));
  if (order === 2) return undefined;
  if (!recipe.has("ones")) return { bits, patterns: upTo(order) };
  const ones = recipe.integer("ones", { min: 1, max: order - 1 });
  return { bits: 1, patterns: upTo(order).map((value) => Number(value < ones)) };
}

/** From keys such as `j=3,k=6`. */
export function readSubject(keys: string, resolver: Resolver): Subject {
  const recipe = new Recipe(`ensemble:${keys}`);
  const alphabet = readAlphabet(recipe);
  const { bits, patterns } = alphabet ?? BINARY;
  const ensemble = readEnsemble(recipe, resolver, Math.log2(patterns.length) / bits);
  recipe.finish();
  return subjectOfEnsemble(ensemble, alphabet);
}

/** By degrees alone, columns in no check included. */
function degreesOfMatrix({ rowStart, columns }: ParityCheckMatrix): Ensemble {
  return ensembleOfDegrees([...lengthCounts(columns.start)], [...lengthCounts(rowStart)]);
}

/** Undefined for a code with no sparse checks. */
export function subjectOfCode(
  code: Code,
  asProtograph: boolean = false,
  seed: number = 1,
): Subject | undefined {
  if (code instanceof LdpcCode) {
    const ensemble = ensembleOfCode(code.layout, asProtograph);
    return {
      ensemble,
      size: code,
      framing: randomFraming(code.sentBits),
      outline: outlineOf(decoderGraph(code.layout)),
    };
  }
  const marked = code.packing !== undefined && "inside" in code.packing ? code.packing.inside : undefined;
  if (marked instanceof LdpcCode) {
    const outer = subjectOfCode(marked, asProtograph);
    return outer && { ...outer, size: code, framing: framingOf(code) };
  }
  if (code instanceof FieldCode) {
    if (code.mapping === "watermark")
      throw new InputError("evolution cannot follow the resynchroniser of a watermark code. Use simulate.");
    return { ...subjectOfEnsemble(degreesOfMatrix(code.h.matrix), code.map), size: code };
  }
  if (code instanceof IntersectedCode) {
    const subject = subjectOfEnsemble(degreesOfMatrix(code.matrix));
    return {
      ...subject,
      size: code,
      framing: randomFraming(code.sentBits),
      inner: bcjrTransfer(code.inner, seed),
    };
  }
  return undefined;
}
