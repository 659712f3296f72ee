import { BUDGET_YEARS, longTermRequirement, SECOND_GENERATION_HZ } from '../../standards/oscillator.js';
import type { Result } from '../../standards/result.js';
import type { Context } from '../context.js';
import { benchBudget } from '../uncertainty.js';
import { outcomesOf, rounded } from './imported.js';
import { spreadOf, TEMPERATURES, trialsOf, whyLacking, type ValueOf } from './measured.js';

export const NO_OSCILLATOR = 'There is no oscillator table. Name it under oscillator in the beacon file.';

const frequencyOf: ValueOf = ({ values }) => values.frequency ?? values.frequencyS2;

/** The extremes that the run has measured, each moved outward by all that the maker allows for. */
export function assessFrequencyBudget(context: Context): Result {
  const { standard, observations } = context;
  const centreHz = standard.generation === 2 ? SECOND_GENERATION_HZ : context.channel?.centreHz;
  const { clause, offsetHz } = longTermRequirement(standard.id, centreHz);
  const outcomes = outcomesOf(context, 'frequencyBudget', clause, offsetHz);
  const { oscillator } = observations.paperwork;
  if (!oscillator) return outcomes.open(NO_OSCILLATOR);

  const trials = trialsOf(context, ['electrical', 'vswr', 'thermal-shock', 'gradient', 'lifetime']);
  const measured = spreadOf(trials, frequencyOf);
  const lacking = whyLacking(trials, TEMPERATURES, 'frequency', frequencyOf);
  if (!measured || centreHz === undefined) return outcomes.open(lacking ?? 'The channel is not known.');

  const { ageingPpm, ageingYears, otherPpm, maintenanceYears } = oscillator;
  const [ageingHz, otherHz] = [ageingPpm, otherPpm].map((ppm) => ppm * 1e-6 * centreHz);
  const [lowHz, highHz] = [measured.min - centreHz, measured.max - centreHz];
  const [min, max] = [lowHz - ageingHz - otherHz, highHz + ageingHz + otherHz];
  const note =
    `Measured ${rounded(lowHz, 1)} to ${rounded(highHz, 1)} Hz from the centre of the channel in ${measured.values.length} bursts; ` +
    `ageing ±${rounded(ageingHz, 1)} Hz (${ageingPpm} ppm in ${ageingYears} years); other shifts ±${rounded(otherHz, 1)} Hz. ` +
    `Their plain sum is ${rounded(min, 1)} to ${rounded(max, 1)} Hz.`;
  const years = Math.max(BUDGET_YEARS, standard.generation === 2 ? (maintenanceYears ?? 0) : 0);
  const tooShort =
    ageingYears < years && `The maker's ageing covers ${ageingYears} years. Give it for ${years} or more.`;
  const budget = benchBudget('frequency', 'Hz', centreHz, observations.setup.uncertainty);
  const [low, high] = [min, max].map((value) =>
    outcomes.judged({ value, budget }, note, tooShort || lacking),
  );
  return (low.margin ?? 0) < (high.margin ?? 0) ? low : high;
}
