import { start } from './app/start/start.tsx';

const element = document.getElementById('app');
if (element) start(element);
