import type { INestApplication } from '@nestjs/common';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';

export const platforms = {
  express: () => new ExpressAdapter(),
  fastify: () => new FastifyAdapter({ forceCloseConnections: true }),
};

export type Call = (
  request: string,
  body?: string,
  headers?: Record<string, string>,
) => Promise<{ status: number; type: string; headers: Headers; text: string; json: any }>;

/** Runs `work` against an application on loopback. A request is a method and a path. */
export async function serving(app: INestApplication, work: (call: Call, url: string) => unknown) {
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  const call: Call = async (request, body, more) => {
    const [method, path] = request.split(' ');
    const sent = body?.startsWith('<') ? 'application/xml' : 'application/json';
    const headers = { ...(body !== undefined && { 'content-type': sent }), ...more };
    const response = await fetch(url + path, { method, body, headers });
    const text = await response.text();
    const type = response.headers.get('content-type')?.split(';')[0] ?? '';
    const json = type.endsWith('json') && text ? JSON.parse(text) : undefined;
    return { status: response.status, type, headers: response.headers, text, json };
  };
  try {
    await work(call, url);
  } finally {
    await app.close();
  }
}
