import {
  type BinaryExpression,
  type ElementAccessExpression,
  Node,
  type SourceFile,
  SyntaxKind,
} from "ts-morph";

const REFUSED: ReadonlyMap<SyntaxKind, string> = new Map([
  [SyntaxKind.AsteriskToken, "`*` does not wrap at 32 bits in JavaScript. Use Math.imul"],
  [SyntaxKind.AsteriskEqualsToken, "`*=` does not wrap at 32 bits in JavaScript. Use Math.imul"],
  [SyntaxKind.AsteriskAsteriskToken, "`**` is not an integer operator. Use a shift"],
  [SyntaxKind.SlashToken, "`/` gives a fraction in JavaScript. Use divide"],
  [SyntaxKind.SlashEqualsToken, "`/=` gives a fraction in JavaScript. Use divide"],
  [SyntaxKind.ArrowFunction, "kernels have no closures"],
  [SyntaxKind.FunctionExpression, "kernels have no closures"],
  [SyntaxKind.ClassDeclaration, "kernels have no classes. Use an interface"],
  [SyntaxKind.TypeAliasDeclaration, "kernels have no type aliases"],
  [SyntaxKind.ForOfStatement, "kernels use counted loops"],
  [SyntaxKind.ForInStatement, "kernels use counted loops"],
  [SyntaxKind.LabeledStatement, "AssemblyScript has no labels"],
  [SyntaxKind.ObjectBindingPattern, "kernels do not destructure"],
  [SyntaxKind.ArrayBindingPattern, "kernels do not destructure"],
  [SyntaxKind.ArrayLiteralExpression, "kernels do not allocate. Pass a typed array in"],
  [SyntaxKind.ObjectLiteralExpression, "kernels do not allocate. Pass the object in"],
  [SyntaxKind.NewExpression, "kernels do not allocate. Pass a typed array in"],
  [SyntaxKind.ThrowStatement, "kernels do not throw"],
  [SyntaxKind.UnionType, "AssemblyScript has no union types"],
  [SyntaxKind.NumberKeyword, "`number` is a float in AssemblyScript. Use i32"],
]);

const ARRAY_METHODS: readonly string[] = ["fill", "set", "copyWithin"];

/** The methods that kernels may call: some of a typed array, and the members of their interfaces that are functions. */
function methodsOf(files: readonly SourceFile[]): Set<string> {
  const members = files.flatMap((file) => file.getInterfaces()).flatMap((item) => item.getProperties());
  const functions = members.filter((member) => Node.isFunctionTypeNode(member.getTypeNode()));
  return new Set([...ARRAY_METHODS, ...functions.map((member) => member.getName())]);
}

function enclosing(node: Node): Node | undefined {
  const parent = node.getParent();
  return Node.isParenthesizedExpression(parent) ? enclosing(parent) : parent;
}

/** Whether a bitwise operator brings the value back to 32 signed bits. */
function isCoerced(node: Node): boolean {
  const parent = enclosing(node);
  return Node.isBinaryExpression(parent) && /^([|&^]|<<|>>)=?$/.test(parent.getOperatorToken().getText());
}

function checkLoad(node: ElementAccessExpression): string | undefined {
  const parent = enclosing(node);
  const stored =
    Node.isBinaryExpression(parent) &&
    parent.getLeft() === node &&
    parent.getOperatorToken().getText() === "=";
  const widened = Node.isAsExpression(parent) && parent.getTypeNode()?.getText() === "i32";
  return stored || widened
    ? undefined
    : "narrow loads add in their own width in AssemblyScript. Write `as i32`";
}

function checkShift(node: BinaryExpression): string | undefined {
  if (!node.getOperatorToken().getText().startsWith(">>>")) return undefined;
  const count = node.getRight();
  if (Node.isNumericLiteral(count) && count.getLiteralValue() % 32 !== 0) return undefined;
  return isCoerced(node) ? undefined : "`>>>` by 0 passes 2^31 in JavaScript. Follow it with `| 0` or a mask";
}

function fault(node: Node, methods: ReadonlySet<string>): string | undefined {
  if (Node.isElementAccessExpression(node)) return checkLoad(node);
  if (Node.isBinaryExpression(node)) return checkShift(node);
  if (Node.isNumericLiteral(node)) {
    const value = node.getLiteralValue();
    if (!Number.isInteger(value) || /^\d*\.|^\d+e/.test(node.getText())) return "kernels hold only integers";
    const fits = value < 2 ** 31 || (value < 2 ** 32 && isCoerced(node));
    return fits ? undefined : "this literal is not an i32. Write `| 0` after it";
  }
  if (Node.isTypeReference(node) && /^(Float|Big)/.test(node.getText()))
    return "kernels hold only 32-bit integers";
  if (Node.isStringLiteral(node) && !Node.isImportDeclaration(node.getParent()))
    return "kernels hold no text";
  if (Node.isFunctionDeclaration(node) && !Node.isSourceFile(node.getParent()))
    return "kernels have no closures";
  if (Node.isCallExpression(node)) {
    const callee = node.getExpression();
    if (!Node.isPropertyAccessExpression(callee)) return undefined;
    const allowed =
      callee.getText() === "Math.imul" ||
      (methods.has(callee.getName()) && !callee.getText().startsWith("Math."));
    return allowed
      ? undefined
      : `${callee.getText()} is not in the kernel subset. See src/math/fixed/intrinsics.ts`;
  }
  if (
    Node.isImportDeclaration(node) &&
    !/(\.kernel|\/intrinsics)\.ts$/.test(node.getModuleSpecifierValue())
  ) {
    return "kernels import only other kernels and the intrinsics";
  }
  return REFUSED.get(node.getKind());
}

/** Each place where a kernel would not mean the same in TypeScript and AssemblyScript, as file:line: cause. */
export function subsetFaults(files: readonly SourceFile[]): string[] {
  const methods = methodsOf(files);
  const faults: string[] = [];
  for (const file of files)
    file.forEachDescendant((node) => {
      const cause = fault(node, methods);
      if (cause !== undefined)
        faults.push(`${file.getFilePath().slice(1)}:${node.getStartLineNumber()}: ${cause}.`);
    });
  return faults;
}
