import { type Code, codeId, type Decoder, type Encoder, type OuterCheck } from "../../core/code.ts";
import type { DecoderKind } from "../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../core/decoding/options.ts";
import { gainsByOsd } from "../../decoders/osd/decoder.ts";
import { InputError } from "../../input/errors.ts";
import type { JsonObject } from "../../input/json.ts";
import type { CodeDefinition } from "../../math/matrix/definition.ts";
import { describeGraph, NOT_COMPUTED } from "../../math/matrix/describe.ts";
import { FILL, type LdpcLayout } from "../../math/matrix/layout.ts";
import { findQuasiCyclic, type QuasiCyclic } from "../../math/matrix/quasi-cyclic.ts";
import { intRange } from "../../math/numeric/arrays.ts";
import { OSD, pickLdpcDecoder } from "./decoder/registry.ts";
import { createLdpcEncoder, createPlainEncoder } from "./encoder/create.ts";
import { EliminationLimitError } from "./encoder/eliminate.ts";
import { findMessagePositions } from "./encoder/positions.ts";
import { type FrameKeys, trimFrame, WHOLE_FRAME } from "./frame.ts";

/** A binary code given by H. Whatever takes elimination is worked out on first use. */
export class LdpcCode implements Code {
  readonly name: string;
  readonly family: string = "ldpc";
  readonly definition: CodeDefinition;
  /** Where that is not min-sum. */
  readonly usualDecoder: DecoderKind | undefined = undefined;
  private readonly keys: FrameKeys;
  private circulants: { readonly found: QuasiCyclic | undefined } | undefined;
  private knownPositions: Int32Array | undefined;
  private knownLayout: LdpcLayout | undefined;
  private knownId: number | undefined;

  constructor(name: string, definition: CodeDefinition, keys: FrameKeys = WHOLE_FRAME) {
    this.name = name;
    this.definition = definition;
    this.keys = keys;
  }

  get quasiCyclic(): QuasiCyclic | undefined {
    this.circulants ??= { found: this.definition.quasiCyclic ?? findQuasiCyclic(this.definition.matrix) };
    return this.circulants.found;
  }

  get notes(): readonly string[] {
    return this.definition.notes ?? [];
  }

  get layout(): LdpcLayout {
    this.knownLayout ??= this.layOut();
    return this.knownLayout;
  }

  get messageBits(): number {
    return this.layout.messageColumns.length;
  }

  get sentBits(): number {
    return this.layout.sentColumns.length;
  }

  get id(): number {
    const { constraints, messageColumns, sentColumns } = this.layout;
    this.knownId ??= codeId("ldpc", constraints.sha256(), messageColumns.join(" "), sentColumns.join(" "));
    return this.knownId;
  }

  describe(): JsonObject {
    const { matrix, format, transposed } = this.definition;
    const { n, m, ones } = matrix;
    const graph = describeGraph(matrix, this.quasiCyclic);
    try {
      const k = this.dimension();
      const frame = k === 0 ? { messageBits: 0, sentBits: n, messagePositions: [] } : this.describeFrame();
      return {
        format,
        transposed,
        n,
        m,
        ones,
        rank: n - k,
        redundantRows: m - (n - k),
        k,
        ...graph,
        ...frame,
      };
    } catch (error) {
      if (!(error instanceof EliminationLimitError)) throw error;
      const [rank, k, messageBits, messagePositions] = new Array<string>(4).fill(NOT_COMPUTED);
      return {
        format,
        transposed,
        n,
        m,
        ones,
        rank,
        k,
        ...graph,
        messageBits,
        messagePositions,
        note: error.message,
      };
    }
  }

  parityChecks(): CodeDefinition {
    const whole = this.keys.shorten === 0 && this.keys.puncture === 0;
    const { sentChecks } = this.definition;
    if (whole) return sentChecks === undefined ? this.definition : { matrix: sentChecks };
    const { sentColumns, shortenedColumns } = this.layout;
    return { ...this.definition, sentColumns, shortenedColumns };
  }

  createEncoder(): Encoder {
    return createLdpcEncoder(this.layout);
  }

  createPlainEncoder(): Encoder {
    return createPlainEncoder(this.layout);
  }

  strongest(checkBits: number): DecoderOptions {
    return gainsByOsd(this.layout, checkBits) ? { decoder: OSD.name } : {};
  }

  createDecoder(options: DecoderOptions, check?: OuterCheck): Decoder {
    return pickLdpcDecoder(options, this.usualDecoder).create(this.layout, options, check);
  }

  /** The message positions before shortening. */
  private get positions(): Int32Array {
    const { matrix, leadingMessageBits } = this.definition;
    this.knownPositions ??=
      leadingMessageBits === undefined ? findMessagePositions(matrix) : intRange(0, leadingMessageBits);
    return this.knownPositions;
  }

  /** n less the rank of H. Each row that a subcode adds takes one message bit away. */
  private dimension(): number {
    const { matrix, constraints = matrix } = this.definition;
    return this.positions.length + constraints.m - matrix.m;
  }

  private describeFrame(): JsonObject {
    const { matrix, messageColumns, shortenedColumns, sentColumns } = this.layout;
    const accounted = new Uint8Array(matrix.n);
    for (const columns of [shortenedColumns, sentColumns]) {
      for (const column of columns) if (column !== FILL) accounted[column] = 1;
    }
    return {
      messagePositions: Array.from(messageColumns),
      // The rest gives the order, unless rate matching or fill has changed it.
      sentPositions: sentColumns.some((column, bit) => column <= (sentColumns[bit - 1] ?? FILL))
        ? Array.from(sentColumns)
        : undefined,
      shortenedPositions: Array.from(shortenedColumns),
      puncturedPositions: Array.from(intRange(0, matrix.n).filter((column) => accounted[column] === 0)),
    };
  }

  private layOut(): LdpcLayout {
    const { matrix, constraints = matrix, ...given } = this.definition;
    const { shortenedColumns = new Int32Array(0), sentColumns = intRange(0, matrix.n) } = given;
    const { quasiCyclic, positions } = this;
    if (positions.length === 0) {
      throw new InputError(
        `${this.name}: H has rank ${matrix.n}, as many as its columns, so it carries no message. ` +
          "If a file holds it on its side, write FILE:transpose=yes.",
      );
    }
    const shortened = new Set(shortenedColumns);
    const messageColumns = positions.filter((column) => !shortened.has(column));
    const frame = trimFrame(
      this.name,
      matrix.n,
      { messageColumns, shortenedColumns, sentColumns },
      this.keys,
    );
    const ampleCheckBits = frame.sentColumns === sentColumns ? given.ampleCheckBits : undefined;
    return { matrix, constraints, quasiCyclic, ampleCheckBits, ...frame };
  }
}
