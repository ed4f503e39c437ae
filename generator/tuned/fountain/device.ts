import type { FountainCode } from "../../../src/codes/fountain/code.ts";
import { DEVICE_STATUS, DeviceSession } from "../../../src/codes/fountain/device.ts";
import { codeId } from "../../../src/core/code.ts";
import { UnmetError } from "../../../src/input/errors.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { estimateOf } from "../../plan/cost/estimate.ts";
import { roundUp } from "../../plan/integers.ts";
import type { Part, Request } from "../../plan/part.ts";
import { hexLiteral } from "../../plan/print/literals.ts";
import { render } from "../../plan/print/render.ts";
import {
  decoderWorkspace,
  type Field,
  field,
  type Struct,
  structBytes,
  structView,
} from "../../plan/struct.ts";
import { deviceCost } from "./costs.ts";
import { deviceProbe } from "./probes/device.ts";
import { rowsView } from "./view.ts";

/** A pivot takes 16 bits, and a row's columns must add without wrapping where `size_t` does too. */
const MAX_SOURCES = 2 ** 15 - 2 ** 12;
/** Raise it with any change to what the scratch holds, so that new firmware refuses an old log. */
const LAYOUT_VERSION = 1;

/** The bytes of a symbol that are worked on at once, and the records that are solved together. */
interface Buffers {
  readonly buffer: number;
  readonly group: number;
}

/** The fastest first. */
const BUFFERS: readonly Buffers[] = [
  { buffer: 256, group: 4 },
  { buffer: 64, group: 4 },
  { buffer: 64, group: 1 },
  { buffer: 16, group: 1 },
];

/** In bytes, as templates/fountain/device.c describes it. */
interface ScratchLayout {
  readonly labelBytes: number;
  readonly marksAt: number;
  readonly logAt: number;
  readonly records: number;
  readonly rowBytes: number;
  readonly sealBytes: number;
  readonly recordBytes: number;
  readonly scratchBytes: number;
}

function scratchLayout({ block, size, device }: FountainCode): ScratchLayout {
  const unit = device.writeUnit;
  const labelBytes = roundUp(block.isTs004 ? 12 : 8, unit);
  const marksAt = labelBytes + unit;
  const logAt = marksAt + (block.isSystematic ? size.sources * unit : 0);
  const rowBytes = roundUp(byteLength(size.sources), Math.max(4, unit));
  const sealBytes = roundUp(4, unit);
  const recordBytes = rowBytes + block.symbolBytes + sealBytes;
  const records = device.missing + device.spare;
  const scratchBytes = logAt + records * recordBytes;
  return { labelBytes, marksAt, logAt, records, rowBytes, sealBytes, recordBytes, scratchBytes };
}

function structsOf(
  { block, size }: FountainCode,
  { name, target }: Request,
  layout: ScratchLayout,
  { buffer, group }: Buffers,
): { equation: Struct; workspace: Struct } {
  const words = (member: string, bytes: number): Field =>
    field(`uint${target.wordBits}_t`, member, (8 * bytes) / target.wordBits);
  const equation = {
    name: "equation",
    meaning: "A record of the log",
    fields: [
      field("uint32_t", "record"),
      field("size_t", "pivot"),
      words("sum", buffer),
      words("row", layout.rowBytes),
    ],
  };
  const counts = ["needed", "records", "members", ...(block.isSystematic ? ["unknown"] : [])];
  const fields = [
    field(`const ${name}_flash *`, "flash"),
    ...[...counts, ...(block.isTs004 ? ["fragments", "size"] : [])].map((count) => field("size_t", count)),
    field("int", "error"),
    field("int", "fault"),
    words("held", buffer),
    { ...field(`${name}_equation`, "group", group), bytes: structBytes(target, equation) },
    field("uint8_t", "used", byteLength(layout.records)),
    ...(block.isSystematic ? [field("uint8_t", "known", byteLength(size.sources))] : []),
  ];
  return { equation, workspace: decoderWorkspace(fields) };
}

function checkSuitsDevice({ name, block, size }: FountainCode): void {
  if (block.symbolBits % 8 !== 0) {
    throw new UnmetError(
      `the erasure decoder in C takes symbols of whole bytes. Give ${name} a symbol-size, or choose sum-product.`,
    );
  }
  if (size.sources > MAX_SOURCES) {
    throw new UnmetError(
      `the erasure decoder in C takes at most ${MAX_SOURCES} source symbols, and ${name} has ${size.sources}. Take longer symbols.`,
    );
  }
}

/** The erasure decoder that works in the user's flash: a plan for each size of its buffers, the fastest first. */
export function deviceDecoders(code: FountainCode, request: Request): Part[] {
  checkSuitsDevice(code);
  const { block, device, scheme } = code;
  const { name, target } = request;
  const layout = scratchLayout(code);
  const rows = rowsView(code, request, "decoder");
  const longest = Math.max(block.symbolBytes, layout.rowBytes, layout.labelBytes);
  const plans = new Map(
    BUFFERS.map(({ buffer: most, group }) => {
      const buffer = roundUp(Math.min(most, longest), Math.max(4, device.writeUnit));
      return [`flash-${buffer}x${group}`, { buffer, group }];
    }),
  );
  return [...plans].map(([plan, buffers]) => {
    const { buffer, group } = buffers;
    const { equation, workspace } = structsOf(code, request, layout, buffers);
    const cost = deviceCost(code, target, rows, { ...layout, ...buffers });
    const data = {
      ...rows.data,
      ...rows.tables,
      layout,
      device,
      status: DEVICE_STATUS,
      workspace: structView(target, workspace),
      equation: structView(target, equation),
      chunk: buffer,
      staging: "(uint8_t *)work->group[0].sum",
      group,
      word: `uint${target.wordBits}_t`,
      wideWrites: device.writeUnit > 1,
      direct: block.isSystematic,
      labelWords: block.isTs004 ? 3 : 2,
      layoutId: hexLiteral(
        codeId(LAYOUT_VERSION, scheme.text, block.shape.sources, block.symbolBytes, ...Object.values(layout)),
        32,
      ),
      sources: block.isTs004 ? "work->fragments" : `${name.toUpperCase()}_SOURCE_SYMBOLS`,
      size: block.isTs004 ? "work->size" : `${name.toUpperCase()}_SYMBOL_BYTES`,
      size32: block.isTs004 ? "(uint32_t)work->size" : `${name.toUpperCase()}_SYMBOL_BYTES`,
    };
    return {
      name,
      role: "decoder",
      code,
      plan,
      summary:
        `${scheme.title} erasure decoder. It eliminates as symbols arrive, ${buffer} bytes at a time, ` +
        `in ${layout.scratchBytes} bytes of flash beside the image.`,
      features: [],
      estimate: estimateOf({ ...cost, workspaceBytes: structBytes(target, workspace) }, target),
      macros: render("fountain/sizes.h", request, data),
      declarations: render("fountain/device.h", request, data),
      units: [
        {
          tables: Object.values(rows.tables).filter((table) => table !== undefined),
          source: () => render("fountain/device.c", request, data),
        },
      ],
      probes: [
        deviceProbe(
          code,
          request,
          layout.scratchBytes,
          (sources, size) => new DeviceSession(code, sources, size),
        ),
      ],
    };
  });
}
