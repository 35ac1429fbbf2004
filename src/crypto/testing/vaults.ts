import { createMemoryArchive } from '../../archive/memory.ts';
import { createCryptoMan } from '../cryptoman.ts';

export const SET_UP = {
  seed: 'qpwoeiruty zmxncbv 1029',
  password: 'pingüin on the ice',
  mark: { phrase: 'Green teapot', colour: 'teal' },
};

/** Prompts that answer at once, and list what they were asked. */
export function answering(changes = {}) {
  const answers = { ...SET_UP, ...changes };
  const asked = [];
  return {
    asked,
    setUp: ({ submit }) => (asked.push('setUp'), submit(answers)),
    unlock: ({ submit }) => (asked.push('unlock'), submit(answers.password)),
  };
}

export async function unlocked(archive = createMemoryArchive(), options = {}) {
  const cryptoMan = createCryptoMan({ archive, ...options });
  await cryptoMan.init({ prompts: answering() });
  return cryptoMan;
}

export async function copyOf(archive) {
  return createMemoryArchive(Object.fromEntries(await archive.list('')));
}
