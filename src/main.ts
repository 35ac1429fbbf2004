import { start } from './managers/app/start.tsx';

const element = document.getElementById('app');
if (element) start(element);
