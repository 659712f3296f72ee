import { mean } from '../../dsp/statistics.js';
import {
  antennaRequirements,
  MAX_ANTENNA_VSWR,
  POLARISATIONS,
  type AntennaRequirements,
  type ShareRequirement,
} from '../../standards/antenna.js';
import { blankResult } from '../../standards/judge.js';
import type { Result } from '../../standards/result.js';
import { cite } from '../../standards/standard.js';
import type { Context } from '../context.js';
import type { AntennaTable } from '../paperwork.js';
import { outcomesOf, rounded, withoutDust } from './imported.js';
import { spreadOf, TEMPERATURES, trialsOf, whyLacking, type ValueOf } from './measured.js';
import { ringsIn, solidAngles, whyUncovered } from './pattern.js';

const NO_TABLE = 'There is no antenna table. Name it under antenna.table in the beacon file.';

/** What turns the table's values into those that the standard limits: at the least, and at the most. */
interface Conversion {
  lowDb: number;
  highDb: number;
  note: string;
  /** What the run would have to show besides, for a pass. */
  lacking: string | null;
}

export function assessAntenna(context: Context): Result[] {
  const requirements = antennaRequirements(context.standard.id, context.traits);
  const table = context.observations.paperwork.antenna;
  const conversion = table ? conversionOf(context, table, requirements) : NO_TABLE;
  return [
    ...requirements.shares.map((share) => assessShare(context, requirements, share, conversion)),
    ...assessAzimuthVariation(context, requirements),
    assessVswr(context, requirements),
    assessPolarisation(context, requirements),
  ];
}

const powerOf: ValueOf = ({ values }) => values.power;

/** A text says why the table cannot be converted. */
function conversionOf(
  context: Context,
  table: AntennaTable,
  { quantity }: AntennaRequirements,
): Conversion | string {
  const asGiven = { lowDb: 0, highDb: 0, note: '', lacking: null };
  if (quantity === 'gain' && table.quantity === 'gain') return asGiven;

  const trials = trialsOf(context, ['electrical', 'thermal-shock', 'gradient', 'lifetime']);
  const ambient = spreadOf(
    trials.filter(({ condition }) => condition === 'ambient'),
    powerOf,
  );
  const all = spreadOf(trials, powerOf);
  const needed = quantity === 'gain' ? ['ambient'] : [...TEMPERATURES, 'lifetime'];
  const lacking = whyLacking(trials, needed, 'output power', powerOf);
  if (!ambient || !all) return quantity === table.quantity ? { ...asGiven, lacking } : (lacking ?? NO_TABLE);

  const ambientDbm = mean(ambient.values);
  if (quantity === 'gain') {
    const note = `Gain is the table's EIRP less the ${rounded(ambientDbm)} dBm measured at ambient temperature.`;
    return { lowDb: -ambientDbm, highDb: -ambientDbm, note, lacking };
  }
  // C/S T.018 2.4.2: the EIRP must hold through the changes of power with temperature and over the lifetime.
  const includedDbm = table.quantity === 'eirp' ? ambientDbm : 0;
  const [lowDb, highDb] = [all.min - includedDbm, all.max - includedDbm];
  const note =
    table.quantity === 'eirp'
      ? `Each value must hold through the measured change of power from ambient, ${rounded(lowDb)} to ${rounded(highDb)} dB.`
      : `EIRP is the table's gain plus the measured power, ${rounded(lowDb)} to ${rounded(highDb)} dBm.`;
  return { lowDb, highDb, note, lacking };
}

