import fc from 'fast-check';
import { expect, it } from 'vitest';
import { printable, runsOf, widthOf, wrap } from './text.js';
import { STYLES } from './theme.js';

const STYLE = STYLES.body;

it('takes the Chinese font only for what the others lack', () => {
  const runs = runsOf('Żółć Маяк Ελλάς 示位标 406', 'regular');
  expect(runs.map(({ font, text }) => [font.postscriptName, text])).toEqual([
    ['DejaVuSansCondensed', 'Żółć Маяк Ελλάς '],
    ['NotoSansSC-Regular', '示位标'],
    ['DejaVuSansCondensed', ' 406'],
  ]);
});

it('shows a character without a glyph as its code, and drops what is invisible', () => {
  expect(printable('a한\u202Eb\0c\r\n\r\nd', 'regular')).toBe('a[U+D55C]b c\nd');
});

it('breaks Chinese between characters, but not before a full stop', () => {
  expect(wrap('示位标。示位', STYLE, 3 * STYLE.size)).toEqual(['示位', '标。示', '位']);
});

it('keeps a number with its unit', () => {
  expect(wrap('below 35 dBm', STYLE, widthOf('below 35 dB', STYLE))).toEqual(['below', '35 dBm']);
});

it('ends with an ellipsis where it leaves text out', () => {
  expect(wrap('one\ntwo\nthree', STYLE, 100, 2)).toEqual(['one', 'two…']);
});

it('wraps any text within the width, and loses none of it', () => {
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(...'aW /-1я示。\n'), fc.string({ unit: 'binary', maxLength: 1 })),
    size: 'medium',
  });
  fc.assert(
    fc.property(text, fc.integer({ min: 30, max: 300 }), (input, width) => {
      const lines = wrap(input, STYLE, width);
      for (const line of lines) expect(widthOf(line, STYLE)).toBeLessThan(width + 0.02);
      expect(lines.join('').replace(/\s/g, '')).toBe(printable(input, 'regular').replace(/\s/g, ''));
    }),
    { seed: 406, numRuns: 200 },
  );
});
