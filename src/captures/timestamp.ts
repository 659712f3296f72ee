import type { Instant } from './capture.js';
import { stamped } from './recording.js';

const ISO_8601 =
  /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d):(\d\d)(?:[.,](\d+))?\s*(?:Z|([+-])(\d\d):?(\d\d))?$/i;

/** Seconds since the Unix epoch of [year, month, day, hour, minute, second] in UTC; null if there is no such time. */
export function utcSeconds([year, month, day, hour, minute, second]: number[]): number | null {
  const midnight = new Date(Date.UTC(year, month - 1, day));
  const exists = midnight.getUTCMonth() === month - 1 && midnight.getUTCFullYear() === year;
  if (!exists || hour > 23 || minute > 59 || second > 60) return null;
  return midnight.getTime() / 1000 + 3600 * hour + 60 * minute + second;
}

/** Reads ISO 8601 with all its decimals, which `Date` would cut to milliseconds. No zone means UTC. */
export function parseTimestamp(text: string): Instant | null {
  const match = ISO_8601.exec(text.trim());
  const wholeS = match && utcSeconds(match.slice(1, 7).map(Number));
  if (!match || wholeS === null) return null;
  const [decimals = '', sign = '+', hours = '0', minutes = '0'] = match.slice(7);
  const zoneS = Number(`${sign}1`) * (3600 * Number(hours) + 60 * Number(minutes));
  return stamped(wholeS - zoneS + Number(`0.${decimals}`), 10 ** -decimals.length);
}

/** ISO 8601 in UTC, to the microsecond. */
export function formatTimestamp(timeS: number): string {
  const microseconds = Math.round(timeS * 1e6);
  const wholeS = Math.floor(microseconds / 1e6);
  const decimals = String(microseconds - wholeS * 1e6).padStart(6, '0');
  return new Date(wholeS * 1000).toISOString().replace('000Z', `${decimals}Z`);
}
