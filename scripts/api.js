// Writes the names and types of each entry point of the build to api.txt. With --check, it fails
// instead if they differ from what is recorded there.
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { fail } from './run.js';

/** @type {{ exports: Record<string, string | { types: string, default: string }> }} */
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(manifest.exports).flatMap(([path, files]) =>
  typeof files === 'string' ? [] : [{ name: `tinguin${path.slice(1)}`, ...files }],
);
const program = ts.createProgram(
  entries.map(({ types }) => types),
  { strict: true, module: ts.ModuleKind.NodeNext, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

/**
 * @param {ts.Symbol} symbol
 * @returns {ts.Symbol}
 */
function resolved(symbol) {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/**
 * @param {ts.Symbol} symbol
 * @returns {ts.Node[]} Its statements in the build. Types of the platform and of React have none.
 */
function statementsOf({ declarations = [] }) {
  return declarations
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter(({ parent }) => parent && ts.isSourceFile(parent))
    .filter((node) => !node.getSourceFile().fileName.includes('/node_modules/'));
}

/**
 * A type that is inferred from a schema is written out, or the schema library's would follow it.
 *
 * @param {ts.Node} statement
 * @param {Set<ts.Symbol>} reached Gets the declarations that the statement names.
 * @returns {string}
 */
function print(statement, reached) {
  if (ts.isTypeAliasDeclaration(statement) && statement.getText().includes('InferOutput<')) {
    const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias;
    const type = checker.typeToString(checker.getTypeAtLocation(statement), undefined, flags);
    return `type ${statement.name.text} = ${type};`;
  }
  /** @type {(node: ts.Node) => void} */
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) reached.add(resolved(symbol));
    node.forEachChild(visit);
  };
  visit(statement);
  return printer.printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile());
}

/** @type {Set<ts.Symbol>} */
const reached = new Set();
const sections = [];
for (const entry of entries) {
  const file = /** @type {ts.Node} */ (program.getSourceFile(entry.types));
  const exported = checker.getExportsOfModule(
    /** @type {ts.Symbol} */ (checker.getSymbolAtLocation(file)),
  );
  const values = Object.keys(await import(pathToFileURL(entry.default).href));
  const types = exported.map(({ name }) => name).filter((name) => !values.includes(name));
  const names = [...values.sort(), ...types.sort().map((name) => `type ${name}`)];
  sections.push([`${entry.name} exports`, ...names].join('\n    '));
  for (const symbol of exported) reached.add(resolved(symbol));
}

/** The bundler numbers a name that occurs twice, in an order of its own. */
const NUMBERING = /\$\d+\b/g;
const declarations = [];
for (const symbol of reached) {
  const printed = statementsOf(symbol).map((statement) => print(statement, reached));
  const text = printed.join('\n').replace(/^declare /gm, '');
  if (text) declarations.push(`// ${symbol.name}\n${text}`.replace(NUMBERING, ''));
}

const record = `${[...sections, ...declarations.sort()].join('\n\n')}\n`;
if (!process.argv.includes('--check')) writeFileSync('api.txt', record);
else if (readFileSync('api.txt', 'utf8') !== record) {
  fail(`The build's public API differs from api.txt.
Run "npm run api", and check in the diff that every program of the last release still works.`);
}
