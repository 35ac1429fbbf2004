import { ensureChromium } from './chromium.js';
import { ensureBuilt } from './prepare.js';
import { run } from './run.js';

ensureBuilt();
await ensureChromium();
run('npx', ['playwright', 'test', '--project', 'release', '--project', 'app-slow']);
