import { InputError } from '../errors.js';

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const TIME =
  /^(.*?)[T\s,]+(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([AP]M)?\s*(?:(?:UTC|GMT|Z)?([+-])(\d\d):?(\d\d)?|UTC|GMT|Z)?$/i;

/** The order of day and month in a date with slashes, where the rest of the file shows it. */
export type DateOrder = 'day-first' | 'month-first' | 'unknown';

/** What a date such as 25/03/2026 shows of its file's order. */
export function dateOrderOf(text: string): DateOrder {
  const [, first, second] = (/^\s*(\d\d?)[/-](\d\d?)[/-]\d{4}/.exec(text) ?? []).map(Number);
  if (first > 12) return 'day-first';
  return second > 12 ? 'month-first' : 'unknown';
}

/** A day as YYYY-MM-DD. A time of day after it is ignored. */
export function parseDate(input: string, order: DateOrder = 'unknown'): string {
  const text = normalise(input);
  return new Date(midnightMs(TIME.exec(text)?.[1] ?? text, order)).toISOString().slice(0, 10);
}

/** Seconds since the Unix epoch. A time without a zone is taken as UTC. */
export function parseDateTime(input: string, order: DateOrder = 'unknown'): number {
  const text = normalise(input);
  const match = TIME.exec(text);
  if (!match) return midnightMs(text, order) / 1000;
  const [, day, hour, minute, second = '0', half, sign, zoneHour = '0', zoneMinute = '0'] = match;
  const seconds = Number(second.replace(',', '.'));
  if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || seconds >= 61) {
    throw new InputError(`"${text}" is not a time of day. Write it like 2026-03-02 14:05:00.`);
  }
  const hours = half ? (Number(hour) % 12) + (half.toUpperCase() === 'PM' ? 12 : 0) : Number(hour);
  const zoneS = (sign === '-' ? -1 : 1) * (Number(zoneHour) * 3600 + Number(zoneMinute) * 60);
  return midnightMs(day, order) / 1000 + hours * 3600 + Number(minute) * 60 + seconds - zoneS;
}

function normalise(input: string): string {
  return input.normalize('NFKC').trim().slice(0, 80);
}

function midnightMs(text: string, order: DateOrder): number {
  const [year, month, day] = yearMonthDay(text, order) ?? [];
  const date = new Date(Date.UTC(Number(year), Number(month) - 1, day));
  if (date.getUTCFullYear() !== year || date.getUTCMonth() + 1 !== month || date.getUTCDate() !== day) {
    throw new InputError(`"${text}" is not a date. Write it like 2026-03-02.`);
  }
  return date.getTime();
}

function yearMonthDay(text: string, fileOrder: DateOrder): number[] | null {
  const yearFirst =
    /^(\d{4})[-/.年]\s?(\d\d?)[-/.月]\s?(\d\d?)[日.]?$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return yearFirst.slice(1).map(Number);

  const yearLast = /^(\d\d?)([-/.])\s?(\d\d?)\2\s?(\d{4})$/.exec(text);
  if (yearLast) {
    const [first, second, year] = [yearLast[1], yearLast[3], yearLast[4]].map(Number);
    const own = yearLast[2] === '.' || first === second ? 'day-first' : dateOrderOf(text);
    const order = own === 'unknown' ? fileOrder : own;
    if (order === 'unknown') {
      throw new InputError(
        `"${text}" may give the day or the month first. Write it as year-month-day, like 2026-03-02.`,
      );
    }
    return order === 'day-first' ? [year, second, first] : [year, first, second];
  }

  const words = text.toLowerCase().match(/[a-z]{3,}/g) ?? [];
  const month = MONTHS.findIndex((name) => words.some((word) => name.startsWith(word))) + 1;
  const numbers = text.match(/\d+/g) ?? [];
  const [year, day] = [numbers.find((n) => n.length === 4), numbers.find((n) => n.length <= 2)];
  return month > 0 && numbers.length === 2 && year && day ? [Number(year), month, Number(day)] : null;
}
