// NAME_deframe(), and for packets NAME_find(): the model's search, joined to the chain's steps.

import type { Header } from "../../src/core/chain/stage.ts";
import type { ChainDecoding } from "../../src/core/chain/verdict.ts";
import { deframingOf, syncSearch } from "../../src/framing/search.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import type { Compiled } from "../compile/compile.ts";
import {
  call,
  callEntry,
  compute,
  type Entry,
  output,
  type Scalar,
  type Step,
  scalar,
} from "../compile/program.ts";
import type { Part, Request } from "../plan/part.ts";
import { Builder } from "./builder.ts";
import type { Suffixes } from "./nested.ts";
import type { PacketNotes } from "./receive.kernel.ts";
import { Reception } from "./receive.ts";
import { Receiving } from "./receiving.ts";
import { bytesOf, either, less, result } from "./values.ts";

export interface CompiledDeframer {
  readonly compiled: Compiled;
  readonly encodedAgain: ReadonlySet<string>;
  /** How the glue spells what it hands to the caller. */
  readonly places: Readonly<Record<string, string | undefined>>;
}

/** Calls the entry of the given form of frame. */
function byForm(name: string, entries: readonly Entry[], ...more: readonly Scalar[]): Entry {
  const form = scalar("form", 0, entries.length - 1);
  const calls = entries.map((entry) => callEntry(entry, ...more));
  const chosen = calls.reduceRight((rest: Step, own, index) =>
    compute("?:", compute("==", form, index), own, rest),
  );
  return { name, parameters: [form, ...more], steps: [chosen] };
}

export function compileDeframer(
  request: Request,
  name: string,
  decodings: readonly ChainDecoding[],
  suffixes: Suffixes,
  parts: ReadonlyMap<string, Part>,
): CompiledDeframer {
  const builder = new Builder(request);
  const deframing = deframingOf(name, decodings);
  const { llr } = deframing.state;
  const payload = builder.buffer(
    Uint8Array,
    "payload",
    Math.max(...decodings.map(({ chain }) => byteLength(chain.mostAt(0)))),
  );
  const notes: PacketNotes = { length: 0, corrected: 0, iterations: 0 };
  const forms = decodings.map((decoding) => new Receiving(builder, decoding, suffixes, parts));
  const numbered = (word: string, form: number): string => `${word}${forms.length > 1 ? `_form${form}` : ""}`;
  const samples = scalar("samples", 1, llr.length);

  const openers = forms.map((receiving, form): Entry => {
    const { chain } = receiving.decoding;
    const [only, other] = chain.lengthsAt(chain.air);
    const bits = deframing.kind === "sync" && other === undefined ? (only as number) : samples;
    const reception = new Reception(receiving, { kind: "llr", array: llr, bits });
    reception.refuseSilence();
    reception.run(chain.air, 0);
    reception.deliver(payload);
    const noted = call(
      "notePacket",
      notes,
      bytesOf(reception.data.bits),
      reception.corrected(),
      reception.iterations,
    );
    const comment = "Runs the chain backward, and says whether the frame holds a packet.";
    return {
      name: numbered("open_frame", form),
      comment,
      parameters: [samples],
      steps: [...reception.steps, noted, result(reception.ok)],
    };
  });
  const measurers = forms.map((receiving, form): Entry => {
    const { chain } = receiving.decoding;
    const entry = {
      name: numbered("measure_frame", form),
      comment: "The frame's samples, by its header, or -1.",
      parameters: [],
    };
    if (chain.measuredBy < 0) return { ...entry, steps: [result(-1)] };
    const reception = new Reception(
      receiving,
      { kind: "llr", array: llr, bits: chain.leastAt(chain.air) },
      chain.leastAt(0),
    );
    reception.run(chain.air, chain.measuredBy + 1);
    const bytes = reception.readLength(chain.stage(chain.measuredBy) as Header);
    return {
      ...entry,
      steps: [
        ...reception.steps,
        result(either(less(bytes, 0), -1, reception.grown(compute("<<", bytes, 3), chain.air))),
      ],
    };
  });

  const open = byForm("open_any", openers, samples);
  const search = deframing.kind === "sync" ? deframing.state.search : undefined;
  const state = search
    ? { ...deframing.state, open, measure: byForm("measure_any", measurers) }
    : { ...deframing.state, open };
  const window = deframing.kind === "sync" ? deframing.state.search.window : deframing.state.window;
  const [integer, float, isLast] = [
    scalar("sample", -128, 127, "int"),
    scalar("top", 0, 0xffff),
    scalar("last", 0, 1, "int"),
  ];
  const takesFloats = builder.tuning === "server";
  const passesNoise = takesFloats && builder.inC && search !== undefined;
  const turns = search !== undefined && !search.differential;
  const compiled = builder.compile({
    workspace: { type: "deframer" },
    prefix: "deframe",
    shared: builder.inC ? [payload] : [payload, llr],
    watched: [
      [notes, "length"],
      [notes, "corrected"],
      ...(takesFloats ? [[notes, "iterations"] as const] : []),
      ...(turns ? [[search, "inverted"] as const] : []),
    ],
    entries: [
      {
        name: "begin_stream",
        parameters: [],
        steps: [call(search ? "beginDeframing" : "beginFlagSearch", state)],
        exported: !builder.inC,
      },
      ...(builder.inC
        ? [{ name: "take_sample", parameters: [integer], steps: [call("holdInteger", window, integer)] }]
        : []),
      ...(takesFloats
        ? [{ name: "take_float", parameters: [float], steps: [call("holdFloat", window, float)] }]
        : []),
      ...(passesNoise ? [{ name: "pass_noise", parameters: [], steps: [call("passNoise", state)] }] : []),
      {
        name: "next_packet",
        parameters: [isLast],
        steps: [call(search ? "nextPacket" : "nextFlaggedPacket", state, compute("!=", isLast, 0))],
        exported: !builder.inC,
      },
    ],
  });
  const places = {
    payload: compiled.place(payload),
    passNoise: passesNoise ? `${request.name}_pass_noise` : undefined,
    length: compiled.field(notes, "length"),
    corrected: compiled.field(notes, "corrected"),
    inverted: turns ? compiled.field(search, "inverted") : undefined,
    iterations: takesFloats ? compiled.field(notes, "iterations") : undefined,
    ...(!builder.inC && { llr: compiled.place(llr) }),
  };
  return { compiled, places, encodedAgain: new Set(forms.flatMap(({ encodedAgain }) => [...encodedAgain])) };
}

export function compileFinder(request: Request, decoding: ChainDecoding): Compiled {
  const search = syncSearch([decoding]);
  const sample = scalar("sample", -32768, 32767, "int");
  const llr = output("llr", "Int8Array", search.shortest);
  return new Builder(request).compile({
    workspace: { type: "finder" },
    prefix: "find",
    entries: [
      { name: "find_begin", parameters: [], steps: [call("beginSyncSearch", search)], exported: true },
      {
        name: "find_next",
        parameters: [sample, llr],
        steps: [call("holdInteger", search.window, sample), call("findFrame", search, llr)],
      },
    ],
  });
}
