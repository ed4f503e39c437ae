import { DEVICE_STATUS, PeelingSession } from "../../../../src/codes/fountain/device.ts";
import { SYMBOL_NO_ROOM } from "../../../../src/codes/fountain/erasure/reception.kernel.ts";
import { createReception, type Room } from "../../../../src/codes/fountain/erasure/reception.ts";
import { codeId } from "../../../../src/core/code.ts";
import type { AnyFountainCode } from "../../../../src/library/fountain.ts";
import { type Compiled, compile } from "../../../compile/compile.ts";
import { bound, call, scalar } from "../../../compile/program.ts";
import { I32 } from "../../../compile/range.ts";
import { roundUp } from "../../../plan/integers.ts";
import type { Part, Request } from "../../../plan/part.ts";
import { hexLiteral } from "../../../plan/print/literals.ts";
import { render } from "../../../plan/print/render.ts";
import { decoderWorkspace, field, indexType, structBytes, structView } from "../../../plan/struct.ts";
import { deviceProbe } from "../probes/device.ts";
import { sizesView } from "../view.ts";
import { roomFor, sessionInstructions } from "./room.ts";
import { type Rows, rowsOf, withKernels } from "./rows.ts";

/** Change it with any change to what the scratch holds, so that new firmware refuses an old log. */
const LAYOUT_VERSION = "peel 1";
/** The bytes of every symbol that are solved at once, the fastest first. */
const PIECES = [256, 64, 16];
/** The label is two words, and so is a seal. */
const PAIR_BYTES = 8;
/** Of templates/fountain/peel.c, on a Cortex-M0. */
const GLUE = { codeBytes: 1800, stackBytes: 100 };

function compilePeeling(
  request: Request,
  rows: Rows,
  room: Room,
  width: number,
): { compiled: Compiled; words: string; needed: string } {
  const fresh = createReception(rows.graph, room, width);
  const { terms, dense } = fresh.substitution;
  const { words } = dense.sparse;
  const load = { part: request.name, name: "load_piece", member: true, writes: [] } as const;
  const reception = withKernels(fresh, rows, bound("loadAndSum", words, width, terms, load));
  const index = scalar("index", ...I32);
  const source = scalar("source", 0, rows.graph.sources - 1, "size_t");
  const compiled = compile(request, {
    workspace: { type: "decoder" },
    entries: [
      { name: "clear", parameters: [], steps: [call("beginReception", reception)] },
      { name: "offer", parameters: [index], steps: [call("offerSymbol", reception, index)] },
      { name: "solve_piece", parameters: [], steps: [call("solveColumns", reception.substitution)] },
      { name: "source_slot", parameters: [source], steps: [call("slotOfSource", reception, source)] },
    ],
    shared: [words],
    watched: [[reception, "needed"]],
  });
  return { compiled, words: compiled.place(words), needed: compiled.field(reception, "needed") };
}

/** The erasure decoder that logs symbols in flash and peels in RAM: a plan for each size of piece, the fastest first. */
export function peelingInFlash(code: AnyFountainCode, request: Request): Part[] {
  const { name, target } = request;
  const rows = rowsOf(code);
  const { room, usual } = roomFor(rows) ?? {};
  // Its words alone would be too large.
  if (room === undefined || usual === undefined || 4 * room.edges > target.maxObjectBytes) return [];
  const { writeUnit, spare } = code.device;
  const symbolBytes = code.symbolBits / 8;
  const pairBytes = roundUp(PAIR_BYTES, writeUnit);
  const [logAt, recordBytes, records] = [
    pairBytes + writeUnit,
    symbolBytes + pairBytes,
    room.symbols + spare,
  ];
  const layout = { pairBytes, logAt, recordBytes, records, scratchBytes: logAt + records * recordBytes };
  const pieces = new Set(PIECES.map((most) => roundUp(Math.min(most, symbolBytes), Math.max(4, writeUnit))));
  return [...pieces].map((piece) => {
    const { compiled, words, needed } = compilePeeling(request, rows, room, piece / 4);
    const chunk = Math.max(piece, pairBytes);
    const counter = indexType(records);
    const workspace = decoderWorkspace([
      field(`const ${name}_flash *`, "flash"),
      ...["records", "spoilt"].map((count) => field(counter, count)),
      field("size_t", "first_byte"),
      field("int", "error"),
      field("int", "fault"),
      field(counter, "gaps", spare + 1),
      field("uint8_t", "held", chunk),
      field("uint8_t", "pair", pairBytes),
      ...compiled.fields,
    ]);
    const data = {
      ...sizesView(code),
      unit: `${name}_decoder`,
      layout,
      layoutId: hexLiteral(
        codeId(LAYOUT_VERSION, code.rateless.text, rows.graph.sources, writeUnit, ...Object.values(layout)),
        32,
      ),
      device: code.device,
      status: DEVICE_STATUS,
      workspace: structView(target, workspace),
      equation: false,
      direct: rows.graph.systematic,
      wideWrites: writeUnit > 1,
      staging: "work->pair",
      noRoom: SYMBOL_NO_ROOM,
      chunk,
      piece,
      pieceWords: piece / 4,
      counter,
      words,
      needed,
    };
    const kernels = compiled.estimate("offer", "clear", "solve_piece", "source_slot");
    const instructions =
      sessionInstructions(rows, usual, symbolBytes, piece) * (target.wordBits === 8 ? 3 : 1);
    return {
      name,
      role: "decoder",
      code,
      plan: `peel-${piece}`,
      summary:
        `${rows.title} erasure decoder. It logs symbols in ${layout.scratchBytes} bytes of flash beside the image, ` +
        `and peels in RAM, ${piece} bytes of each symbol at a time.`,
      features: [],
      estimate: {
        workspaceBytes: structBytes(target, workspace),
        codeBytes: GLUE.codeBytes + kernels.codeBytes,
        stackBytes: GLUE.stackBytes + kernels.stackBytes,
        instructions,
        worstInstructions: 1.3 * instructions,
      },
      macros: render("fountain/sizes.h", request, data),
      declarations: render("fountain/device.h", request, data),
      units: [
        {
          tables: compiled.tables,
          source: () => render("fountain/peel.c", request, { ...data, kernels: compiled.source() }),
        },
      ],
      probes: [deviceProbe(code, request, layout.scratchBytes, () => new PeelingSession(code.rateless))],
    };
  });
}
