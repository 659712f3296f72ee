import { systemClock } from '../../instruments/clock.js';
import { ROLES } from '../../instruments/drivers/roles.js';
import type { Setup } from '../assess/observations.js';
import { BenchError } from '../errors.js';
import { DEFAULT_METHOD } from '../measure/measurement.js';
import { type Check, checkCalibrations, checkInputLevels, checkUncertainties } from './checks.js';
import type { BenchConfig } from './config.js';
import type { Connection } from './connection.js';
import { type Deliverable, deliverables } from './coverage.js';
import { type Rack, closeRack, connectionsOf, hasIq, openRack } from './rack.js';
import { describeSetup } from './setup.js';
import { type Signal, channelOf, targetOf } from './target.js';
import { Watch } from './watch.js';

export { requireFit } from './checks.js';

export interface Examination {
  /** No check failed. */
  ok: boolean;
  checks: Check[];
  setup: Setup;
  /** Empty while an instrument cannot be reached. */
  results: Deliverable[];
}

/** Whether a run can succeed. It sets the measuring instruments up as a run does, and leaves supply and chamber alone. */
export async function examineBench(config: BenchConfig, beacon: Signal | null): Promise<Examination> {
  const { rack, faults } = await openRack(config);
  try {
    const checks: Check[] = [
      ...[...faults].map(([subject, { message }]): Check => ({ subject, status: 'failed', detail: message })),
      ...connectionsOf(rack).map(checkIdentity),
      ...checkInputLevels(config, channelOf(beacon)),
      // What a bench with a missing instrument could do would only mislead.
      ...(faults.size > 0 ? [] : await checkWholeRack(config, rack, beacon)),
    ];
    const order: Check['subject'][] = [...ROLES, 'reference', 'bench'];
    return {
      ok: checks.every(({ status }) => status !== 'failed'),
      checks: checks.toSorted((a, b) => order.indexOf(a.subject) - order.indexOf(b.subject)),
      setup: describeSetup(config, rack, beacon),
      results: faults.size > 0 ? [] : deliverables(rack, beacon?.generation ?? 1),
    };
  } finally {
    await closeRack(rack);
  }
}

async function checkWholeRack(config: BenchConfig, rack: Rack, beacon: Signal | null): Promise<Check[]> {
  return [
    ...(await checkSettings(config, rack, beacon)),
    ...(await checkSupply(rack)),
    ...(await checkChamber(rack)),
    ...checkCalibrations(config, new Date().toISOString().slice(0, 10)),
    checkUncertainties(config, hasIq(rack)),
    checkShielding(config),
  ];
}

function checkIdentity({ role, name, identity, instrument }: Connection): Check {
  const facts = { serial: identity.serial, firmware: identity.firmware, options: instrument.options };
  const known = Object.entries(facts).flatMap(([label, fact]) => (fact ? [`${label} ${fact}`] : []));
  return { subject: role, status: 'ok', detail: `${[name, ...known].join(', ')}.` };
}

async function attempt(
  subject: Check['subject'],
  work: () => Promise<Omit<Check, 'subject'>>,
): Promise<Check> {
  try {
    return { subject, ...(await work()) };
  } catch (error) {
    if (!(error instanceof BenchError)) throw error;
    return { subject, status: 'failed', detail: error.message };
  }
}

/** Each instrument alone, so that one's fault hides no other's. */
function checkSettings({ reference }: BenchConfig, rack: Rack, beacon: Signal | null): Promise<Check[]> {
  const measuring = connectionsOf({
    analyzer: rack.analyzer,
    counter: rack.counter,
    powerSensor: rack.powerSensor,
  });
  const check = async ({ role }: Connection): Promise<Omit<Check, 'subject'>> => {
    const target = targetOf(rack, beacon, DEFAULT_METHOD);
    if (!target.rack[role]) return { status: 'ok', detail: 'Not used for a second-generation beacon.' };
    const receiver = role === 'analyzer' ? target.receiver : null;
    await Watch.setUp({ ...target, rack: { [role]: rack[role] }, receiver }, systemClock);
    if (role === 'powerSensor') return { status: 'ok', detail: 'Takes its settings.' };
    if (role === 'analyzer' && !rack.analyzer?.instrument.reportsReference) {
      return {
        status: 'ok',
        detail: 'Takes its settings. It does not report its reference, and gives no frequency.',
      };
    }
    if (reference.source === 'external')
      return { status: 'ok', detail: 'Takes its settings; locked to the external reference.' };
    return {
      status: 'warning',
      detail: `The ${role} runs from its internal reference, whose drift counts as the beacon's.`,
    };
  };
  return Promise.all(measuring.map((connection) => attempt(connection.role, () => check(connection))));
}

async function checkSupply({ supply }: Rack): Promise<Check[]> {
  if (!supply) return [];
  const check = await attempt('supply', () =>
    supply.use(async (instrument) => {
      const output = `Its output is ${(await instrument.isOn()) ? 'on' : 'off'}`;
      if ((await instrument.hasLimited?.()) !== undefined)
        return { status: 'ok', detail: `${output}; it reports current limiting.` };
      const detail = 'The supply does not report current limiting, which would look like a weak beacon.';
      return { status: 'warning', detail };
    }),
  );
  return [check];
}

async function checkChamber({ chamber }: Rack): Promise<Check[]> {
  if (!chamber) return [];
  const check = await attempt('chamber', async () => {
    const celsius = await chamber.use((instrument) => instrument.readC());
    return { status: 'ok', detail: `Reads ${celsius.toFixed(1)} °C.` };
  });
  return [check];
}

function checkShielding({ shielded }: BenchConfig): Check {
  if (shielded) return { subject: 'bench', status: 'ok', detail: 'The beacon is declared to be shielded.' };
  const detail =
    'The beacon is not declared to be shielded. A burst with an operational protocol can start a real rescue.';
  return { subject: 'bench', status: 'warning', detail };
}
