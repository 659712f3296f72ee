/** What the RLS and ELT(DT) protocols share. Both are younger than the old formats, so those are errors here. */
import { choice } from '../codecs.js';
import { angleRows, degreeFractions, offsetRows } from '../position-rows.js';
import { error, row, rule, type Table } from '../table.js';
import { t001 } from './common.js';

const HALF_DEGREES = { ...degreeFractions(1), coarse: true };

export const COARSE_POSITION = angleRows(67, HALF_DEGREES);

export const POSITION_OFFSET = offsetRows(115, {
  coarse: HALF_DEGREES,
  minuteBits: 4,
  maximumMinutes: 15,
  departure: (text) => error('positionOffset', `${text}.`),
});

export const ALWAYS_LONG: Table = t001('Table A1', [
  row(
    'format',
    25,
    25,
    'Format flag',
    choice(['1', 'long', 'Long message'], ['0', 'short', 'Short message']),
    'long',
  ),
  rule(25, 25, (bit) => bit === '0', error('formatFlag', 'This protocol has no short format.')),
]);
