import { ensureChromium } from './chromium.js';
import { ensureBuilt } from './prepare.js';
import { run } from './run.js';

ensureBuilt();
run('npx', ['vitest', 'run']);
await ensureChromium();
run('npx', ['playwright', 'test', '--project', 'app', '--project', 'app-in-windows']);
