// The encoder role of any chain: encode, a byte at a time, and the framer.
import type { ChainCode } from "../../src/core/chain/code.ts";
import type { Tuning } from "../../src/core/chain/stage.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import type { Compiled } from "../compile/compile.ts";
import { withCalled } from "../compile/parts.ts";
import { input, output } from "../compile/program.ts";
import type { Estimate, Part, Request, Unit } from "../plan/part.ts";
import { render } from "../plan/print/render.ts";
import { declareStructs, indexType, structBytes } from "../plan/struct.ts";
import { Builder } from "./builder.ts";
import { compileFramer } from "./framer.ts";
import { memberOf, nestedCodes, type Suffixes } from "./nested.ts";
import { framerProbe } from "./probes.ts";
import { clearSteps, Sender } from "./send.ts";
import { compileStream, STREAMED_MEMBER, tailOf } from "./stream.ts";
import { framingView, hasFraming, structOf, summaryOf, unitOf } from "./units.ts";

const SCRATCH = "encoder_scratch";

function compileWhole(builder: Builder, { frame }: ChainCode, suffixes: Suffixes): Compiled {
  const message = input("message", "Uint8Array", byteLength(frame.mostAt(0)));
  const codeword = output("codeword", "Uint8Array", byteLength(frame.mostAt(frame.air)));
  const [steps, sent] = new Sender(builder, frame, suffixes).fromPayload(
    { array: message, bits: frame.mostAt(0) },
    codeword,
  );
  // Stuffing gives its length, which is known here.
  const ending =
    frame.stages.at(-1)?.kind === "code"
      ? []
      : clearSteps(sent, frame.stages.at(-1)?.kind === "stuffing" ? [1] : frame.lengthsAt(frame.air));
  return builder.compile({
    workspace: { type: SCRATCH },
    prefix: "encode",
    entries: [
      {
        name: "encode",
        parameters: [message, codeword],
        steps: [...steps, ...ending],
        exported: true,
        workspace: "stack",
      },
    ],
  });
}

/** The glue is the same around any plan of the nested codes, so it is compiled once, and only when it is needed. */
export function encoderMaker(
  code: ChainCode,
  request: Request,
  suffixes: Suffixes,
  tuning: Tuning,
): (plan: string, inner: readonly Part[]) => Part {
  const { frame } = code;
  const { name, target } = request;
  const inC = target.language === "c";
  const programs = new Map<string, Compiled>();
  const program = (key: string, make: (builder: Builder) => Compiled): Compiled => {
    if (!programs.has(key)) programs.set(key, make(new Builder(request, tuning)));
    return programs.get(key) as Compiled;
  };
  const frames = hasFraming(code, request);
  // The least flash is that of the stream, with a loop around it.
  const loops = inC && tuning === "size" && tailOf(frame) < frame.air;
  const view = frames ? framingView(code) : {};
  const print = (template: string): string => render(`api/${template}`, request, view);

  return (plan, inner) => {
    const last = frame.stages[tailOf(frame) - 1];
    const candidate =
      last?.kind === "code" && last.blocks === undefined
        ? inner[nestedCodes(frame).indexOf(last)]
        : undefined;
    const streamsFirst = candidate?.features[0] === "encodeStream";
    const streamed =
      streamsFirst || (inner.length > 1 && candidate?.features.includes("encodeStream"))
        ? candidate
        : undefined;
    const main = code.isLink && frames ? "frame" : inC && (streamsFirst || target.tiny) ? "stream" : "whole";
    const whole = (): Compiled => program("whole", (builder) => compileWhole(builder, code, suffixes));
    const stream = (): Compiled =>
      program(`stream ${streamed !== undefined}`, (builder) =>
        compileStream(builder, frame, suffixes, streamed !== undefined),
      );
    const framer = (): Compiled =>
      program("framer", (builder) => compileFramer(builder, code.chain, suffixes));
    const streamState = (): ReturnType<typeof structOf> =>
      structOf("encoder", "The state of the byte-at-a-time encoder", [
        ...(streamed ? [memberOf(streamed, STREAMED_MEMBER)] : []),
        ...stream().fields,
      ]);
    const framerState = (): ReturnType<typeof structOf> =>
      structOf("framer", "What a framer keeps from frame to frame, and its scratch", framer().fields);

    const ownEstimate = (): Estimate => {
      if (main === "frame")
        return { ...framer().estimate("frame_payload"), workspaceBytes: structBytes(target, framerState()) };
      if (main === "whole" && !loops) {
        const own = whole().estimate("encode");
        return { ...own, workspaceBytes: 0, stackBytes: own.stackBytes + (inC ? own.workspaceBytes : 0) };
      }
      const [begin, next, bytes] = [
        stream().estimate("encode_begin"),
        stream().estimate("next_byte"),
        byteLength(code.sentBits),
      ];
      const stateBytes = structBytes(target, streamState());
      return {
        workspaceBytes: main === "stream" ? stateBytes : 0,
        codeBytes: begin.codeBytes + next.codeBytes,
        stackBytes: Math.max(begin.stackBytes, next.stackBytes) + (main === "stream" ? 0 : stateBytes),
        instructions: begin.instructions + bytes * next.instructions,
        worstInstructions: begin.worstInstructions + bytes * next.worstInstructions,
      };
    };
    let units: Unit[] | undefined;
    const part: Part = {
      name,
      role: "encoder",
      code,
      plan,
      summary: summaryOf(code, "Sends", inner),
      features: !inC
        ? ["encode"]
        : main === "stream"
          ? ["encodeStream", "encode"]
          : ["encode", "encodeStream"],
      inner,
      estimate: withCalled(ownEstimate(), inner),
      get units() {
        const glue = (): string =>
          render("api/stream.c", request, { loops, index: indexType(code.sentBits / 8) });
        const isMain = main === "stream" || (main === "whole" && loops);
        units ??= [
          unitOf(request, [
            ...(loops ? [] : [{ compiled: whole(), isMain: main === "whole", stackType: SCRATCH }]),
            ...(inC ? [{ compiled: stream(), isMain, glue }] : []),
          ]),
        ];
        return units;
      },
      get declarations() {
        return inC ? declareStructs(request, streamState()) : "";
      },
    };
    const withFramer = (rest: Part): Part => ({
      ...rest,
      units: [
        ...rest.units,
        unitOf(
          request,
          [{ compiled: framer(), isMain: main === "frame", glue: () => (inC ? print("framer.c") : "") }],
          "framer",
        ),
      ],
      macros: print("framing.h"),
      declarations: [rest.declarations, declareStructs(request, framerState()), print("framer.h")].join(
        "\n\n",
      ),
      probes: [framerProbe(code, request)],
      loader: {
        exports: ["frameBegin", "framePayload"],
        methods: print("framer.js"),
        types: print("framer.d.ts"),
      },
    });
    if (main === "frame") return { ...withFramer(part), mainProbe: "frame" };
    return frames ? Object.assign(part, { complete: withFramer }) : part;
  };
}