function assessShare(
  context: Context,
  { quantity, patternClause, levelAt }: AntennaRequirements,
  { id, region, share, exempt }: ShareRequirement,
  conversion: Conversion | string,
): Result {
  const outcomes = outcomesOf(context, id, patternClause, share);
  const table = context.observations.paperwork.antenna;
  if (exempt) return outcomes.exempt(exempt);
  if (!table) return outcomes.open(NO_TABLE);
  const rings = ringsIn(table, region);
  const uncovered = whyUncovered(rings, region);
  if (uncovered) return outcomes.open(uncovered);
  if (typeof conversion === 'string') return outcomes.open(conversion);

  const within = rings.flatMap(({ elevationDeg, points }) => {
    const { min, max } = levelAt(elevationDeg);
    return points.map(
      ({ value }) =>
        withoutDust(value + conversion.lowDb) >= min && withoutDust(value + conversion.highDb) <= max,
    );
  });
  // The first generation asks for a share of a region, the second for a share of the measured values.
  const weights = quantity === 'gain' ? solidAngles(rings, region).flat() : within.map(() => 1);
  const value = (100 * mean(weights.map((weight, i) => (within[i] ? weight : 0)))) / mean(weights);
  const count = `${within.filter(Boolean).length} of ${within.length} points`;
  const { min, max } = levelAt(region.fromDeg);
  const method =
    quantity === 'gain'
      ? `${count} lie within ${rounded(min)} to ${max} dBi; each counts by the solid angle that it stands for.`
      : `${count} lie within Table 2.5; each counts the same.`;
  return outcomes.judged({ value, budget: [] }, `${method} ${conversion.note}`.trim(), conversion.lacking);
}

function assessAzimuthVariation(
  context: Context,
  { azimuthVariationDb, patternClause, shares }: AntennaRequirements,
): Result[] {
  if (!azimuthVariationDb) return [];
  const outcomes = outcomesOf(context, 'antennaAzimuthVariation', patternClause, azimuthVariationDb);
  const table = context.observations.paperwork.antenna;
  if (!table) return [outcomes.open(NO_TABLE)];
  const [{ region }] = shares;
  const rings = ringsIn(table, region);
  const uncovered = whyUncovered(rings, region);
  if (uncovered && rings.length === 0) return [outcomes.open(uncovered)];

  const [{ value, elevationDeg }] = rings
    .map(({ elevationDeg, points }) => {
      const values = points.map((point) => point.value).sort((a, b) => a - b);
      return { elevationDeg, value: values[values.length - 1] - values[0] };
    })
    .sort((a, b) => b.value - a.value);
  const note = `Highest less lowest value round one elevation; it is greatest at ${elevationDeg}°.`;
  return [outcomes.judged({ value, budget: [] }, note, uncovered)];
}

function assessVswr(context: Context, { clause, vswrOnlyIfRemovable }: AntennaRequirements): Result {
  const outcomes = outcomesOf(context, 'antennaVswr', clause, { max: MAX_ANTENNA_VSWR });
  const { beacon, paperwork } = context.observations;
  const type = paperwork.antenna?.type;
  if (vswrOnlyIfRemovable && (type === 'internal' || type === 'external'))
    return outcomes.exempt(
      `Only detachable and remote antennas have this limit, and the antenna is ${type}.`,
    );
  const value = beacon?.antenna.vswr ?? null;
  if (value !== null) return outcomes.judged({ value, budget: [] }, 'As the beacon file states it.');
  const otherwise = vswrOnlyIfRemovable
    ? ', or state in the antenna table that its type is internal or external'
    : '';
  return outcomes.open(`No VSWR is stated. Give it under antenna.vswr in the beacon file${otherwise}.`);
}

function assessPolarisation({ standard, observations }: Context, { clause }: AntennaRequirements): Result {
  const criterion = { id: 'antennaPolarisation', title: 'Antenna polarisation', unit: '', limit: null };
  const observed = observations.beacon?.antenna.polarisation ?? null;
  const result: Result = {
    ...blankResult({ ...criterion, clause: cite(standard, clause) }, 'antenna'),
    source: 'imported',
    observed,
    expected: POLARISATIONS.join(' or '),
  };
  if (observed === null)
    return {
      ...result,
      reason: 'No polarisation is stated. Give it under antenna.polarisation in the beacon file.',
    };
  return { ...result, verdict: POLARISATIONS.includes(observed) ? 'pass' : 'fail' };
}
