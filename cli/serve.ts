import { once } from 'node:events';
import { type IncomingMessage, type ServerResponse, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import type { Content } from './files.js';

export const LOOPBACK = '127.0.0.1';

/** A page elsewhere can point its own name at loopback, and would then read the user's rules. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.woff2', 'font/woff2'],
]);

function answer(files: ReadonlyMap<string, Content>, request: IncomingMessage, response: ServerResponse): void {
  const send = (status: number, content: Content, type = 'text/plain; charset=utf-8'): void => {
    const headers = { 'Content-Type': type, 'Cache-Control': 'no-cache', 'X-Content-Type-Options': 'nosniff' };
    response.writeHead(status, { ...headers, Allow: 'GET, HEAD' }).end(content);
  };
  const name = (request.url ?? '/').split('?')[0].slice(1) || 'index.html';
  const content = files.get(name);
  if (!OWN_HOST.test(request.headers.host ?? '')) send(403, `Open this page as ${LOOPBACK} or localhost.\n`);
  else if (request.method !== 'GET' && request.method !== 'HEAD') send(405, 'Only GET and HEAD are served.\n');
  else if (content === undefined) send(404, 'There is no such file.\n');
  else send(200, content, TYPES.get(extname(name)));
}

/** Serves these files from memory, and nothing else. Gives the port, or nothing if it is taken. */
export async function serve(files: ReadonlyMap<string, Content>, port: number): Promise<number | undefined> {
  const server = createServer((request, response) => answer(files, request, response));
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return undefined;
    throw error;
  }
  return (server.address() as AddressInfo).port;
}
