#!/usr/bin/env node
import { createRequire } from 'node:module';
import { hasCode, messageOf } from '../protocol/errors.ts';
import { escapeControls } from '../protocol/text/visible-text.ts';
import { CA_USAGE } from './ca/usage.ts';
import { headers, HEADERS_USAGE } from './headers-command.ts';
import { serve, SERVE_USAGE } from './serve-command.ts';
import { verify, VERIFY_USAGE } from './verify-command.ts';

const COMMANDS = new Map<string, { run: (args: string[]) => unknown; usage: string }>([
  ['serve', { run: serve, usage: SERVE_USAGE }],
  ['headers', { run: headers, usage: HEADERS_USAGE }],
  ['verify', { run: verify, usage: VERIFY_USAGE }],
  [
    'ca',
    {
      run: async (args: string[]) => (await import('./ca/ca-command.ts')).ca(args),
      usage: CA_USAGE,
    },
  ],
]);

const [name = '', ...args] = process.argv.slice(2);
const command = COMMANDS.get(name);
const usage = (command ? [command] : [...COMMANDS.values()]).map((each) => each.usage).join('\n\n');

function isUsageError(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return hasCode(error, 'invalid-argument') || (code?.startsWith('ERR_PARSE_ARGS') ?? false);
}

if ([name, ...args].some((word) => word === '--help' || word === '-h')) {
  console.log(usage);
} else if (name === '--version') {
  const manifest = createRequire(import.meta.url)('tinguin/package.json') as { version: string };
  console.log(manifest.version);
} else if (command) {
  await Promise.resolve(args)
    .then(command.run)
    .catch((error: unknown) => {
      console.error(`tinguin ${name}: ${escapeControls(messageOf(error))}`);
      if (isUsageError(error)) console.error(`\n${usage}`);
      process.exitCode = isUsageError(error) ? 2 : 1;
    });
} else {
  console.error(name ? `tinguin: there is no command "${name}".\n\n${usage}` : usage);
  process.exitCode = 2;
}
