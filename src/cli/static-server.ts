import { createServer, type Server, type ServerResponse } from 'node:http';
import sirv from 'sirv';
import { headersFor } from './headers.ts';

function refuse(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain', 'Cache-Control': 'no-store' });
  response.end(`${text}\n`);
}

/** Serves the files that `folder` holds at start, and the list of `authorities` that the app suggests. */
export function createStaticServer(
  folder: string,
  connectTo: readonly string[],
  authorities: readonly string[],
): Server {
  const files = sirv(folder, { etag: true, brotli: true, gzip: true });
  return createServer((request, response) => {
    const [path = '/'] = (request.url ?? '/').split('?');
    for (const [name, value] of Object.entries(headersFor(path, connectTo))) {
      response.setHeader(name, value);
    }
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      response.setHeader('Allow', 'GET, HEAD');
      return refuse(response, 405, 'TINGUIN is static files. Use GET.');
    }
    if (path === '/authorities.json') {
      response
        .writeHead(200, { 'Content-Type': 'application/json' })
        .end(JSON.stringify(authorities));
      return;
    }
    // The files are small, and a range of a compressed one would be of no use.
    delete request.headers.range;
    files(request, response, () => refuse(response, 404, 'There is no such file.'));
  });
}
