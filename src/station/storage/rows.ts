import { createHash } from 'node:crypto';
import { registrationChecksum } from '../../coding/index.js';
import { type MeasuredUnit, type Unit, criteriaOf, valuesOf } from '../unit.js';
import { fifteenOf, hexIdsOf } from './hex-ids.js';
import type { Tables } from './schema.js';

export type UnitRow = Tables['bench406_units'];

export function searchable(text: string): string {
  return text.normalize('NFKC').toLowerCase();
}

export function criteriaRow({ record }: MeasuredUnit): Tables['bench406_criteria'] {
  const content = JSON.stringify(criteriaOf(record));
  return { id: createHash('sha256').update(content).digest('hex').slice(0, 16), content };
}

/** `earlier`: the verdicts that this serial has had. */
export function unitRow(id: number, measured: MeasuredUnit, earlier: Unit['verdict'][]): UnitRow {
  const { key, serial, lot, station, record } = measured;
  const { verdict, results } = record;
  const [hexId = null] = hexIdsOf(record);
  const missing = results.find((result) => result.verdict === 'not-measured');
  const stop = measured.stop ?? { cause: 'not-measured', reason: `${missing?.title}: ${missing?.reason}` };
  const incomplete = verdict === 'incomplete';
  return {
    id,
    test_key: key,
    serial,
    attempt: earlier.length + 1,
    first_verdict: !incomplete && earlier.every((each) => each === 'incomplete') ? 1 : 0,
    verdict,
    cause: incomplete ? stop.cause : null,
    // It may quote an instrument, and PostgreSQL takes no NUL in text.
    reason: incomplete ? stop.reason.replaceAll('\0', '') : null,
    hex_id: hexId,
    lot,
    station,
    tested_at: record.finishedAt,
    simulated: record.simulated ? 1 : 0,
    search_text: searchable(`${serial}\n${hexId ?? ''}`),
    failures: JSON.stringify(
      results.filter((result) => result.verdict === 'fail').map((result) => result.id),
    ),
    measured: JSON.stringify(valuesOf(record)),
    criteria_id: criteriaRow(measured).id,
  };
}

export function unitOf(row: UnitRow): Unit {
  return {
    id: row.id,
    serial: row.serial,
    verdict: row.verdict,
    cause: row.cause,
    reason: row.reason,
    hexId: row.hex_id,
    checksum: row.verdict === 'pass' && row.hex_id ? registrationChecksum(fifteenOf(row.hex_id)) : null,
    attempt: row.attempt,
    firstVerdict: row.first_verdict === 1,
    lot: row.lot,
    station: row.station,
    testedAt: row.tested_at,
    simulated: row.simulated === 1,
    failures: JSON.parse(row.failures) as Unit['failures'],
    values: JSON.parse(row.measured) as Unit['values'],
  };
}
