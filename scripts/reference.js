// Writes the API reference to reference/. It fails if a public function, class or method has no doc
// comment. With --check, it checks the comments and writes nothing.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Application, Converter, ReflectionKind } from 'typedoc';
import { entryPoints } from './entry-points.js';
import { fail } from './run.js';

const RELATED = 'Related types';
const names = new Map(
  entryPoints.map(({ name, folder }) => [resolve('src', folder, 'index.ts'), name]),
);

const app = await Application.bootstrapWithPlugins({
  name: 'TINGUIN API reference',
  entryPoints: [...names.keys()],
  tsconfig: 'tsconfig.types.json',
  // This adds the types that a public call takes or returns, but that no entry point exports.
  plugin: ['typedoc-plugin-missing-exports'],
  out: 'reference',
  readme: 'none',
  disableSources: true,
  excludeExternals: true,
  excludeInternal: true,
  // `npm run typecheck` reports type errors.
  skipErrorChecking: true,
  validation: { notDocumented: true, invalidLink: true, notExported: false },
  requiredToBeDocumented: ['Function', 'Class', 'Method'],
});
app.options.setValue('internalModule', RELATED);

app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
  if (!reflection.kindOf(ReflectionKind.Module)) return;
  const file = context.getSymbolFromReflection(reflection)?.declarations?.[0]?.getSourceFile();
  reflection.name = (file && names.get(resolve(file.fileName))) ?? reflection.name;
});

const project = (await app.convert()) ?? fail('TypeDoc could not read the source.');

// The plugin also adds types that only `@internal` members use. The public ones are in api.txt.
const record = readFileSync('api.txt', 'utf8');
for (const module of project.getReflectionsByKind(ReflectionKind.Module)) {
  if (module.name !== RELATED || !module.isDeclaration()) continue;
  for (const type of [...(module.children ?? [])])
    if (!record.includes(`\n// ${type.name}\n`)) project.removeReflection(type);
  if (!module.children?.length) project.removeReflection(module);
}

app.validate(project);
if (!process.argv.includes('--check')) await app.generateOutputs(project);
if (app.logger.hasErrors() || app.logger.hasWarnings())
  fail('Add or correct the doc comments that are named above.');
