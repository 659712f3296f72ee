import { z } from 'zod';
import { InputError } from '../errors.js';
import { parseDate } from './dates.js';
import { fold } from './names.js';
import { parseQuantity } from './quantity.js';

type Written = string | number;

/** A value that `parse` reads; its InputError becomes a complaint about that key. */
export function parsed<T>(parse: (written: string) => T): z.ZodType<T, Written> {
  return z.union([z.string(), z.number()]).transform((written, context) => {
    try {
      return parse(String(written).trim());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: 'custom', message: error.message });
      return z.NEVER;
    }
  });
}

/** Text as written: a serial number keeps its leading zeros. */
export function text(): z.ZodType<string, Written> {
  return parsed((written) => written);
}

/** A number in `unit`, written bare or with any unit that converts to it. */
export function quantity(unit: string, { min = -Infinity, max = Infinity } = {}): z.ZodType<number, Written> {
  return parsed((written) => {
    const value = parseQuantity(written, unit);
    if (value < min) throw new InputError(`${written} is too low. Give ${`${min} ${unit}`.trim()} or more.`);
    if (value > max) throw new InputError(`${written} is too high. Give ${`${max} ${unit}`.trim()} or less.`);
    return value;
  });
}

export function count(min: number, max: number): z.ZodType<number, Written> {
  return quantity('', { min, max }).refine(Number.isInteger, 'Give a whole number.');
}

/** YYYY-MM-DD, from any spelling that is not ambiguous. */
export function date(): z.ZodType<string, Written> {
  return parsed(parseDate);
}

export function flag(): z.ZodType<boolean, Written | boolean> {
  const words = z.union([z.boolean(), z.string(), z.number()]).transform((written) => String(written));
  return words.pipe(z.stringbool({ error: 'Write true or false.' }));
}

/** One of a few words, in any letter case. */
export function choice<const T extends string>(values: readonly T[]): z.ZodType<T, Written> {
  return parsed((written) => {
    const value = values.find((candidate) => fold(candidate) === fold(written));
    if (value === undefined) throw new InputError(`"${written}" is not one of: ${values.join(', ')}.`);
    return value;
  }).meta({ examples: [...values] });
}
