import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../errors.js';
import { parseTable } from './table.js';

const columns = { serial: { names: ['S/N'] }, frequency: {}, note: { optional: true } };
const read = (text) =>
  parseTable(text, 't.csv', columns).rows.map((row) => [row.text('serial'), row.number('frequency', 'Hz')]);

it.each([
  'serial,frequency\n007,406031000.5\n',
  'Lot 12, line 3\n\nS/N;Frequency (MHz);other\n;;\n007;406,0310005;x\n',
  'sep=;\nSERIAL;FREQUENCY [kHz]\n"007";"406031,0005"',
  'serial,frequency (MHz)\n007,４０６．０３１０００５',
  'frequency_hz\tserial\n406031000.5\t007',
  '# serial  frequency\n  007   406031000.5',
  'serial, frequency\n007, 406.0310005 MHz',
])('reads %j', (text) => expect(read(text)).toEqual([['007', 406_031_000.5]]));

it.each([
  ['serial,freq\n1,2', /line 1: no column is headed frequency/],
  ['serial,frequency\n', /no rows/],
  ['serial,frequency\n1,2\n\n2,fast', /line 4, column frequency: "fast" is not a number/],
  ['serial,frequency\n1,406,031', /line 2: the row has more cells/],
  ['serial;frequency\n1;0,5\n2;1.234', /line 3.*may mean/],
  ['serial,frequency\n1,2\n"2,3\n4,5', /line 3: a quotation mark/],
  ['serial,frequency,Frequency\n1,2,3', /two columns/],
])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));

it('gives rows or an InputError for any text', () => {
  const body = fc.string({ unit: fc.constantFrom(...'01.,;"\n\t #x'), maxLength: 40 });
  const property = fc.property(fc.constantFrom(',', ';', '\t', ' '), body, (delimiter, text) => {
    try {
      return read(`serial${delimiter}frequency\n${text}`).length > 0;
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
