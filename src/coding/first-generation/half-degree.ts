/** What the RLS and ELT(DT) protocols share. Both are younger than the old formats, so those are errors here. */
import { angleRows, degreeFractions, offsetRows } from '../position-rows.js';
import { error, type Reading } from '../table.js';
import { LONG_FORMAT, t001 } from './common.js';

const HALF_DEGREES = { ...degreeFractions(1), coarse: true };

export const COARSE_POSITION = angleRows(67, HALF_DEGREES);

export const POSITION_OFFSET = offsetRows(115, {
  coarse: HALF_DEGREES,
  minuteBits: 4,
  maximumMinutes: 15,
  departure: (text) => error('positionOffset', `${text}.`),
});

const SHORT: Reading = {
  value: 'short',
  meaning: 'Short message',
  problem: error('formatFlag', 'this protocol has no short format.'),
};

export const ALWAYS_LONG = t001('Table A1', [
  {
    ...LONG_FORMAT,
    // Not a key: a short flag is a fault in this protocol, and no sign of another.
    selects: undefined,
    codec: {
      ...LONG_FORMAT.codec,
      read: (bit, message) => (bit === '0' ? SHORT : LONG_FORMAT.codec.read(bit, message)),
    },
  },
]);
