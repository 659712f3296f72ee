import { toNumber } from './bits.js';
import { whole } from './codecs.js';
import { countryName } from './countries.js';
import { error, row, warning, type Codec, type Row } from './table.js';

/** In a test protocol the code need not be a country of registration (C/S T.001 A1.2.3). */
export function countryRow(firstBit: number, isTest: (message: string) => boolean): Row {
  const codec: Codec = {
    ...whole(0, 999),
    read(bits, message) {
      const value = toNumber(bits);
      const name = countryName(value);
      if (name) return { value, meaning: `${value} ${name}` };
      const report = isTest(message) && value <= 999 ? warning : error;
      const problem = report(
        'countryCode',
        `${value} is not among the ITU's Maritime Identification Digits.`,
      );
      return { value, meaning: `${value} (not assigned)`, problem };
    },
  };
  return row('countryCode', firstBit, firstBit + 9, 'Country code', codec);
}
