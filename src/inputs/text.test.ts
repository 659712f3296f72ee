import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { scratch } from '../../tests/support/cli.js';
import { InputError } from '../errors.js';
import { decodeText, readText } from './text.js';

describe('decodeText', () => {
  beforeEach(() => void vi.spyOn(process, 'emitWarning').mockImplementation(() => {}));
  afterEach(() => void vi.restoreAllMocks());

  it.each(
    ['utf8', 'utf16le', 'utf16be'].flatMap((encoding) => [true, false].map((addBOM) => [encoding, addBOM])),
  )('reads %s (byte-order mark: %s)', (encoding, addBOM) => {
    const bytes = iconv.encode('maker: Müller Маяк 海信\r\nmodel: EX-1\r\n', encoding, { addBOM });
    expect(decodeText(bytes, 'f')).toBe('maker: Müller Маяк 海信\nmodel: EX-1\n');
  });

  it.each([
    ['GBK', 'maker: 北京海事电子有限公司'],
    ['windows-1251', 'maker: Завод Радиобуй'],
    ['windows-1252', 'maker: Société Müller # -20 °C ± 1'],
  ])('reads %s, and says so', (encoding, text) => {
    expect(decodeText(iconv.encode(text, encoding), 'f')).toBe(text);
    expect(process.emitWarning).toHaveBeenCalledWith(expect.stringContaining(encoding));
  });

  it('names the line where two code pages make sense', () => {
    // The same bytes are two everyday Chinese characters.
    expect(() => decodeText(iconv.encode('a: 1\nmaker: МАРС', 'windows-1251'), 'f')).toThrow(/line 2.*UTF-8/);
  });

  it('gives text or an InputError for any bytes', () => {
    const outcome = (bytes) => {
      try {
        return typeof decodeText(bytes, 'f') === 'string';
      } catch (error) {
        return error instanceof InputError;
      }
    };
    fc.assert(fc.property(fc.uint8Array({ maxLength: 64 }), outcome), { seed: 1, numRuns: 500 });
  });
});

it('readText names a missing, empty, oversized or binary file', () => {
  const file = join(scratch(), 'f');
  expect(() => readText(file, 'plan file')).toThrow(/plan file .* does not exist/);
  writeFileSync(file, ' \n');
  expect(() => readText(file, 'plan file')).toThrow(/is empty/);
  expect(() => readText(file, 'plan file', 1)).toThrow(/larger than the limit/);
  writeFileSync(file, 'PK\x03\x04');
  expect(() => readText(file, 'table')).toThrow(/workbook/);
});
