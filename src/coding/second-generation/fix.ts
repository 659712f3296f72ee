/** What rotating fields #0 and #1 say of the fix, held against the main field's position. */
import { bitRange } from '../bits.js';
import { choice } from '../codecs.js';
import { error, row, rule, warning, type Rule, type Table } from '../table.js';
import { isNone } from '../values.js';
import { ALTITUDE } from './quantities.js';

const [NO_FIX, FIX_2D, FIX_3D] = ['00', '01', '10'];

const GNSS_STATUS = choice(
  [NO_FIX, 'no-fix', 'No fix'],
  [FIX_2D, '2D', '2D position'],
  [FIX_3D, '3D', '3D position'],
);

/** Whether `encode` was given a position. */
export function hasFix(position: unknown): boolean {
  return typeof position === 'object' && position !== null;
}

function hasDefaultPosition(message: string): boolean {
  return bitRange(message, 45, 51) === '1111111';
}

/**
 * Some contradictions are warnings: a self-test hides a position that the receiver may have, and an
 * external source may give a position without its status (C/S T.018 4.5.5.4).
 */
export function altitudeAndStatus(statusBit: number): Table {
  const status = (message: string): string => bitRange(message, statusBit, statusBit + 1);
  return [
    row('altitudeM', 176, 185, 'Altitude', ALTITUDE, null),
    rule(
      176,
      185,
      (bits, message) => bits.includes('0') && (hasDefaultPosition(message) || status(message) === FIX_2D),
      error('altitudeDefault', 'Without a position, or with a 2D fix, the altitude must be all ones.'),
    ),
    rule(
      176,
      185,
      (bits, message) => bits.includes('0') && !hasDefaultPosition(message) && status(message) === NO_FIX,
      warning('altitudeDefault', 'With the GNSS status "no fix", the altitude should be all ones.'),
    ),
    row('gnssStatus', statusBit, statusBit + 1, 'GNSS status', GNSS_STATUS, ({ position, altitudeM }) => {
      if (!hasFix(position)) return 'no-fix';
      return isNone(altitudeM ?? null) ? '2D' : '3D';
    }),
    rule(
      statusBit,
      statusBit + 1,
      (bits, message) => [FIX_2D, FIX_3D].includes(bits) && hasDefaultPosition(message),
      warning('fixWithoutPosition', 'The GNSS status tells of a fix, but the position is the default.'),
    ),
  ];
}

/** The position's age or time starts at `firstBit`. A warning, since 4.5.5.2 lets the age count from activation. */
export function fixTimeRule(firstBit: number): Rule {
  return rule(
    firstBit,
    175,
    (bits, message) => bits.includes('0') && hasDefaultPosition(message),
    warning('fixWithoutPosition', 'With the default position, its age or time should be all ones.'),
  );
}
