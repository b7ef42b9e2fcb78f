import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';

const POLICY = [
  "default-src 'none'",
  "connect-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
};

/** Serves these files and no others on loopback, under a policy that allows no connections. Port 0 is any free one. */
export async function serve(
  files: ReadonlyMap<string, string>,
  port: number,
): Promise<{ server: Server; url: string }> {
  const server = createServer((request, response) => {
    const name = request.url!.split('?')[0].slice(1) || 'index.html';
    if (!files.has(name)) return void response.writeHead(404).end();
    response.writeHead(200, {
      'Content-Type': `${MEDIA_TYPES[extname(name)]}; charset=utf-8`,
      'Content-Security-Policy': POLICY,
      'X-Content-Type-Options': 'nosniff',
      'Cache-Control': 'no-cache',
    });
    response.end(files.get(name));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const bound = server.address() as AddressInfo;
  return { server, url: `http://${bound.address}:${bound.port}/` };
}
