import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../errors.js';
import { parseTouchstone } from './touchstone.js';

// Each has S21 = 0.01, which is 40 dB, and another S12.
test.each([
  ['decibels', '! VNA\n# MHz S DB R 50\n406 -30 0 -40 12 -3 0 -30 0 ! marker'],
  ['the defaults, GHz and magnitude', '#\n0.406 0.1 0 0.01 90 0.5 0 0.1 0'],
  ['real and imaginary parts', '# hz s ri r 50.0\n4.06E+08\t0 0 0.006 -0.008 0.5 0 0 0'],
  ['decimal commas', '# kHz S MA R 50,00\n406000,0 0,1 0 0,01 0 0,5 0 0,1 0'],
  ['a point over two lines', '# MHz DB\n406 -30 0 -40 0\n-3 0 -30 0'],
  ['noise data after the points', '# MHz DB\n406 -30 0 -40 0 -3 0 -30 0\n400 1 0.5 10 0.3'],
  [
    'version 2 in the order 12_21',
    '[Version] 2.0\n# MHz S DB R 50\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n[Network Data]\n406 -30 0 -3 0 -40 0 -30 0\n[End]',
  ],
])('reads %s', (_, text) => {
  expect(parseTouchstone(text, 'path.s2p')).toEqual([
    { frequencyHz: expect.closeTo(406e6, 3), lossDb: expect.closeTo(40, 9) },
  ]);
});

test.each([
  ['406 -30 0 -40 0 -3 0 -30 0', /line 1: data comes before the option line/],
  ['# MHz Z MA R 50', /"Z" is not an option/],
  ['# MHz S DB R 75', /not 50 Ω/],
  ['# MHz DB\n406 -30 0 -40 0', /ends before its data/],
  ['# MHz DB\n400 -30 0\n405 -30 0\n410 -30 0', /not two-port data/],
  ['# MHz DB\n406 -30 0 x', /line 2: "X" is not a number/],
  ['[Number of Ports] 4', /two-port/],
])('refuses %j', (text, message) => {
  expect(() => parseTouchstone(text, 'path.s2p')).toThrow(message);
});

test('any text gives points or an InputError', () => {
  const word = fc.constantFrom(
    '#',
    'MHz',
    'DB',
    'R',
    '50',
    '406',
    '-40',
    '1e999',
    '!',
    '\n',
    '[End]',
    ',',
    'constructor',
  );
  fc.assert(
    fc.property(fc.array(word, { maxLength: 40, size: 'max' }), (words) => {
      try {
        expect(parseTouchstone(`# MHz\n${words.join(' ')}`, 'path.s2p').length).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { seed: 406, numRuns: 500 },
  );
});
