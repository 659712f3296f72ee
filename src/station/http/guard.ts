import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isIPv4 } from 'node:net';
import { InputError } from '../../errors.js';
import { Refusal } from '../refusal.js';

const MIN_TOKEN_LENGTH = 16;

function isLoopback(host: string): boolean {
  return (
    ['localhost', '::1', '[::1]'].includes(host.toLowerCase()) || (isIPv4(host) && host.startsWith('127.'))
  );
}

/** The token that requests must carry, or null where only this computer can send any. */
export function requireToken(host: string, token: string | undefined): string | null {
  if (!token && isLoopback(host)) return null;
  if (token && token.length >= MIN_TOKEN_LENGTH && /^[!-~]+$/.test(token)) return token;
  const why = token
    ? 'The token is too short, or not plain ASCII'
    : `On "${host}" other computers can reach the station, so it needs a token`;
  throw new InputError(
    `${why}. Set BENCH406_TOKEN to at least ${MIN_TOKEN_LENGTH} random letters and digits.`,
  );
}

/** A program sends the token as a bearer; a browser asks for it as the password of any user. */
function offeredToken(authorization = ''): string {
  const [, scheme = '', credentials = ''] = /^(\w+) +(\S+)$/.exec(authorization) ?? [];
  if (scheme.toLowerCase() === 'bearer') return credentials;
  return scheme.toLowerCase() === 'basic'
    ? Buffer.from(credentials, 'base64')
        .toString()
        .replace(/^[^:]*:/, '')
    : '';
}

/** Digests are of one length, so the time shows neither the token's length nor its start. */
function isSame(a: string, b: string): boolean {
  const [first, second] = [a, b].map((text) => createHash('sha256').update(text).digest());
  return timingSafeEqual(first, second);
}

/** Refuses a request without the token, and one that another site's page made a browser send. */
export function admit(headers: IncomingHttpHeaders, token: string | null): void {
  const host = (headers.host ?? '').toLowerCase();
  // A site whose name has been pointed at this computer is of one origin with the station, but its Host tells.
  if (token === null && !isLoopback(host.replace(/:\d+$/, '')))
    throw new Refusal(
      403,
      'This station answers only as localhost. To reach it by another name, give it a token.',
    );
  const { origin, 'sec-fetch-site': site = 'none', 'sec-fetch-dest': destination } = headers;
  const foreignOrigin = origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`;
  const followsLink = destination === 'document';
  if (foreignOrigin || (site !== 'none' && site !== 'same-origin' && !followsLink))
    throw new Refusal(403, "Another site's page may not use this station.");
  if (token !== null && !isSame(offeredToken(headers.authorization), token))
    throw new Refusal(401, 'Send the token, as "Authorization: Bearer TOKEN".');
}
