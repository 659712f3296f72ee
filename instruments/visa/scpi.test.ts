import { expect, test } from 'vitest';
import { drainErrors, isReading, NoReadingError, parseNumber, parseNumbers, ProtocolError } from './index.js';

test.each([
  ['+4.06031000000000E+008', 406_031_000],
  [' -.5\r', -0.5],
  ['12.', 12],
  ['#H1F', 31],
  ['#q17', 15],
  ['#B101', 5],
])('%j is %d', (text, value) => expect(parseNumber(text)).toBe(value));

test.each(['', ' ', '1,2', '0x10', '1.5 V', '1e', 'ON'])('%j is not a number', (text) => {
  expect(() => parseNumber(text)).toThrow(ProtocolError);
});

test.each(['-9.9E37', '9E37', '1E999', 'NAN', 'NINF', '+INF'])('%s is no reading', (text) => {
  expect(() => parseNumber(text)).toThrow(NoReadingError);
});

test('lists and binary values are held to the same rule', () => {
  expect(parseNumbers('1, -2E1')).toEqual([1, -20]);
  expect(parseNumbers('')).toEqual([]);
  expect(() => parseNumbers('1,9.91E37')).toThrow(NoReadingError);
  expect([Math.fround(9.9e37), NaN, -200].map(isReading)).toEqual([false, false, true]);
});

test.each(['+0,"No error"', '0, "No Error"', '-0,No error', '0'])(
  'the error queue ends at %s',
  async (last) => {
    const replies = ['-113,"Undefined header;""X"""', '+321, Overload', last];
    expect(await drainErrors({ name: 'meter', query: async () => replies.shift()! })).toEqual([
      { code: -113, message: 'Undefined header;"X"' },
      { code: 321, message: 'Overload' },
    ]);
  },
);

test.each([
  ['-350,"Queue overflow"', /does not empty/],
  ['0.5', /no answer to SYST:ERR/],
])('a queue that always says %s is a fault', async (reply, message) => {
  await expect(drainErrors({ name: 'meter', query: async () => reply })).rejects.toThrow(message);
});
