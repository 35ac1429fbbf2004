// The benchmarks use Playwright's runner for its browser and the tests' helpers. They print their
// figures, and never fail for being slow.
import config from '../playwright.config.ts';

export default {
  ...config,
  projects: undefined,
  testDir: '.',
  testMatch: '*.bench.ts',
  outputDir: '../test-results/bench',
  workers: 1,
  timeout: 20 * 60_000,
};
