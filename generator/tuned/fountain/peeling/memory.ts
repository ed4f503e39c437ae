import { createReception, slotCount } from "../../../../src/codes/fountain/erasure/reception.ts";
import type { AnyFountainCode } from "../../../../src/library/fountain.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import { compile } from "../../../compile/compile.ts";
import { unitOf } from "../../../compile/parts.ts";
import { bound, call, input, output, scalar } from "../../../compile/program.ts";
import { I32 } from "../../../compile/range.ts";
import type { Part, Request } from "../../../plan/part.ts";
import { receiverProbe } from "../probes/receiver.ts";
import { loaderOf, sizesView } from "../view.ts";
import { roomFor, sessionInstructions } from "./room.ts";
import { rowsOf, withKernels } from "./rows.ts";

const MOST_BYTES = 2 ** 29;

/** The erasure decoder in AssemblyScript that peels. It has twice the room that a device would. */
export function peelingInMemory(code: AnyFountainCode, request: Request): Part[] {
  const rows = rowsOf(code);
  const sized = roomFor(rows);
  if (sized === undefined) return [];
  const { graph } = rows;
  const room = {
    symbols: 2 * sized.room.symbols - graph.sources,
    edges: 2 * sized.room.edges,
    inactive: Math.min(graph.columns, 2 * sized.room.inactive),
  };
  const symbolBytes = byteLength(code.symbolBits);
  const width = Math.ceil(symbolBytes / 4);
  if (4 * width * (room.symbols + slotCount(graph, room.inactive)) + 8 * room.edges > MOST_BYTES) return [];
  const fresh = createReception(graph, room, width);
  const { terms, dense } = fresh.substitution;
  const { words } = dense.sparse;
  const stored = new Int32Array(room.symbols * width);
  const reception = withKernels(
    fresh,
    rows,
    bound("loadAndSum", words, width, terms, bound("loadStored", words, stored, width)),
  );
  const memory = {
    reception,
    symbolBits: code.symbolBits,
    width,
    stored,
    symbol: new Uint8Array(symbolBytes),
  };
  const index = scalar("index", ...I32);
  const symbol = input("symbol", "Uint8Array", symbolBytes);
  const message = output("message", "Uint8Array", byteLength(code.messageBits));
  const entries = [
    {
      name: "receive_begin",
      parameters: [],
      steps: [call("beginReception", reception), call("symbolsNeeded", reception)],
    },
    { name: "receive", parameters: [index, symbol], steps: [call("keepSymbol", memory, index, symbol)] },
    { name: "receive_finish", parameters: [message], steps: [call("finishReception", memory, message)] },
  ];
  const compiled = compile(request, {
    workspace: { type: "decoder" },
    entries: entries.map((entry) => ({ ...entry, exported: true })),
  });
  const instructions = sessionInstructions(rows, sized.usual, symbolBytes, symbolBytes);
  const own = compiled.estimate("receive", "receive_begin", "receive_finish");
  return [
    {
      name: request.name,
      role: "decoder",
      code,
      plan: "peel",
      summary: `${rows.title} erasure decoder. It peels, and inactivates where that stalls.`,
      features: [],
      estimate: {
        ...own,
        instructions,
        worstInstructions: 1.3 * instructions,
      },
      units: [unitOf(compiled)],
      loader: loaderOf("erasure", request, sizesView(code), ["receiveBegin", "receive", "receiveFinish"]),
      probes: [receiverProbe(code)],
    },
  ];
}
