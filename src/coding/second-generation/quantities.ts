/** Times and heights in the rotating fields: C/S T.018 Tables 3.3 and 3.4. */
import { toBits, toNumber } from '../bits.js';
import { orNone, whole } from '../codecs.js';
import type { Codec } from '../table.js';
import { asNumber, asText } from '../values.js';

/** Truncated, not rounded, and held at its top. */
export function elapsed(top: number, unit: string): Codec {
  const count = whole(0, top, (value) => `${value} ${unit}${value === top ? ' or more' : ''}`);
  return {
    ...count,
    write: (value, width, message) => count.write(Math.min(top, Math.floor(asNumber(value))), width, message),
    accepts: () => `a time in ${unit}`,
  };
}

const LOWEST_M = -400;
const STEP_M = 16;
const TOP_CODE = 1022;

const METRES: Codec = {
  read(bits) {
    const code = toNumber(bits);
    const value = LOWEST_M + STEP_M * code;
    return {
      value,
      meaning: `${value} m${code === 0 ? ' or lower' : ''}${code === TOP_CODE ? ' or higher' : ''}`,
    };
  },
  write(value, width) {
    const code = Math.round((asNumber(value) - LOWEST_M) / STEP_M);
    return Number.isNaN(code) ? null : toBits(Math.min(TOP_CODE, Math.max(0, code)), width);
  },
  accepts: () => 'a height in m',
};

export const ALTITUDE = orNone(METRES, '1'.repeat(10));

const SECONDS = whole(0, 86_399, (seconds) => `${new Date(seconds * 1000).toISOString().slice(11, 19)} UTC`);

const SECOND_OF_DAY: Codec = {
  ...SECONDS,
  write(value, width, message) {
    const clock = /^(\d\d?):([0-5]\d):([0-5]\d)$/.exec(asText(value))?.slice(1).map(Number);
    const seconds = clock ? clock[0] * 3600 + clock[1] * 60 + clock[2] : asNumber(value);
    // The last half second of a day rounds to midnight.
    return seconds < 86_400 ? SECONDS.write(Math.round(seconds) % 86_400, width, message) : null;
  },
  accepts: () => 'hh:mm:ss or seconds since 00:00 UTC',
};

export const TIME_OF_DAY = orNone(SECOND_OF_DAY, '1'.repeat(17));
