import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';

/** All that a site's request can bring up, and the screens that everyone uses. */
const TRANSLATED =
  /^src\/(ui\/(?!html\/(?!Html))|app\/(start(?!\/offline\/(service|good|outdated))|confirm|prompts|channels\/sealed|screens\/(home|receipts|settings|parts))\/|protocol\/payment\/(payment-words|terms|claimed)|server\/link\/words)/;

/** Where an argument of these is a message. */
const MESSAGE_AT = new Map(Object.entries({ t: 0, msg: 0, problem: 1 }));

/** Their text is for programmers, or is no text at all. */
const NOT_FOR_PEOPLE =
  /^(TinguinError|Error|checkArgument|invalidField|console\.\w+|.*\.(querySelector|querySelectorAll|closest|matches|get|includes))$/;

/** A capitalised word, or two words in a row. */
const LOOKS_LIKE_WORDS = /(^|\s)[A-Z][a-z]+(\s|[.…?!:]|$)|\b[a-z]{2,} [a-z]{2,}\b/;

/**
 * @param {ts.Node} node
 * @returns {boolean} Whether nothing inside it is shown, or it is marked with the comment `not-words`.
 */
function isExempt(node) {
  return (
    ts.isImportDeclaration(node) ||
    ts.isTypeNode(node) ||
    ((ts.isCallExpression(node) || ts.isNewExpression(node)) &&
      NOT_FOR_PEOPLE.test(node.expression.getText())) ||
    ((ts.isJsxAttribute(node) || ts.isPropertyAssignment(node)) &&
      /^(className|data-.*|d|rel)$/.test(node.name.getText())) ||
    (ts.isBinaryExpression(node) && /^[=!]==$/.test(node.operatorToken.getText())) ||
    (ts.isLiteralExpression(node) &&
      (ts.isCaseClause(node.parent) || Object(node.parent).name === node)) ||
    node.getFullText().slice(0, node.getLeadingTriviaWidth()).includes('not-words')
  );
}

/**
 * @returns {{ messages: Map<string, { files: Set<string>, notes: Set<string> }>, literals: string[] }} Each
 * message of the source, and each place where a translated part has words that are no message.
 */
export function findMessages() {
  const messages = new Map();
  /** @type {string[]} */
  const literals = [];
  const files = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .map((name) => `src/${name.replaceAll('\\', '/')}`)
    .filter((name) => /\.tsx?$/.test(name) && !name.includes('.test.'));

  for (const file of files.sort()) {
    const source = ts.createSourceFile(
      file,
      readFileSync(file, 'utf8'),
      ts.ScriptTarget.Latest,
      true,
    );
    const lines = source.text.split('\n');
    const lineOf = (/** @type {ts.Node} */ node) =>
      source.getLineAndCharacterOfPosition(node.getStart()).line;

    /** @type {(node: ts.Node, isChecked: boolean) => void} */
    const visit = (node, isChecked) => {
      const name = ts.isCallExpression(node) ? node.expression.getText() : '';
      const given = ts.isCallExpression(node) ? node.arguments : [];
      const at = MESSAGE_AT.get(name);
      const texts = (
        name === 'plural' ? given.slice(1, 3) : at === undefined ? [] : given.slice(at, at + 1)
      ).filter(ts.isStringLiteralLike);
      const [one, other] = texts.map(({ text }) => text);
      if (one !== undefined) {
        const message =
          other === undefined ? one : `{count, plural, one {${one}} other {${other}}}`;
        const entry = messages.get(message) ?? { files: new Set(), notes: new Set() };
        const note = /\/\/ Translators: (.*)/.exec(lines[lineOf(node) - 1] ?? '')?.[1];
        if (note) entry.notes.add(note);
        messages.set(message, entry);
        entry.files.add(file);
      }
      const isLiteral = ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node);
      const isWords = ts.isJsxText(node)
        ? /\p{Ll}{2}/u.test(node.text)
        : isLiteral && LOOKS_LIKE_WORDS.test(node.text);
      const isCheckedHere = isChecked && !isExempt(node);
      if (isCheckedHere && isWords)
        literals.push(`${file}:${lineOf(node) + 1}: ${node.getText().trim().slice(0, 60)}`);
      node.forEachChild((child) => {
        if (!texts.some((text) => text === child)) visit(child, isCheckedHere);
      });
    };
    visit(source, TRANSLATED.test(file));
  }
  return { messages, literals };
}
