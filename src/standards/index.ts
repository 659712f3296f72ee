import type { Generation } from '../coding/message.js';
import { InputError } from '../errors.js';
import { ANTENNA_QUANTITIES } from './antenna.js';
import { QUANTITIES, type ResultId } from './catalogue.js';
import { GB14391 } from './gb14391.js';
import { ITU633 } from './itu633.js';
import { OSCILLATOR_QUANTITIES } from './oscillator.js';
import { STANDARD_IDS, type StandardId } from './result.js';
import type { Standard } from './standard.js';
import { T001 } from './t001.js';
import { T018 } from './t018.js';

export const STANDARDS: Record<StandardId, Standard> = {
  t001: T001,
  gb14391: GB14391,
  itu633: ITU633,
  t018: T018,
};

/** The results whose limit is this bench's method, which a plan may replace. */
export const METHOD_LIMIT_IDS: ResultId[] = T001.requirements
  .filter((row) => row.method)
  .map((row) => row.id);

/** The unit of each result that a plan may tighten: all but the exact checks and the counts. */
export const LIMIT_UNITS: Record<string, string> = Object.fromEntries(
  [
    ...Object.entries(QUANTITIES).filter(([, quantity]) => quantity.unit !== '' || 'accuracy' in quantity),
    ...Object.entries({ ...ANTENNA_QUANTITIES, ...OSCILLATOR_QUANTITIES }),
  ].map(([id, { unit }]) => [id, unit]),
);

/** The standard to judge a beacon of this generation by: the one asked for, or else its Cospas-Sarsat specification. */
export function resolveStandard(id: StandardId | undefined, generation: Generation): StandardId {
  const fitting = STANDARD_IDS.filter((candidate) => STANDARDS[candidate].generation === generation);
  if (id === undefined) return fitting[0];
  if (fitting.includes(id)) return id;
  throw new InputError(
    `The standard ${id} does not cover ${generation === 1 ? 'first' : 'second'}-generation beacons. ` +
      `Leave the standard out, or choose ${fitting.join(', ')}.`,
  );
}
