import { InputError } from '../errors.js';
import { parseDateTime } from '../inputs/dates.js';
import { parseTable, type Row, type Table } from '../inputs/table.js';
import { BAND_HZ } from './band.js';
import type { CounterReading, Recording } from './recording.js';

const COLUMNS = {
  time: {
    names: [
      't',
      'timestamp',
      'date time',
      'date and time',
      'elapsed',
      'elapsed time',
      'seconds',
      'utc',
      'zeit',
      '时间',
    ],
  },
  date: { optional: true },
  frequency: { optional: true, names: ['f', 'freq', 'reading', 'frequenz', '频率'] },
  s1: { optional: true, names: ['f1', 'frequency s1', 'gate 1'] },
  s2: { optional: true, names: ['f2', 'frequency s2', 'gate 2'] },
  s3: { optional: true, names: ['f3', 'frequency s3', 'gate 3'] },
};
type Key = keyof typeof COLUMNS;

const DAY_S = 86_400;
/** SCPI instruments log 9.91E37 where they had no reading. */
const NO_READING = 9e37;
const MAX_ROWS = 100_000;

/** One row a burst: its time, and its frequency in one gate or in the gates S1, S2 and S3. */
export function readCounterTable(name: string, text: string): Recording {
  if (text.split('\n', MAX_ROWS + 2).length > MAX_ROWS + 1) {
    throw new InputError(
      `${name} has more than ${MAX_ROWS} lines, too many for one row a burst. If it is I/Q, head its columns I and Q.`,
    );
  }
  const table = parseTable(text, name, COLUMNS);
  if (!table.has('frequency') && !table.has('s1') && !table.has('s2')) {
    throw new InputError(
      `${name}: no column is headed frequency, S1 or S2. Name the counter's readings so in the header row.`,
    );
  }
  const { timesS, dated } = readTimes(table);
  const uncertaintyS = resolutionOf(timesS) / Math.sqrt(12);
  const readings = table.rows.map((row, index): CounterReading => ({
    kind: 'counter',
    start: { timeS: timesS[index], dated, uncertaintyS },
    s1Hz: frequencyIn(table, row, table.has('s1') ? 's1' : 'frequency'),
    s2Hz: frequencyIn(table, row, 's2'),
    s3Hz: frequencyIn(table, row, 's3'),
  }));
  const parts = readings.filter(({ s1Hz, s2Hz }) => s1Hz !== null || s2Hz !== null);
  const empty = readings.length - parts.length;
  return {
    format: 'counter table',
    parts,
    fromInstrument: true,
    device: null,
    notes: empty > 0 ? [`Rows without a reading are left out: ${empty}.`] : [],
    cutOff: null,
  };
}

function frequencyIn(table: Table<Key>, row: Row<Key>, key: Key): number | null {
  if (row.text(key) === '') return null;
  const value = row.number(key, 'Hz');
  if (value >= NO_READING) return null;
  // A bare number lies near the band in only one unit.
  const scales = table.unitOf(key) ? [1] : [1, 1e3, 1e6];
  const hertz = scales.map((scale) => value * scale).find((hz) => Math.abs(hz - BAND_HZ.center) < 1e6);
  if (hertz === undefined) {
    throw row.complain(
      key,
      `${row.text(key)} is not near 406 MHz. Give the carrier's whole frequency, or delete the row.`,
    );
  }
  return hertz;
}

/** Elapsed times, dates with times, or times of day with or without a date column. */
function readTimes(table: Table<Key>): { timesS: number[]; dated: boolean } {
  const { rows } = table;
  const first = rows[0].text('time');
  const timeOfDay = /^\d\d?:\d\d/.test(first);
  const withDate = !timeOfDay && first.includes(':');
  const timesS = rows.map((row) => {
    if (withDate) return row.dateTime('time');
    if (!timeOfDay) return row.number('time', 's');
    return secondsOfDay(row) + (table.has('date') ? row.dateTime('date') : 0);
  });
  const passesMidnight = timeOfDay && !table.has('date');
  for (let i = 1; i < rows.length; i++) {
    while (passesMidnight && timesS[i] < timesS[i - 1] - DAY_S / 2) timesS[i] += DAY_S;
    if (timesS[i] - timesS[i - 1] < 2) {
      throw rows[i].complain(
        'time',
        'it is not 2 s or more after the row above. Give one row a burst, in order, with times to the second or better.',
      );
    }
  }
  // Ten digits of seconds are Unix time.
  return { timesS, dated: withDate || (timeOfDay ? table.has('date') : timesS[0] > 1e9 && timesS[0] < 1e10) };
}

function secondsOfDay(row: Row<Key>): number {
  try {
    return parseDateTime(`1970-01-01 ${row.text('time')}`);
  } catch {
    throw row.complain('time', `"${row.text('time')}" is not a time of day. Write it like 14:05:00.250.`);
  }
}

/** The coarsest power of ten that all the times are multiples of, down to a millisecond. */
function resolutionOf(timesS: number[]): number {
  const onGrid = (stepS: number): boolean =>
    timesS.every((timeS) => Math.abs(timeS - stepS * Math.round(timeS / stepS)) < 1e-5);
  return [1, 0.1, 0.01].find(onGrid) ?? 0.001;
}
