import type { ExchangeDecoder } from "../../channels/channel.ts";
import type { TriangularPlan } from "../../codes/ldpc/encoder/triangular.kernel.ts";
import { type Code, codeId, type Encoder } from "../../core/code.ts";
import type { DecoderOptions } from "../../core/decoding/options.ts";
import type { JsonObject } from "../../input/json.ts";
import { packSigns } from "../../math/algebra/bits.ts";
import { openExchange } from "./exchange.ts";
import type { Rows, SourceScheme } from "./schemes.ts";
import { type BlindDecoder, recoverReading } from "./server.kernel.ts";
import { type SourceSettings, sourceSettings } from "./settings.ts";
import { createBlindDecoder, planSolver, planStream, type ServerKeys, type StreamShape } from "./state.ts";
import { encodeReading, type StreamPlan } from "./stream.kernel.ts";

export interface SourceKeys extends StreamShape, ServerKeys {
  /** For the simulation of two sensors: see `askPair`. */
  readonly share: number | undefined;
}

/** A Slepian-Wolf code. Its message is a sensor's reading, and its codeword a stream that may stop at any byte. */
export class SourceCode implements Code {
  readonly name: string;
  readonly family = "source";
  readonly packing = {
    packetRefusal:
      "a source code is sent bare, as the server may stop it at any byte. It has its own key crc.",
  };
  readonly messageBits: number;
  readonly sideBits: number;
  readonly sentBits: number;
  readonly scheme: SourceScheme;
  readonly keys: SourceKeys;
  private readonly rows: Rows;
  private solver: TriangularPlan | undefined;

  constructor(name: string, scheme: SourceScheme, rows: Rows, keys: SourceKeys) {
    this.name = name;
    this.messageBits = rows.sources.length;
    this.sideBits = this.messageBits;
    this.sentBits = 8 * keys.bytes;
    this.scheme = scheme;
    this.keys = keys;
    this.rows = rows;
  }

  get id(): number {
    const { scheme, keys } = this;
    const own =
      scheme.kind === "syndrome"
        ? [scheme.matrix.sha256(), scheme.matrix.n, scheme.plainBytes]
        : [scheme.code.id, scheme.period];
    return codeId(scheme.kind, ...own, keys.crcBytes, keys.bytes);
  }

  get notes(): readonly string[] {
    const { code } = this.scheme;
    if (this.scheme.kind !== "syndrome" || code.sentBits === this.messageBits) return [];
    return [
      `a reading has a bit for each of the ${this.messageBits} columns of H, whichever of those ${code.name} sends.`,
    ];
  }

  describe(): JsonObject {
    const { scheme, keys } = this;
    return {
      scheme: scheme.kind,
      inner: scheme.code.name,
      crcBits: 8 * keys.crcBytes,
      streamBytes: keys.bytes,
      ...(scheme.kind === "syndrome" ? { syndromeBits: scheme.checkTerms } : { dopingPeriod: scheme.period }),
      word: keys.word,
      stepBytes: keys.step,
    };
  }

  createPlan(): StreamPlan {
    const { crcBytes, crcPolynomial, bytes } = this.keys;
    return planStream(this.rows, { crcBytes, crcPolynomial, bytes });
  }

  createBlindDecoder({ iterations }: SourceSettings): BlindDecoder {
    this.solver ??= planSolver(this.rows);
    const solver = {
      ...this.solver,
      work: new Uint8Array(this.solver.work.length),
      gap: new Uint8Array(this.solver.gap.length),
    };
    return createBlindDecoder(this.createPlan(), solver, this.keys, iterations);
  }

  createEncoder(): Encoder {
    const plan = this.createPlan();
    return { encode: (reading, stream) => encodeReading(plan, reading, stream) };
  }

  /** Its `decode` has no side information, so it takes a cut stream for that of a reading with few ones. */
  createDecoder(options: DecoderOptions): ExchangeDecoder {
    const settings = sourceSettings(options);
    const blind = this.createBlindDecoder(settings);
    return {
      settings,
      hardLlr: settings.llrMax,
      detectsFailure: true,
      decode(llr, reading) {
        const stream = packSigns(llr);
        const status = recoverReading(
          blind,
          new Int32Array(blind.flips.length),
          blind.zeros,
          stream,
          stream.length,
        );
        reading.set(blind.decoder.reading);
        return status;
      },
      exchange: (channel) => openExchange(blind, settings, this.keys.share, channel),
    };
  }
}
