import type { IncomingMessage } from 'node:http';
import { z } from 'zod';
import { InputError } from '../../errors.js';
import { parseLabel } from '../label.js';
import { Refusal } from '../refusal.js';
import type { Filter, Search } from '../storage/store.js';

const MAX_BODY_BYTES = 16_384;
const MAX_ID = 2 ** 31 - 1;
const DAY_MS = 86_400_000;

const label = z
  .string()
  .trim()
  .normalize()
  .max(200)
  .regex(/^\P{Cc}*$/u, 'it holds a control character');
const whole = (least: number, most: number): z.ZodType<number> =>
  z.string().regex(/^\d+$/, 'give a whole number').transform(Number).pipe(z.number().min(least).max(most));

/** A date alone is a day in UTC, and as the end of a span includes that day. */
function instant(daysOn: 0 | 1): z.ZodType<string> {
  const day = z.iso.date().transform((date) => Date.parse(date) + daysOn * DAY_MS);
  const moment = z.iso.datetime({ offset: true }).transform(Date.parse);
  return z
    .union([day, moment], 'write it like 2027-03-01 or 2027-03-01T06:00:00Z')
    .transform((timeMs) => new Date(Math.min(timeMs, Date.UTC(9999, 0))).toISOString());
}

const filterSchema = z
  .strictObject({ lot: label, station: label, from: instant(0), to: instant(1) })
  .partial();
const searchSchema = filterSchema.extend({
  serial: label.optional(),
  q: label.optional(),
  verdict: z.enum(['pass', 'fail', 'incomplete']).optional(),
  before: whole(0, MAX_ID).optional(),
  after: whole(0, MAX_ID).optional(),
  limit: whole(1, 1000).default(100),
});

/** An unknown parameter is refused: a misspelt filter would else give every unit. */
function parseQuery<T>(schema: z.ZodType<T> & { shape: object }, query: URLSearchParams): T {
  const parsed = schema.safeParse(Object.fromEntries([...query].filter(([, value]) => value !== '')));
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(
    path.length > 0
      ? `Parameter ${path.join('.')}: ${message}.`
      : `${message}. Use: ${Object.keys(schema.shape).join(', ')}.`,
  );
}

export function readFilter(query: URLSearchParams): Filter {
  return parseQuery(filterSchema, query);
}

export function readSearch(query: URLSearchParams): Search {
  return parseQuery(searchSchema, query);
}

/** The serial of `{"serial": "..."}`. */
export async function readSerial(request: IncomingMessage): Promise<string> {
  // No page can send this type to another site without that site's consent.
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? ''))
    throw new Refusal(415, 'Send the body with "Content-Type: application/json".');
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    // The rest is read and dropped, or the sender would never see the answer.
    if ((bytes += chunk.length) <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (bytes > MAX_BODY_BYTES) throw new Refusal(413, `The body is longer than ${MAX_BODY_BYTES} bytes.`);
  let body: { serial?: unknown } | null;
  try {
    body = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks))) as typeof body;
  } catch {
    body = null;
  }
  if (body?.serial === undefined)
    throw new InputError('The body must be JSON in UTF-8, like {"serial": "EX-0001"}.');
  return parseLabel(body.serial, 'serial');
}
