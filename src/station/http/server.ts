import { once } from 'node:events';
import { type IncomingMessage, type ServerResponse, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { BenchError, InputError, codeOf, messageOf } from '../../errors.js';
import { Refusal } from '../refusal.js';
import { admit } from './guard.js';

/** Lets the last answers leave before their connections are closed. */
const FAREWELL_MS = 500;

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

export interface Call {
  request: IncomingMessage;
  query: URLSearchParams;
  /** What stands for `:id` in the route's path. */
  id: number;
  /** The client has gone. */
  abandoned: AbortSignal;
}

export interface Reply {
  type: string;
  body: string | Buffer | AsyncIterable<string>;
  disposition?: string;
}

export interface Route {
  method: 'GET' | 'POST';
  path: string;
  answer(call: Call): Reply | Promise<Reply>;
}

export interface Server {
  url: string;
  close(): Promise<void>;
}

export function json(value: unknown): Reply {
  return { type: 'application/json; charset=utf-8', body: JSON.stringify(value) };
}

function dispatch(
  routes: Route[],
  request: IncomingMessage,
  response: ServerResponse,
): Reply | Promise<Reply> {
  const [, path, search] = /^([^?]*)\??(.*)$/s.exec(request.url ?? '') ?? [];
  const [, before, id, after] = /^(.*\/)(\d{1,9})(\/.*|)$/.exec(path) ?? [];
  const here = routes.filter((route) =>
    route.path.includes(':id') ? route.path === `${before}:id${after}` : route.path === path,
  );
  if (here.length === 0) throw new Refusal(404, 'There is nothing at this address.');
  const route = here.find(({ method }) => method === (request.method === 'HEAD' ? 'GET' : request.method));
  if (!route) {
    const allowed = here.map(({ method }) => method).join(', ');
    response.setHeader('Allow', allowed);
    throw new Refusal(405, `This address takes only ${allowed}.`);
  }
  const gone = new AbortController();
  response.once('close', () => gone.abort());
  return route.answer({
    request,
    query: new URLSearchParams(search),
    id: Number(id),
    abandoned: gone.signal,
  });
}

function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof InputError) return new Refusal(400, error.message);
  if (error instanceof BenchError) return new Refusal(503, error.message);
  return new Refusal(500, `Unexpected error: ${messageOf(error)}. Please report it.`);
}

async function send(
  response: ServerResponse,
  status: number,
  { type, body, disposition }: Reply,
): Promise<void> {
  if (status === 401) response.setHeader('WWW-Authenticate', ['Basic realm="bench406"', 'Bearer']);
  if (disposition) response.setHeader('Content-Disposition', disposition);
  response.writeHead(status, { ...HEADERS, 'Content-Type': type });
  if (typeof body === 'string' || Buffer.isBuffer(body)) response.end(body);
  // A stream that fails breaks the connection, so that half an export cannot pass for a whole one.
  else await pipeline(body, response).catch(() => undefined);
}

export async function serve(
  routes: Route[],
  { host, port, token }: { host: string; port: number; token: string | null },
  say: (line: string) => void,
): Promise<Server> {
  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      admit(request.headers, token);
      await send(response, 200, await dispatch(routes, request, response));
    } catch (error) {
      const { status, message, facts } = refusalOf(error);
      if (status === 500 && !response.destroyed) say(message);
      await send(response, status, json({ error: message, ...facts }));
    }
  }

  const server = createServer((request, response) => void handle(request, response));
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const cause = codeOf(error) === 'EADDRINUSE' ? 'the port is in use' : messageOf(error);
    throw new InputError(
      `Cannot listen on ${host}, port ${port}: ${cause}. Choose another with --port or --host.`,
    );
  }
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      const timer = setTimeout(() => server.closeAllConnections(), FAREWELL_MS);
      await once(server.close(), 'close');
      clearTimeout(timer);
    },
  };
}
