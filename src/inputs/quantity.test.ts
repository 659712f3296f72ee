import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../errors.js';
import { parseDate, parseDateTime } from './dates.js';
import { parseChannel, parseQuantity } from './quantity.js';

it.each([
  ['406.031 MHz', 'Hz', 406_031_000],
  ['2.4e6', 'Hz', 2_400_000],
  ['250 kS/s', 'Hz', 250_000],
  ['406,031,000.5', 'Hz', 406_031_000.5],
  ['406.031.000,5 Hz', 'Hz', 406_031_000.5],
  ['406 031 000', 'Hz', 406_031_000],
  ['30,5dB', 'dB', 30.5],
  ['−20 ℃', '°C', -20],
  ['150 µs', 's', 150e-6],
  ['90 min', 'h', 1.5],
  ['0.5 ppm', 'ppb', 500],
  ['10 W', 'dBm', 40],
  ['2 days', 'h', 48],
])('reads %s in %s', (text, unit, value) => {
  expect(parseQuantity(text, unit)).toBe(value);
});

it.each([
  ['1,234', 'Hz', /may mean 1.234 or 1234/],
  ['30 dBm', 'dB', /not a unit that fits/],
  ['1.2.3', 'dB', /not a number/],
  ['', 'dB', /not a number/],
  ['1e999', 'dB', /not a number/],
])('refuses "%s" in %s', (text, unit, message) => {
  expect(() => parseQuantity(text, unit)).toThrow(message);
});

it('reads every number as JavaScript prints it', () => {
  const numbers = fc.double({ noNaN: true, noDefaultInfinity: true });
  fc.assert(
    fc.property(numbers, (value) => parseQuantity(String(value), '') === value),
    { seed: 1 },
  );
});

it('reads a channel in any of its units, and only in the band', () => {
  for (const text of ['406.031', '406,031', '406,031 MHz', '406031', '406031 kHz', '406031000']) {
    expect(parseChannel(text)).toBe(406_031_000);
  }
  expect(() => parseChannel('121.5')).toThrow(/outside the band/);
  expect(() => parseChannel('406.031 Hz')).toThrow(/outside the band/);
});

it.each([
  '2026-03-25',
  '2026/3/25',
  '25.03.2026',
  '25/03/2026',
  '3/25/2026',
  '25 Mar 2026',
  'March 25, 2026',
  '2026年3月25日',
  '2026-03-25T10:00:00Z',
])('reads the date %s', (text) => expect(parseDate(text)).toBe('2026-03-25'));

it('refuses dates that are ambiguous or do not exist', () => {
  expect(() => parseDate('01/02/2026')).toThrow(/day or the month first/);
  expect(() => parseDate('2026-02-30')).toThrow(/not a date/);
});

it('reads times with a zone, a fraction or a half of the day', () => {
  const expected = Date.UTC(2026, 2, 25, 14, 5, 1) / 1000;
  expect(parseDateTime('2026-03-25T22:05:01.25+08:00')).toBe(expected + 0.25);
  expect(parseDateTime('3/25/2026 2:05:01 PM')).toBe(expected);
});

it('gives a finite number or an InputError for any text', () => {
  const text = fc.string({ unit: fc.constantFrom(...'0123456789.,-+e /:T') });
  const property = fc.property(
    text,
    fc.constantFrom(parseDateTime, parseChannel, (t) => parseQuantity(t, 'dB')),
    (written, parse) => {
      try {
        return Number.isFinite(parse(written));
      } catch (error) {
        return error instanceof InputError;
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
