import { expect, it } from 'vitest';
import type { OscillatorTable } from '../paperwork.js';
import { gates, type Options } from '../testing/runs.js';
import { judgePaperwork, oscillatorOf, stepAt, type Step } from './testing/paperwork.js';

/** The carrier lies 100 Hz high, 300 Hz low and 500 Hz high. */
function runAt(centreHz: number, generation: 1 | 2 = 1): Step[] {
  return (
    [
      ['ambient', 100],
      ['minimum', -300],
      ['maximum', 500],
    ] as const
  ).map(([condition, offsetHz]) => stepAt(condition, gates(centreHz + offsetHz), generation));
}

function budgetOf(earlier: Step[], oscillator: Partial<OscillatorTable>, options: Options = {}) {
  const paperwork = { oscillator: oscillatorOf(oscillator) };
  return judgePaperwork(['frequency-budget'], earlier, { ...options, paperwork }).result('frequencyBudget');
}

it.each([
  ['t001', 406_031_000, 5000],
  ['t001', 406_025_000, 5000],
  ['t001', 406_028_000, 2000],
  ['gb14391', 406_025_000, 5000],
  ['gb14391', 406_031_000, 2000],
  ['itu633', 406_025_000, 5000],
] as const)('%s at %d Hz allows -5000 to %d Hz', (standard, channelHz, max) => {
  const result = budgetOf(
    runAt(channelHz),
    { ageingPpm: 3, otherPpm: 1 },
    { standard, beacon: { channelHz } },
  );
  expect(result).toMatchObject({ limit: { min: -5000, max }, verdict: max === 5000 ? 'pass' : 'fail' });
  expect(result.value).toBeCloseTo(500 + 4e-6 * channelHz, 6);
});

it('reports the low side where that is the nearer', () => {
  const result = budgetOf(runAt(406_030_000), { ageingPpm: 10 });
  expect(result.value).toBeCloseTo(-1300 - 4060.31, 6);
  expect(result.verdict).toBe('fail');
});

it('holds the second generation to 1200 Hz, over the maintenance period if that is longer', () => {
  const verdictOf = (oscillator: Partial<OscillatorTable>) =>
    budgetOf(runAt(406_050_000, 2), oscillator).verdict;
  expect(verdictOf({ ageingPpm: 1.7 })).toBe('pass');
  expect(verdictOf({ ageingPpm: 1.8 })).toBe('fail');
  expect(verdictOf({ maintenanceYears: 7 })).toBe('not-measured');
  expect(verdictOf({ maintenanceYears: 7, ageingYears: 10 })).toBe('pass');
  expect(verdictOf({ ageingYears: 1 })).toBe('not-measured');
});

it('can fail, but not pass, without both ends of the temperature range', () => {
  const [ambient, minimum, maximum] = runAt(406_031_000);
  const lukewarm = { ...maximum, procedure: { ...maximum.procedure, chamber: [{ timeS: 0, celsius: 40 }] } };
  expect(budgetOf([ambient, minimum, lukewarm], {})).toMatchObject({
    verdict: 'not-measured',
    reason: expect.stringMatching(/lacks: maximum\.$/),
  });
  expect(budgetOf([ambient], { ageingPpm: 13 }).verdict).toBe('fail');
  expect(budgetOf([], {})).toMatchObject({ verdict: 'not-measured', value: null });
});

it('leaves out spoiled bursts and earlier attempts', () => {
  const [ambient, ...rest] = runAt(406_031_000);
  const wild = stepAt('ambient', gates(406_040_000));
  const again = {
    procedure: { ...ambient.procedure, attempt: 2 },
    bursts: [...ambient.bursts, { ...wild.bursts[0], benchFault: 'The reference was lost.' }].map(
      (burst) => ({ ...burst, attempt: 2 }),
    ),
  };
  expect(budgetOf([wild, again, ...rest], {}).value).toBeCloseTo(500 + 406.031, 6);
});

it("takes a maker's tighter limit", () => {
  const result = budgetOf(runAt(406_031_000), {}, { limits: { frequencyBudget: { min: -700 } } });
  expect(result).toMatchObject({ verdict: 'fail', limitSource: 'maker' });
});
