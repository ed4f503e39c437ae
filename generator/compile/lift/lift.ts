import { posix } from "node:path";
import { type InterfaceDeclaration, Node, Project, type SourceFile, type Statement } from "ts-morph";
import {
  type Declaration,
  INTRINSICS_MODULE,
  LIFTED_INTRINSICS,
  type Member,
  type Reference,
} from "../../plan/kernels/library.ts";
import { commentOf, lowerLines, lowerTerm } from "./lower.ts";
import { subsetFaults } from "./subset.ts";

export class LiftError extends Error {}

/** src/codes/gf/decode.kernel.ts becomes codes-gf-decode. */
function moduleOf(path: string): string {
  return path.replace(/^\/?(src|generator)\/|\.kernel\.ts$/g, "").replaceAll("/", "-");
}

function declaredName(statement: Statement): string | undefined {
  if (Node.isFunctionDeclaration(statement) || Node.isInterfaceDeclaration(statement))
    return statement.getName();
  return Node.isVariableStatement(statement) ? statement.getDeclarations()[0]?.getName() : undefined;
}

/** What each name at the top level of a file stands for. AssemblyScript's own built-ins are left out. */
function scopeOf(file: SourceFile): Map<string, Reference> {
  const scope = new Map<string, Reference>(
    LIFTED_INTRINSICS.map(({ name }) => [name, { module: INTRINSICS_MODULE, name }]),
  );
  for (const declaration of file.getImportDeclarations()) {
    const path = posix.join(file.getDirectoryPath(), declaration.getModuleSpecifierValue());
    if (!path.endsWith(".kernel.ts")) continue;
    for (const item of declaration.getNamedImports()) {
      scope.set(item.getName(), { module: moduleOf(path), name: item.getName() });
    }
  }
  for (const statement of file.getStatements()) {
    const name = declaredName(statement);
    if (name !== undefined) scope.set(name, { module: moduleOf(file.getFilePath()), name });
  }
  return scope;
}

function membersOf(statement: Statement): Member[] {
  const members = Node.isFunctionDeclaration(statement)
    ? statement.getParameters()
    : Node.isInterfaceDeclaration(statement)
      ? statement.getProperties()
      : [];
  return members.map((member) => ({
    name: member.getName(),
    type: member.getTypeNode()?.getText() ?? "i32",
    ...(Node.isPropertySignature(member) && !member.isReadonly() && { mutable: true }),
    ...commentOf(member.compilerNode),
  }));
}

function syntaxOf(statement: Statement): Pick<Declaration, "body" | "returns" | "value"> {
  if (Node.isFunctionDeclaration(statement)) {
    const returns = statement.getReturnTypeNode()?.getText() ?? "void";
    return { body: lowerLines(statement.compilerNode.body), returns };
  }
  const value = Node.isVariableStatement(statement) && statement.getDeclarations()[0]?.getInitializer();
  return value ? { value: lowerTerm(value.compilerNode) } : {};
}

/** A class without a constructor, which AssemblyScript lets an object literal fill. */
function classText(statement: InterfaceDeclaration): string {
  return statement
    .getText(true)
    .replace(/\binterface (?=\w+ )/, "class ")
    .replace(/^( +)(?:readonly )?(\w+): (\w+);/gm, (_, indent: string, name: string, type: string) => {
      const initial = type === "i32" ? "0" : type === "boolean" ? "false" : undefined;
      return initial === undefined
        ? `${indent}${name}!: ${type};`
        : `${indent}${name}: ${type} = ${initial};`;
    });
}

function codeText(statement: Statement): string {
  const start = statement.getStart(true);
  const edits: [Node, string][] = [];
  statement.forEachDescendant((node) => {
    if (Node.isPropertyAccessExpression(node) && node.getText() === "Math.imul") edits.push([node, "imul"]);
    if (Node.isNumericLiteral(node) && node.getLiteralValue() >= 2 ** 31)
      edits.push([node, `i32(${node.getText()})`]);
  });
  return edits.reduceRight(
    (text, [node, replacement]) =>
      text.slice(0, node.getStart() - start) + replacement + text.slice(node.getEnd() - start),
    statement.getText(true),
  );
}

function liftFile(file: SourceFile): Declaration[] {
  const scope = scopeOf(file);
  return file.getStatements().flatMap((statement): Declaration[] => {
    const name = declaredName(statement);
    if (name === undefined) return [];
    const uses = new Set<Reference>();
    statement.forEachDescendant((node) => {
      const used = Node.isIdentifier(node) && node.getText() !== name ? scope.get(node.getText()) : undefined;
      if (used !== undefined) uses.add(used);
    });
    const isClass = Node.isInterfaceDeclaration(statement);
    return [
      {
        module: moduleOf(file.getFilePath()),
        name,
        kind: isClass ? "class" : Node.isFunctionDeclaration(statement) ? "function" : "constant",
        exported: statement.getText().startsWith("export "),
        text: isClass ? classText(statement) : codeText(statement),
        uses: [...uses],
        members: membersOf(statement),
        ...commentOf(statement.compilerNode),
        ...syntaxOf(statement),
      },
    ];
  });
}

/** Lifts kernel files, given by path from the package root, to their syntax and to AssemblyScript. */
export function liftKernels(sources: ReadonlyMap<string, string>): Declaration[] {
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  const files = [...sources].map(([path, text]) => project.createSourceFile(`/${path}`, text));
  const faults = subsetFaults(files);
  const declarations = [...LIFTED_INTRINSICS, ...files.flatMap(liftFile)];
  const owners = new Map<string, string>();
  for (const { name, module } of declarations.filter(({ exported }) => exported)) {
    if (owners.has(name)) faults.push(`the kernels ${owners.get(name)} and ${module} both export ${name}.`);
    owners.set(name, module);
  }
  if (faults.length > 0) throw new LiftError(faults.join("\n"));
  return declarations;
}
