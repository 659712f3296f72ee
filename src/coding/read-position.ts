import type { Field, Finding, Position } from './message.js';
import { AXES, type Axis } from './position.js';
import { error, warning, type Problem } from './table.js';

export interface PositionClauses {
  defaults: string;
  selfTest: string;
}

export const SELF_TEST_POSITION = warning(
  'selfTestPosition',
  'A self-test must carry the default position, unless it is a GNSS self-test.',
);

const POSITION_FIELD = /^(coarse)?(latitude|longitude)(offset)?$/i;

/** Null for a default pattern. The offset applies to the size, whatever the hemisphere (C/S T.001 A3.3.1). */
function angleOf(axis: Axis, fields: Field[]): number | null {
  const [base, offset] = fields.filter(({ id }) => id.toLowerCase().includes(axis));
  if (typeof base?.value !== 'number') return null;
  if (typeof offset?.value !== 'number') return base.value;
  const seconds = Math.round(Math.abs(base.value) * 3600) + offset.value;
  return (base.bits.startsWith('1') ? 0 - seconds : seconds) / 3600;
}

/** Joins the position fields, and checks what no one of them can check alone. */
export function readPosition(
  read: { fields: Field[]; findings: Finding[] },
  selfTest: boolean,
  clauses: PositionClauses,
): { position: Position | null; findings: Finding[] } {
  const fields = read.fields.filter(({ id }) => POSITION_FIELD.test(id));
  const findings: Finding[] = [];
  const report = (problem: Problem, clause: string): void => {
    findings.push({
      ...problem,
      firstBit: fields[0].firstBit,
      lastBit: fields[fields.length - 1].lastBit,
      clause,
    });
  };

  const defaults = fields.filter(({ value }) => value === null);
  if (defaults.length === fields.length) return { position: null, findings };
  if (defaults.length > 0) {
    const names = defaults.map(({ label }) => label.toLowerCase()).join(', ');
    const text = `Only part of the position has the default pattern (${names}); it must be all or none.`;
    report(error('positionDefault', text), clauses.defaults);
  }
  if (selfTest) report(SELF_TEST_POSITION, clauses.selfTest);

  const [latitude, longitude] = [angleOf('latitude', fields), angleOf('longitude', fields)];
  const outOfRange = read.findings.some(({ rule }) => rule === 'positionRange');
  if (latitude === null || longitude === null || outOfRange) return { position: null, findings };
  if (Math.abs(latitude) > AXES.latitude.maximum || Math.abs(longitude) > AXES.longitude.maximum) {
    report(
      error('positionRange', 'The offset takes the position beyond 90° of latitude or 180° of longitude.'),
      clauses.defaults,
    );
    return { position: null, findings };
  }
  return { position: { latitude, longitude }, findings };
}
