import type { SourceCode } from "../../../src/compression/distributed/code.ts";
import { askPair, askSensor } from "../../../src/compression/distributed/requests.ts";
import { createServer, type SourceServer } from "../../../src/compression/distributed/server.ts";
import type { SourceSettings } from "../../../src/compression/distributed/settings.ts";
import type { SourceCodec } from "../../../src/library/source-codec.ts";
import { byteLength, xorBit } from "../../../src/math/algebra/bits.kernel.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";
import { Random } from "../../../src/math/random.ts";
import type { CaseSet, Probe, ProbeCase } from "../../../targets/probe.ts";
import type { Request } from "../../plan/part.ts";
import { render } from "../../plan/print/render.ts";
import { bitsField, int16Bytes, int16Field, joinBytes } from "../../plan/probes/bytes.ts";
import { CaseReader } from "../../plan/probes/reader.ts";

/** One server takes the readings of a case in turn, so that what it learns is checked too. */
interface Series {
  readonly label: string;
  /** For each reading: the chance that a bit differs from the side information, or from the other sensor's. */
  readonly flips: readonly number[];
  readonly damaged?: true;
}

const CLOSE: Series = { label: "close readings", flips: [0.02, 0.03] };
const UNRELATED: Series = { label: "an unrelated reading", flips: [0.5] };
const SERIES: Readonly<Record<CaseSet, readonly Series[]>> = {
  golden: [CLOSE],
  typical: [CLOSE],
  worst: [UNRELATED],
  thorough: [
    CLOSE,
    UNRELATED,
    { label: "a changing correlation", flips: [0, 0.07, 0.005] },
    { label: "a damaged stream", flips: [0.01], damaged: true },
  ],
};

/** Long codes take only the first case, since each reading takes many attempts. */
const LONG_CODE_BITS = 4096;

/** The bytes that each sensor sent, the iterations, and both readings or zeros. */
type Ask = (
  server: SourceServer,
  reader: CaseReader,
) => readonly [readonly number[], ...(Uint8Array | undefined)[]];

export function serverProbes(
  code: SourceCode,
  settings: SourceSettings,
  pairs: boolean,
  request: Request,
): Probe[] {
  const [readingBytes, streamBytes] = [byteLength(code.messageBits), byteLength(code.sentBits)];
  const streamOf = (reading: Uint8Array): Uint8Array => {
    const stream = new Uint8Array(streamBytes);
    code.createEncoder().encode(reading, stream);
    return stream;
  };
  const probe = (
    name: string,
    readings: number,
    known: (other: Uint8Array) => Uint8Array,
    ask: Ask,
  ): Probe => {
    const play = (server: SourceServer, input: Uint8Array): Uint8Array => {
      const answers: ArrayLike<number>[] = [];
      for (const reader = new CaseReader(input.subarray(1)); !reader.done; ) {
        const [counts, ...found] = ask(server, reader);
        const learnt = server.flipChances().map((chance) => chance * 2 ** 15);
        answers.push(
          int16Bytes([...counts, ...learnt]),
          ...found.map((reading) => reading ?? new Uint8Array(readingBytes)),
        );
      }
      return joinBytes(...answers);
    };
    const caseOf = ({ label, flips, damaged }: Series, seed: number): ProbeCase => {
      const random = new Random(seed, 5);
      const frames = flips.flatMap((flip) => {
        const reading = random.bits(code.messageBits);
        const other = reading.slice();
        for (const bit of upTo(code.messageBits)) xorBit(other, bit, Number(random.uniform() < flip));
        const stream = streamOf(reading);
        if (damaged) xorBit(stream, 0, 1);
        return [stream, known(other)];
      });
      const input = joinBytes([flips.length], ...frames);
      return {
        label,
        frames: flips.length,
        input,
        expected: play(createServer(code.createBlindDecoder(settings)), input),
        fields: flips.flatMap((_, index) => [
          int16Field(`requests and iterations of reading ${index}`, readings + 1),
          int16Field(`correlation after reading ${index}`, code.keys.word),
          bitsField(`reading ${index}`, readings * readingBytes),
        ]),
      };
    };
    return {
      name,
      role: "decoder",
      entries: (readings > 1 ? ["wanted", "difference", "join"] : ["wanted", "recover"]).map(
        (entry) => `${request.name}_${entry}`,
      ),
      workspaceType: `${request.name}_decoder`,
      c: {
        buffers: {
          stream: streamBytes,
          other: Math.max(streamBytes, readingBytes),
          readings: 2 * readingBytes,
          ...(readings > 1 && { apart: readingBytes }),
        },
        body: render("source/server-probe", request, { pair: readings > 1 }).trimEnd(),
      },
      run: (loaded, input) => play((loaded as SourceCodec).createServer(), input),
      cases: (set) => (code.messageBits > LONG_CODE_BITS ? [CLOSE] : SERIES[set]).map(caseOf),
    };
  };
  const alone = probe(
    "recover",
    1,
    (side) => side,
    (server, reader) => {
      const stream = reader.bytes(streamBytes);
      const { bytes, iterations, reading } = askSensor(server, reader.bytes(readingBytes), stream);
      return [[bytes, iterations], reading];
    },
  );
  const pair = probe("recover_pair", 2, streamOf, (server, reader) => {
    const { bytes, iterations, readings } = askPair(
      server,
      reader.bytes(streamBytes),
      reader.bytes(streamBytes),
      0.4,
    );
    return [[...bytes, iterations], readings?.[0], readings?.[1]];
  });
  return pairs ? [alone, pair] : [alone];
}
