import { ts } from "ts-morph";
import type { Action, Line, Term } from "../../plan/kernels/syntax.ts";

/** The comment just above a node, as one line. */
export function commentOf(node: ts.Node): { comment?: string } {
  const source = node.getSourceFile().text;
  const attached =
    source
      .slice(node.getFullStart(), node.getStart())
      .split(/\n\s*\n/)
      .at(-1) ?? "";
  const comment = attached
    .replace(/\*\/|^\s*(\/\*+|\/\/|\*(?!\/))/gm, "")
    .replace(/\s+/g, " ")
    .trim();
  return comment === "" || comment.startsWith("biome-") ? {} : { comment };
}

function operation(operator: string, ...operands: Term[]): Term {
  return { kind: "operation", operator, operands };
}

function isStep(node: ts.Node): node is ts.PrefixUnaryExpression | ts.PostfixUnaryExpression {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
}

function isAssignment({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

function lowerCall({ expression: callee, arguments: given }: ts.CallExpression): Term {
  const args = given.map(lowerTerm);
  if (!ts.isPropertyAccessExpression(callee)) return { kind: "call", name: callee.getText(), args };
  if (callee.getText() === "Math.imul") return operation("*", ...args);
  return { kind: "method", of: lowerTerm(callee.expression), name: callee.name.text, args };
}

export function lowerTerm(node: ts.Expression): Term {
  if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node)) return lowerTerm(node.expression);
  if (ts.isNumericLiteral(node))
    return {
      kind: "number",
      value: Number(node.text) | 0,
      ...(/^0[xb]/.test(node.getText()) && { hex: true }),
    };
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
    return { kind: "boolean", value: node.kind === ts.SyntaxKind.TrueKeyword };
  if (ts.isIdentifier(node)) return { kind: "name", name: node.text };
  if (ts.isPropertyAccessExpression(node))
    return { kind: "member", of: lowerTerm(node.expression), name: node.name.text };
  if (ts.isElementAccessExpression(node))
    return { kind: "element", of: lowerTerm(node.expression), index: lowerTerm(node.argumentExpression) };
  if (ts.isCallExpression(node)) return lowerCall(node);
  if (ts.isConditionalExpression(node))
    return operation("?:", ...[node.condition, node.whenTrue, node.whenFalse].map(lowerTerm));
  if (isStep(node)) {
    const by = node.operator === ts.SyntaxKind.PlusPlusToken ? 1 : -1;
    const step: Term = { kind: "step", target: lowerTerm(node.operand), by };
    return ts.isPostfixUnaryExpression(node) ? step : operation("+", step, { kind: "number", value: by });
  }
  const prefixed: ts.Node = node;
  if (ts.isPrefixUnaryExpression(prefixed)) {
    const operator = ts.tokenToString(prefixed.operator) ?? "";
    return operation(operator === "-" ? "negate" : operator, lowerTerm(prefixed.operand));
  }
  if (ts.isBinaryExpression(node) && !isAssignment(node)) {
    const operator = node.operatorToken.getText().replace(/^([=!]=)=$/, "$1");
    return operation(operator, lowerTerm(node.left), lowerTerm(node.right));
  }
  return { kind: "unsupported", text: node.getText() };
}

function lowerEffects(node: ts.Expression): Action[] {
  if (isStep(node)) {
    const target = lowerTerm(node.operand);
    const operator = node.operator === ts.SyntaxKind.PlusPlusToken ? "+" : "-";
    return [{ kind: "assign", target, value: operation(operator, target, { kind: "number", value: 1 }) }];
  }
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken)
    return [node.left, node.right].flatMap(lowerEffects);
  if (!ts.isBinaryExpression(node) || !isAssignment(node))
    return [{ kind: "evaluate", value: lowerTerm(node) }];
  const [target, value] = [lowerTerm(node.left), lowerTerm(node.right)];
  const operator = node.operatorToken.getText().slice(0, -1);
  return [{ kind: "assign", target, value: operator === "" ? value : operation(operator, target, value) }];
}

function lowerDeclarations(list: ts.VariableDeclarationList): Action[] {
  return list.declarations.map(({ name, initializer, type }) => ({
    kind: "declare",
    name: name.getText(),
    constant: (list.flags & ts.NodeFlags.Const) !== 0,
    value: initializer
      ? lowerTerm(initializer)
      : type?.getText() === "boolean"
        ? { kind: "boolean", value: false }
        : { kind: "number", value: 0 },
  }));
}

function placed(node: ts.Node, actions: readonly Action[]): Line[] {
  const line = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;
  return actions.map((action, index) => ({ ...action, line, ...(index === 0 && commentOf(node)) }));
}

function lowerLoop(node: ts.ForStatement | ts.WhileStatement | ts.DoStatement): Action {
  const body = lowerLines(node.statement);
  if (!ts.isForStatement(node)) {
    const test = lowerTerm(node.expression);
    return { kind: "loop", start: [], test, update: [], body, testsLast: ts.isDoStatement(node) };
  }
  const { initializer: first, condition, incrementor } = node;
  return {
    kind: "loop",
    start: first
      ? placed(first, ts.isVariableDeclarationList(first) ? lowerDeclarations(first) : lowerEffects(first))
      : [],
    test: condition ? lowerTerm(condition) : { kind: "boolean", value: true },
    update: incrementor ? placed(incrementor, lowerEffects(incrementor)) : [],
    body,
    testsLast: false,
  };
}

function lowerStatement(node: ts.Statement): Action[] {
  if (ts.isVariableStatement(node)) return lowerDeclarations(node.declarationList);
  if (ts.isExpressionStatement(node)) return lowerEffects(node.expression);
  if (ts.isIfStatement(node)) {
    const [yes, no] = [lowerLines(node.thenStatement), lowerLines(node.elseStatement)];
    return [{ kind: "if", test: lowerTerm(node.expression), yes, no }];
  }
  if (ts.isForStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node))
    return [lowerLoop(node)];
  if (ts.isReturnStatement(node))
    return [{ kind: "return", ...(node.expression && { value: lowerTerm(node.expression) }) }];
  if (ts.isBreakStatement(node)) return [{ kind: "break" }];
  if (ts.isContinueStatement(node)) return [{ kind: "continue" }];
  if (ts.isEmptyStatement(node)) return [];
  return [{ kind: "evaluate", value: { kind: "unsupported", text: node.getText().split("\n")[0] ?? "" } }];
}

export function lowerLines(node: ts.Statement | undefined): Line[] {
  if (node === undefined) return [];
  return (ts.isBlock(node) ? [...node.statements] : [node]).flatMap((item) =>
    placed(item, lowerStatement(item)),
  );
}
