import { relative } from "node:path";
import type TypeScript from "@tslab/typescript-for-tslab";
import { compiler } from "../tslab.js";
import { readLiterally } from "./literal.js";
import { Project } from "./project.js";

const ts = compiler();

type Diagnostic = TypeScript.DiagnosticWithLocation;

/** Finding the missing name or module among Node's may be all that such a cell needs. */
const UNKNOWN_NAME = /^Cannot find (name|module|namespace)|'(typeof globalThis|ErrorConstructor)'/;
const ASSIGNS_TO_IMPORT = 2632;

const messageOf = ({ messageText }: Diagnostic): string =>
  ts.flattenDiagnosticMessageText(messageText, "\n");

function faultsIn(project: Project, path: string): Diagnostic[] {
  const program = project.service.getProgram() as TypeScript.Program;
  const file = program.getSourceFile(path) as TypeScript.SourceFile;
  const syntax = program.getSyntacticDiagnostics(file);
  const faults = (
    syntax.length > 0 ? syntax : program.getSemanticDiagnostics(file)
  ) as Diagnostic[];
  if (project.knowsNode || !faults.some((fault) => UNKNOWN_NAME.test(messageOf(fault))))
    return faults;
  project.knowsNode = true;
  project.update();
  return faultsIn(project, path);
}

/** The innermost statement that holds a place. */
function statementAt(node: TypeScript.Node, position: number): TypeScript.Node | undefined {
  const child = ts.forEachChild(node, (c) =>
    c.pos <= position && position < c.end ? c : undefined,
  );
  return child && (statementAt(child, position) ?? (ts.isStatement(child) ? child : undefined));
}

let literal: { project: Project; of?: Map<string, string> } | undefined;

/** Those of a cell's faults that its literal reading shares, in that reading's more exact words. */
function confirmed(project: Project, path: string, faults: Diagnostic[]): Diagnostic[] {
  literal ??= { project: new Project() };
  literal.project.knowsNode ||= project.knowsNode;
  if (literal.of !== project.cells) {
    literal.of = project.cells;
    const cells = [...project.cells].map(
      ([name, text]) => [name, readLiterally(text).text] as const,
    );
    literal.project.update(new Map(cells), project.roots);
  }
  const { file } = faults[0];
  const { original } = readLiterally(file.text);
  const again = faultsIn(literal.project, path).map((f) => ({
    ...f,
    file,
    start: original(f.start),
  }));
  const found = faults.flatMap(({ start }) => {
    const statement = statementAt(file, start);
    const same = again.filter((fault) => fault.start === start);
    return same.length > 0 ? same : again.filter((f) => statementAt(file, f.start) === statement);
  });
  return [...new Set(found)];
}

/** The reader's own modules that a file imports, directly or not. */
function localImports(
  program: TypeScript.Program,
  path: string,
  found = new Set<string>(),
): Set<string> {
  const { imports } = program.getSourceFile(path) as unknown as {
    imports: TypeScript.StringLiteral[];
  };
  for (const specifier of imports) {
    if (!/^\.(?!\/__cell_)/.test(specifier.text)) continue;
    const file = program
      .getTypeChecker()
      .getSymbolAtLocation(specifier)
      ?.valueDeclaration?.getSourceFile();
    if (!file || file.isDeclarationFile || found.has(file.fileName)) continue;
    localImports(program, file.fileName, found.add(file.fileName));
  }
  return found;
}

/** The compiler's objections to the cell at `path` and to its modules, each with its place. */
export function diagnose(project: Project, path: string, folder: string): string[] {
  const suspected = faultsIn(project, path);
  const program = project.service.getProgram() as TypeScript.Program;
  const parses = program.getSyntacticDiagnostics(program.getSourceFile(path)).length === 0;
  const own = suspected.length > 0 && parses ? confirmed(project, path, suspected) : suspected;
  const imported = [...localImports(program, path)].flatMap((each) => faultsIn(project, each));
  return [...own, ...imported].flatMap((fault) => {
    const { line, character } = fault.file.getLineAndCharacterOfPosition(fault.start);
    const isCell = fault.file.fileName === path;
    // A cell's line 0 is the hidden one, which fails only through a fault that is told elsewhere.
    if (isCell && line === 0) return [];
    const place = isCell
      ? `line ${line}`
      : `${relative(folder, fault.file.fileName)}, line ${line + 1}`;
    const message = messageOf(fault).replace(/import\("[^"]*__cell_-?\d+__"\)\./g, "");
    const reason =
      fault.code === ASSIGNS_TO_IMPORT ? message.replace("an import", "a constant") : message;
    return `${place}, column ${character + 1}: ${reason}`;
  });
}
