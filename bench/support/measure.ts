import { build } from 'vite';

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Measures both, taking turns at going first, and gives the two medians. */
export async function alternate(rounds, ours, peer, warmUps = 1) {
  const samples = new Map([
    [ours, []],
    [peer, []],
  ]);
  for (let round = -warmUps; round < rounds; round++) {
    for (const each of round % 2 ? [ours, peer] : [peer, ours]) {
      const sample = await each();
      if (round >= 0) samples.get(each).push(sample);
    }
  }
  return [...samples.values()].map(median);
}

const rounded = (number) => Number(number.toPrecision(3));

export function report(what, [ours, peer], unit, target) {
  console.log(
    `\n${what}: ${rounded(ours)} ${unit} beside ${rounded(peer)}, ${(ours / peer).toFixed(2)} times (${target})`,
  );
}

export function reportAlone(what, figure, unit, target) {
  console.log(`\n${what}: ${rounded(figure)} ${unit} (${target})`);
}

/** A peer's script, built for production as the app is. */
export async function bundle(entry) {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    define: { 'process.env.NODE_ENV': '"production"' },
    build: { write: false, lib: { entry, formats: ['iife'], name: 'peer' } },
  });
  return output[0].code;
}
