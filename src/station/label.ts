import { InputError } from '../errors.js';

const MAX_LENGTH = 128;

/** A serial, a lot or a station's name: any short line of text, without the spaces around it. */
export function parseLabel(written: unknown, what: string): string {
  if (typeof written !== 'string') throw new InputError(`Give the ${what} as text, in quotes.`);
  const label = written.trim().normalize('NFC');
  if (label === '') throw new InputError(`The ${what} is empty.`);
  if (label.length > MAX_LENGTH) throw new InputError(`The ${what} is longer than ${MAX_LENGTH} characters.`);
  // Two serials that differ in an invisible character would look like one unit with two histories.
  if (/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/u.test(label))
    throw new InputError(`The ${what} holds a control or invisible character. Take it out.`);
  return label;
}
