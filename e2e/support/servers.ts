import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { getRequestListener } from '@hono/node-server';

/** Starts a program that prints its address, and resolves with that. */
export async function startProgram(args, env = {}) {
  const child = spawn(process.execPath, args, {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let output = '';
  const url = await new Promise((resolve, reject) => {
    child.on('exit', () => reject(new Error(`${args.join(' ')} ended: ${output}`)));
    child.stdout.on('data', (chunk) => {
      output += chunk;
      const found = /http:\/\/\S+:\d+/.exec(output);
      if (found) resolve(found[0]);
    });
  });
  return { url, output: () => output, stop: () => child.kill() };
}

export async function startServer(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  return {
    port,
    url: `http://127.0.0.1:${port}`,
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
}

/**
 * A bare site. Its button runs `window.action`, and each query parameter becomes a response header.
 * `answerPost` takes a web Request.
 */
export function startSite(tinguinUrl, answerPost) {
  return startServer((request, response) => {
    if (request.method === 'POST')
      return getRequestListener(answerPost, { overrideGlobalObjects: false })(request, response);
    const { pathname, searchParams } = new URL(request.url, 'http://site');
    // As many hosts do, it answers with a page for a file that it lacks.
    if (pathname.startsWith('/.well-known/'))
      response.setHeader('Access-Control-Allow-Origin', '*');
    response.writeHead(200, { 'Content-Type': 'text/html', ...Object.fromEntries(searchParams) });
    response.end(`<!doctype html><title>Site</title><link rel="icon" href="data:,">
      <button hidden>Ask</button>
      <script type="module">
        import * as client from '${tinguinUrl}/client.js';
        Object.assign(window, client, { tinguinUrl: '${tinguinUrl}', outcomes: [] });
        window.record = (promise) =>
          promise.then(
            (value) => outcomes.push({ value }),
            ({ code, message }) => outcomes.push({ code, message }),
          );
        const button = document.querySelector('button');
        button.onclick = () => record(window.action());
        button.hidden = false;
      </script>`);
  });
}
