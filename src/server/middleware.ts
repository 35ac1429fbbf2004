/**
 * The part of Node's request that the middleware uses. `body` is set if a parser such as
 * `express.json()` ran first.
 */
export interface NodeRequest extends AsyncIterable<Uint8Array> {
  method?: string | undefined;
  url?: string | undefined;
  originalUrl?: string;
  headers: Record<string, string | string[] | undefined>;
  readableEnded: boolean;
  body?: unknown;
}

/** The part of Node's `ServerResponse` that the middleware uses. */
export interface NodeResponse {
  /** Sends the status and the headers. */
  writeHead(status: number, headers: Record<string, string>): unknown;
  /** Sends the body, and ends the response. */
  end(body: Uint8Array): unknown;
}

function bodyOf(request: NodeRequest): BodyInit {
  const { body } = request;
  if (request.readableEnded)
    return typeof body === 'string' || body instanceof Uint8Array
      ? (body as BodyInit)
      : JSON.stringify(body ?? null);
  let chunks: AsyncIterator<Uint8Array> | undefined;
  return new ReadableStream<Uint8Array>(
    {
      async pull(stream) {
        const next = await (chunks ??= request[Symbol.asyncIterator]()).next();
        if (next.done) stream.close();
        else stream.enqueue(next.value);
      },
    },
    { highWaterMark: 0 },
  );
}

function webRequestOf(request: NodeRequest, url: string): Request {
  const { method = 'GET' } = request;
  const headers = Object.entries(request.headers).flatMap(([name, values = []]) =>
    // HTTP/2 lists the method and the path among its headers.
    name.startsWith(':') ? [] : [values].flat().map((value): [string, string] => [name, value]),
  );
  return new Request(url, {
    method,
    headers,
    ...(method === 'POST' && { body: bodyOf(request), duplex: 'half' }),
  });
}

/** A request handler for Express or Node's own HTTP server. */
export type Middleware = (
  request: NodeRequest,
  response: NodeResponse,
  next: (error?: unknown) => void,
) => void;

export function middlewareFor(
  origin: string,
  isOurs: (path: string) => boolean,
  handle: (request: Request) => Promise<Response | undefined>,
): Middleware {
  async function answer(request: NodeRequest, response: NodeResponse): Promise<boolean> {
    const path = request.originalUrl ?? request.url ?? '';
    const answered =
      isOurs(path.replace(/\?.*/, '')) && (await handle(webRequestOf(request, origin + path)));
    if (!answered) return false;
    const body = new Uint8Array(await answered.arrayBuffer());
    response.writeHead(answered.status, Object.fromEntries(answered.headers));
    response.end(body);
    return true;
  }
  return (request, response, next) =>
    void answer(request, response).then((isAnswered) => {
      if (!isAnswered) next();
    }, next);
}
