import { build } from 'vite';

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Measures each in every round, with another one first each time, and gives their medians. */
export async function inTurns(rounds, measurements, warmUps = 1) {
  const samples = measurements.map(() => []);
  for (let round = 0; round < warmUps + rounds; round++) {
    for (const step of measurements.keys()) {
      const which = (round + step) % measurements.length;
      const sample = await measurements[which]();
      if (round >= warmUps) samples[which].push(sample);
    }
  }
  return samples.map(median);
}

export const alternate = (rounds, ours, peer, warmUps) => inTurns(rounds, [ours, peer], warmUps);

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
