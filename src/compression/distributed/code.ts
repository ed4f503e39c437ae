import type { TriangularPlan } from "../../codes/ldpc/encoder/triangular.kernel.ts";
import { type Code, codeId, type Decoder, type Encoder } from "../../core/code.ts";
import type { DecoderKind } from "../../core/decoding/descriptor.ts";
import { type DecoderOptions, flagOf } from "../../core/decoding/options.ts";
import type { CommonSettings } from "../../core/decoding/settings.ts";
import { InputError, oneOf } from "../../input/errors.ts";
import type { JsonObject } from "../../input/json.ts";
import { packSigns } from "../../math/algebra/bits.ts";
import { PRIOR_SCALE, SURE_INPUT } from "../symbols.kernel.ts";
import { openExchange } from "./exchange.ts";
import type { Rows, SourceScheme } from "./schemes.ts";
import { type BlindDecoder, recoverReading } from "./server.kernel.ts";
import { createBlindDecoder, planSolver, planStream, type ServerKeys, type StreamShape } from "./state.ts";
import { encodeReading, type StreamPlan } from "./stream.kernel.ts";

const NAMES = ["blind", "detector"] as const;

export const SOURCE_DECODERS: readonly DecoderKind[] = NAMES.map((name) => ({ name, options: {} }));

export interface SourceSettings extends CommonSettings {
  readonly decoder: (typeof NAMES)[number];
}

export interface SourceKeys extends StreamShape, ServerKeys {
  /** For the simulation of two sensors: see `askPair`. */
  readonly share: number | undefined;
}

const FIXED_SETTINGS = {
  schedule: "layered",
  earlyStop: true,
  llrScale: PRIOR_SCALE,
  llrMax: SURE_INPUT,
} as const;

export function sourceSettings({
  decoder = "blind",
  iterations = 60,
  ...others
}: DecoderOptions): SourceSettings {
  const settings = {
    decoder: oneOf("decoder for a source code,", decoder, NAMES),
    iterations,
    ...FIXED_SETTINGS,
  };
  for (const [key, value] of Object.entries(others)) {
    if (value !== undefined && value !== (FIXED_SETTINGS as JsonObject)[key])
      throw new InputError(`the ${decoder} decoder has no ${flagOf(key)}. Leave it out.`);
  }
  return settings;
}

/** A Slepian-Wolf code. Its message is a sensor's reading, and its codeword a stream that may stop at any byte. */
export class SourceCode implements Code {
  readonly name: string;
  readonly family = "source";
  readonly packing = {
    whyBare: "a source code is sent bare, as the server may stop it at any byte. It has its own key crc.",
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
  createDecoder(options: DecoderOptions): Decoder {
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
