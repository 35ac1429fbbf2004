import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/**
 * Runs a command in the project's folder, and says whether it succeeded.
 *
 * @param {string} command
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 * @returns {boolean}
 */
export function attempt(command, args, env = {}) {
  const { status } = spawnSync(command, args, {
    cwd: root,
    stdio: 'inherit',
    env: { ...process.env, ...env },
    // On Windows, npm and npx are batch files.
    shell: process.platform === 'win32' && command !== process.execPath,
  });
  return status === 0;
}

/**
 * The same, but a failure ends this program too.
 *
 * @param {Parameters<typeof attempt>} command
 * @returns {void}
 */
export function run(...command) {
  if (!attempt(...command)) fail(`Failed: ${command[0]} ${command[1].join(' ')}`);
}

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(message);
  process.exit(1);
}
