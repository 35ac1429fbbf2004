// Who may import whom. docs/architecture.md gives the same tables in words.

/** Each folder of `src/` may import `protocol/`, those named for it, and whatever they may import. */
const FOLDERS = {
  protocol: [],
  archive: [],
  tinguin: [],
  ui: ['tinguin'],
  primitives: [],
  vault: ['primitives', 'archive'],
  crypto: ['vault'],
  certificates: ['crypto'],
  statements: ['certificates', 'verify'],
  files: ['crypto'],
  client: [],
  verify: [],
  database: [],
  server: ['statements', 'database'],
  testing: ['verify', 'primitives'],
  authority: ['certificates', 'database'],
  cli: ['authority', 'server', 'statements', 'files'],
  app: ['ui', 'statements', 'files'],
};

/** The same for the parts of `src/app/`. */
const APP_PARTS = {
  context: [],
  prompts: ['context'],
  confirm: ['prompts'],
  channels: ['confirm'],
  screens: ['confirm'],
  start: ['channels', 'screens'],
};

/** Where the build starts. A file that none of them leads to is unused. */
const ENTRIES = [
  '^src/(index|main)\\.ts$',
  '^src/(client|client/react|server|testing|verify|crypto|crypto/legacy|certificates|statements|files|app)/index\\.ts$',
  '^src/client/link-page/main\\.ts$',
  '^src/cli/cli\\.ts$',
  '^src/app/start/offline/service-worker\\.ts$',
];

/** It is a program like anyone's, and so has a rule of its own. */
const TOUR = '^src/app/screens/tour/';

const reach = (table, name) => [name, ...table[name].flatMap((next) => reach(table, next))];
const anyOf = (names) => `(${[...new Set(names)].join('|')})`;

function layers(root, table, shared = []) {
  const unlisted = {
    name: `every folder of ${root} is in the table`,
    from: { path: `^${root}[^/]+/`, pathNot: `^${root}${anyOf(Object.keys(table))}/` },
    to: {},
  };
  const listed = Object.keys(table).map((name) => ({
    name: `${root}${name}/ imports only the folders named for it`,
    from: { path: `^${root}${name}/`, pathNot: TOUR },
    to: { path: `^${root}`, pathNot: `^${root}${anyOf([...shared, ...reach(table, name)])}/` },
  }));
  return [unlisted, ...listed];
}

const rules = [
  { name: 'no import circle', from: {}, to: { circular: true } },
  { name: 'every import resolves', from: {}, to: { couldNotResolve: true, pathNot: '^virtual:' } },
  {
    name: 'no unused file',
    from: { path: ENTRIES },
    to: { path: '^src/', pathNot: [...ENTRIES, '\\.d\\.ts$'], reachable: false },
  },
  ...layers('src/', FOLDERS, ['protocol']),
  ...layers('src/app/', APP_PARTS),
  {
    name: "app/ reaches the vault through vault.ts and its folders' index.ts",
    from: { path: '^src/app/' },
    to: { path: '^src/vault/', pathNot: '^src/vault/(vault|[^/]+/index)\\.ts$' },
  },
  {
    name: 'the tour uses only the public API',
    from: { path: TOUR },
    // `english` only sets a window's public `lang`.
    to: { path: '^src/', pathNot: [TOUR, '^src/index\\.ts$', '/parts/English\\.tsx$'] },
  },
  {
    name: 'only ui/, app/ and the hook use React',
    from: { path: '^src/', pathNot: '^src/(ui|app|client/react)/' },
    to: { path: 'node_modules/((@types/)?react(-dom)?/|zustand/(esm/)?(index|react))' },
  },
  {
    name: 'only database/, authority/ and cli/ need Node',
    from: { path: '^src/', pathNot: '^src/(database|authority|cli)/' },
    to: { dependencyTypes: ['core'], dependencyTypesNot: ['type-only'] },
  },
  {
    name: "the client has no dependency, but for the hook's React",
    from: { path: '^src/client/' },
    to: { pathNot: '^src/|node_modules/(@types/)?react/' },
  },
  {
    name: "the product uses no test's helper",
    from: { path: '^src/' },
    to: { path: '^(test-support|e2e|bench|scripts|examples)/' },
  },
];

export default {
  forbidden: rules.map((rule) => ({ severity: 'error', ...rule })),
  options: {
    exclude: ['\\.test\\.tsx?$', '/fixtures/'],
    doNotFollow: 'node_modules',
    // Imports of types count too.
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default'] },
  },
};
