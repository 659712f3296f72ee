import { InputError } from '../../../src/errors.js';
import { type Condition, CONDITIONS } from './conditions.js';
import { type FaultRow, faultTable } from './fault-table.js';
import { type BeaconDesign, type BeaconKind, kindOf, type Profile, profileOf } from './profile.js';
import type { Circumstances, Traits } from './traits.js';

export interface BeaconFault {
  condition: Condition | null;
  value: number;
  row: FaultRow;
}

/** Between them, these kinds can have every fault. */
const KINDS: [string, Partial<BeaconKind>][] = [
  ['a first-generation EPIRB with a location protocol', {}],
  ['a first-generation ELT(DT) that sends a 3LD', { sends3ld: true }],
  ['a second-generation beacon', { generation: 2 }],
  ['a beacon built to itu633', { standard: 'itu633' }],
];
const IDS_BY_KIND = KINDS.map(([name, kind]) => ({
  name,
  ids: [...faultTable(profileOf(kindOf(kind)), null).keys()],
}));
const IDS = [...new Set(IDS_BY_KIND.flatMap(({ ids }) => ids))];

/** One fault for each result, and one that each procedure alone can catch. Any id takes any condition. */
export const FAULTS: readonly string[] = [
  ...IDS,
  'power@minimum',
  'phasePositive@maximum',
  'modulationSymmetry@vswr',
  'burstDuration@self-test',
  'meanSlope@thermal-shock',
  'meanSlope@gradient',
  'power@lifetime',
];

const SYNTAX = /^(\w+)(?:@([\w-]+))?(?:(:inside)|=(.*))?$/;
/** Results that may be zero or of either sign. */
const SIGNED =
  /Power$|^power$|Negative$|Sense$|Margin$|Slope$|RateVariation$|^schedule3ldDelay$|^positionError$/;

/** Beyond a hundred times its limit, a value describes no beacon, and its burst might not fit in memory. */
function isPlausible(id: string, value: number, { outside, inside }: FaultRow): boolean {
  if (SIGNED.test(id)) return Math.abs(value) <= 100 * Math.max(1, Math.abs(outside));
  const countsMistakes = inside === 0;
  if (countsMistakes) return Number.isInteger(value) && value >= 0 && value <= 100;
  return value >= outside / 100 && value <= outside * 100;
}

function parseFault(text: string, profile: Profile): BeaconFault {
  const [, id = text, condition = null, inside, written] = SYNTAX.exec(text) ?? [];
  if (!IDS.includes(id)) {
    throw new InputError(
      `There is no fault "${text}". Write ID, ID:inside or ID=VALUE, with ID or ID@CONDITION from: ${IDS.join(', ')}.`,
    );
  }
  if (condition !== null && !Object.hasOwn(CONDITIONS, condition)) {
    throw new InputError(
      `Fault "${text}" has no known condition. Use one of: ${Object.keys(CONDITIONS).join(', ')}.`,
    );
  }
  const row = faultTable(profile, condition as Condition | null).get(id);
  if (!row) {
    const { name } = IDS_BY_KIND.find(({ ids }) => ids.includes(id))!;
    throw new InputError(
      `The simulated beacon has no result ${id}. Simulate ${name}, or choose another fault.`,
    );
  }
  const value = written === undefined ? row[inside ? 'inside' : 'outside'] : Number(written.trim() || NaN);
  if (!isPlausible(id, value, row)) {
    const example = Number(row.outside.toPrecision(10));
    throw new InputError(
      `Fault "${text}" needs a plain number in the result's unit that a beacon could show, such as ${id}=${example}.`,
    );
  }
  return { condition: condition as Condition | null, value, row };
}

export function parseFaults(texts: readonly string[], profile: Profile): BeaconFault[] {
  return texts.map((text) => parseFault(text, profile));
}

/** Where no type is asked for and only an ELT(DT) can have the faults, the beacon becomes one. */
export function profileFor(
  given: Partial<BeaconKind>,
  design: Partial<BeaconDesign>,
  faults: readonly string[],
): Profile {
  const kind = kindOf(given);
  const [ordinary, tracking] = IDS_BY_KIND;
  const ids = faults.map((text) => SYNTAX.exec(text)?.[1] ?? '');
  const free = kind.standard === 't001' && !kind.rls && given.type === undefined;
  const needsTracking = ids.some((id) => tracking.ids.includes(id) && !ordinary.ids.includes(id));
  if (!free || !needsTracking) return profileOf(kind, design);
  return profileOf(
    { ...kind, type: 'ELT(DT)', sends3ld: kind.sends3ld || ids.some((id) => id.includes('3ld')) },
    design,
  );
}

export function applyFaults(
  traits: Traits,
  faults: BeaconFault[],
  profile: Profile,
  now: Circumstances,
): Traits {
  for (const { condition, value, row } of faults) {
    if (condition === null || CONDITIONS[condition](now, profile))
      Object.assign(traits, row.apply(value, traits));
  }
  return traits;
}
