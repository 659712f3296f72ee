import type { Procedure } from '../src/assess/observations.js';
import type { RunRecord } from '../src/record/record.js';
import { formatExact } from './format.js';
import { fixed } from './numbers.js';

const CONDITIONS = new Map([
  ['ambient', 'Ambient temperature'],
  ['minimum', 'Minimum temperature'],
  ['maximum', 'Maximum temperature'],
  ['vswr', 'Load mismatch (VSWR)'],
  ['self-test', 'Self-test'],
  ['gradient', 'Temperature gradient'],
  ['lifetime', 'Operating lifetime'],
  ['schedule', 'Burst schedule'],
  ['position', 'Position encoding'],
]);

export const TEMPERATURE_CONDITIONS = ['minimum', 'ambient', 'maximum'];

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

function conditionName(condition: string): string {
  return CONDITIONS.get(condition) ?? capitalised(condition.replaceAll('-', ' '));
}

export function celsius(degrees: number): string {
  return `${degrees > 0 ? '+' : ''}${fixed(degrees, Number.isInteger(degrees) ? 0 : 1)}\u00a0°C`;
}

/** The temperature at which the chamber held the beacon under this condition; null without a chamber. */
export function heldTemperature(record: RunRecord, condition: string): string | null {
  const procedure = record.procedures.findLast(
    (candidate) => candidate.kind === 'electrical' && candidate.condition === condition,
  );
  const hold = procedure?.events.findLast((event) => event.type === 'hold');
  return hold ? celsius(hold.celsius) : null;
}

/** A recording says nothing of the temperature at which it was made. */
export function conditionTitle(record: RunRecord, condition: string): string {
  if (record.setup.source === 'recording' && condition === 'ambient') return 'As recorded';
  const held = heldTemperature(record, condition);
  return held === null ? conditionName(condition) : `${conditionName(condition)}, ${held}`;
}

export function procedureTitle(record: RunRecord, { step, kind, condition }: Procedure): string {
  if (kind === 'electrical' || kind === 'recording') return conditionTitle(record, condition);
  return conditionName(step);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** The first items, and how many more there are. */
export function listed(items: string[], most: number, separator = ', '): string {
  const more = items.length > most ? ` and ${(items.length - most).toLocaleString('en')} more` : '';
  return items.slice(0, most).join(separator) + more;
}

/** `burst 4`, `bursts 1–19, 25`, from rising indices. */
export function burstNumbers(indices: number[]): string {
  const spans: [number, number][] = [];
  for (const index of indices) {
    const last = spans.at(-1);
    if (last?.[1] === index) last[1] = index + 1;
    else spans.push([index + 1, index + 1]);
  }
  const names = spans.slice(0, 6).map(([first, last]) => (first === last ? `${first}` : `${first}–${last}`));
  const more = spans.length > names.length ? ` … (${indices.length.toLocaleString('en')} in all)` : '';
  return `${indices.length === 1 ? 'burst' : 'bursts'} ${names.join(', ')}${more}`;
}

/** In UTC, from ISO 8601 or from seconds since the epoch. What is no time is shown as it is. */
export function dateTime(time: string | number): string {
  const date = new Date(typeof time === 'number' ? time * 1000 : time);
  return Number.isNaN(date.getTime()) ? String(time) : date.toISOString().slice(0, 19).replace('T', ' ');
}

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 120) return `${whole} s`;
  const minutes = Math.round(whole / 60);
  if (minutes < 60) return `${minutes} min`;
  return `${Math.floor(minutes / 60)} h${minutes % 60 === 0 ? '' : ` ${minutes % 60} min`}`;
}

export function channelName(record: RunRecord): string | null {
  return record.channelHz === null ? null : formatExact(record.channelHz, 'Hz');
}

/** A fraction, as a clock's error is given. */
export function fraction(value: number): string {
  const [size, unit] = value >= 1e-7 ? [1e-6, 'ppm'] : [1e-9, 'ppb'];
  return `${Number((value / size).toPrecision(2))} ${unit}`;
}

export function sentence(text: string): string {
  return /[.!?。…]$/.test(text) ? capitalised(text) : `${capitalised(text)}.`;
}
