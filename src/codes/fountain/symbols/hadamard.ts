import { iterateUntilDecoded } from "../../../core/decoding/stepped.ts";
import { createSymbolCheck } from "../../../math/algebra/symbol-check.ts";
import { longestList } from "../../../math/matrix/matrix.ts";
import { checkMessageCount } from "../soft/planes.ts";
import { iterateHadamard } from "./hadamard.kernel.ts";
import { decideSymbols, type SymbolMethod, type SymbolProblem } from "./method.ts";

export function hadamardMethod(problem: SymbolProblem): SymbolMethod {
  const { block, graph, settings, q } = problem;
  checkMessageCount(q * (graph.edgeColumn.length + graph.rows));
  const check = createSymbolCheck(q, longestList(graph.rowStart) + 1);
  const messages = new Int16Array(q * graph.edgeColumn.length);
  const posteriors = new Int32Array(q * block.shape.columns);
  return (heard, accept) => {
    messages.fill(0);
    posteriors.fill(0);
    return iterateUntilDecoded(settings, {
      iterate: () => iterateHadamard(graph, check, heard, messages, posteriors),
      isDecoded: () =>
        accept(decideSymbols(problem, (column) => posteriors.subarray(column * q, (column + 1) * q))),
    });
  };
}
