import { ROLES, type Role } from '../../instruments/drivers/roles.js';
import { BenchError } from '../errors.js';
import { MAX_BEACON_DBM } from './capture-plan.js';
import type { BenchConfig, InstrumentConfig } from './config.js';
import { ROLE_NAMES } from './connection.js';
import { lossAt } from './path-loss.js';

/** Where the bench file gives no `maxInput`, a level above this is refused. It is no instrument's rating. */
const CAUTIOUS_INPUT_DBM = 20;
/** Below this at an input, noise spoils the mask and the level before the burst. */
const WEAK_INPUT_DBM = -40;
const INPUT_ROLES = ['analyzer', 'counter', 'powerSensor'] as const;

export interface Check {
  subject: Role | 'reference' | 'bench';
  status: 'ok' | 'warning' | 'failed';
  detail: string;
}

/** Throws one error for all failed checks. */
export function requireFit({ checks }: { checks: Check[] }): void {
  const failures = checks.filter(({ status }) => status === 'failed');
  if (failures.length > 0) throw new BenchError(failures.map(({ detail }) => detail).join('\n'));
}

export function checkInputLevels({ instruments }: BenchConfig, channelHz: number): Check[] {
  return INPUT_ROLES.flatMap((role) => {
    const instrument = instruments[role];
    return instrument ? [{ subject: role, ...checkInputLevel(ROLE_NAMES[role], instrument, channelHz) }] : [];
  });
}

function checkInputLevel(
  name: string,
  { pathLoss, maxInputDbm }: InstrumentConfig,
  channelHz: number,
): Omit<Check, 'subject'> {
  const levelDbm = MAX_BEACON_DBM - lossAt(pathLoss, channelHz);
  const arrives = `${MAX_BEACON_DBM} dBm from the beacon is ${levelDbm.toFixed(1)} dBm at the ${name}`;
  const excessDb = levelDbm - (maxInputDbm ?? CAUTIOUS_INPUT_DBM);
  if (excessDb > 0) {
    const limit =
      maxInputDbm === null
        ? 'and its maxInput is not in the bench file'
        : `which takes ${maxInputDbm} dBm at most`;
    return {
      status: 'failed',
      detail: `${arrives}, ${limit}. Add ${Math.ceil(excessDb)} dB of attenuation or more before the beacon transmits, and correct pathLoss.`,
    };
  }
  if (levelDbm < WEAK_INPUT_DBM)
    return { status: 'warning', detail: `${arrives}: noise may spoil results. Take attenuation out.` };
  if (maxInputDbm === null)
    return { status: 'warning', detail: `${arrives}. Give its maxInput to have that checked.` };
  return { status: 'ok', detail: `${arrives}, which takes ${maxInputDbm} dBm.` };
}

/** `today` is YYYY-MM-DD. */
export function checkCalibrations(
  { instruments, reference, simulator }: BenchConfig,
  today: string,
): Check[] {
  const dates = ROLES.flatMap((role) =>
    instruments[role] ? [{ subject: role, due: instruments[role].calibrationDue }] : [],
  );
  const referenceDate =
    reference.source === 'external' ? [{ subject: 'reference' as const, due: reference.calibrationDue }] : [];
  // Nobody calibrates a simulator.
  const expected = [...dates, ...referenceDate].filter(({ due }) => due !== null || simulator === null);
  return expected.map(({ subject, due }): Check => {
    const name = subject === 'reference' ? subject : ROLE_NAMES[subject];
    if (due === null)
      return { subject, status: 'warning', detail: `The ${name} has no calibrationDue in the bench file.` };
    if (due < today)
      return { subject, status: 'warning', detail: `The calibration of the ${name} was due on ${due}.` };
    return { subject, status: 'ok', detail: `Calibrated until ${due}.` };
  });
}

export function checkUncertainties({ instruments, reference }: BenchConfig, iq: boolean): Check {
  const { analyzer, counter, powerSensor } = instruments;
  const givesPower = powerSensor ?? analyzer;
  const figures: [string, number | null | undefined][] = [
    ['pathLoss', givesPower?.pathLoss.uncertaintyDb],
    [`${powerSensor ? 'powerSensor' : 'analyzer'} level`, givesPower?.uncertainty.levelDb],
    ['analyzer linearity', analyzer?.uncertainty.linearityDb],
    iq
      ? ['analyzer phase', analyzer?.uncertainty.phaseRad]
      : ['counter frequency', counter?.uncertainty.frequencyHz],
    ['reference accuracy', reference.accuracy],
    ['reference stability', reference.stability],
  ];
  const unknown = figures.filter(([, figure]) => figure === null).map(([name]) => name);
  if (unknown.length === 0) return { subject: 'bench', status: 'ok', detail: 'Every uncertainty is stated.' };
  return {
    subject: 'bench',
    status: 'warning',
    detail: `Unknown uncertainties, which the report will name: ${unknown.join(', ')}.`,
  };
}
