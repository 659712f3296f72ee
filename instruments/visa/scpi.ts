import { NoReadingError, ProtocolError, quote } from './errors.js';
import type { Resource } from './resource.js';

export interface ScpiError {
  code: number;
  message: string;
}

/** More than any error queue holds; an instrument that goes on is stuck. */
const MAX_ERRORS = 200;

/** SCPI sends ±9.9E37 for overload or infinity and 9.91E37 for "no result", often with no error queued. */
export function isReading(value: number): boolean {
  return Math.abs(value) < 9e37;
}

/** A decimal, #H, #Q or #B number. Throws NoReadingError for the codes that stand in for one. */
export function parseNumber(reply: string): number {
  const text = reply.trim();
  if (/^#(H[\dA-F]+|Q[0-7]+|B[01]+)$/i.test(text)) {
    return parseInt(text.slice(2), { H: 16, Q: 8, B: 2 }[text[1].toUpperCase()]);
  }
  if (!/^[+-]?((\d+(\.\d*)?|\.\d+)(E[+-]?\d+)?|NAN|N?INF(INITY)?)$/i.test(text)) {
    throw new ProtocolError(`The instrument sent ${quote(text)} where a number was expected.`);
  }
  const value = Number(text);
  if (isReading(value)) return value;
  const meaning = /NAN/i.test(text) || Math.abs(value) > 9.905e37 ? 'no result' : 'overload or out of range';
  throw new NoReadingError(
    `The instrument sent ${text}, which means ${meaning}. Check the signal and range.`,
  );
}

/** Numbers separated by commas. */
export function parseNumbers(reply: string): number[] {
  return reply.trim() === '' ? [] : reply.split(',').map(parseNumber);
}

/** Empties the instrument's error queue and returns what it held, oldest first. */
export async function drainErrors(resource: Pick<Resource, 'name' | 'query'>): Promise<ScpiError[]> {
  const errors: ScpiError[] = [];
  while (errors.length < MAX_ERRORS) {
    const reply = await resource.query('SYST:ERR?');
    const match = /^\s*([+-]?\d+)\s*(?:,(.*))?$/s.exec(reply);
    if (!match) throw new ProtocolError(`${resource.name}: ${quote(reply)} is no answer to SYST:ERR?.`);
    const code = Number(match[1]);
    if (code === 0) return errors;
    const message = (match[2] ?? '').trim().replace(/^"(.*)"$/s, '$1');
    errors.push({ code, message: message.replaceAll('""', '"') });
  }
  throw new ProtocolError(
    `${resource.name}: the error queue does not empty (${quote(errors[0].message)}). Restart the instrument.`,
  );
}
