import { describe, expect, it } from 'vitest';
import { TCXO_REQUIREMENTS } from '../../standards/oscillator.js';
import { procedureParameters } from '../../standards/procedures.js';
import type { TcxoData, TcxoPoint } from '../paperwork.js';
import {
  action,
  at,
  beaconOf,
  burstsAt,
  CHANNEL_HZ,
  gates,
  HOUR,
  MINUTE,
  procedureOf,
  type Options,
} from '../testing/runs.js';
import { cornersOf, sameMoment } from './gradient-profile.js';
import { fastTrack, pointByPoint } from './tcxo-calculation.js';
import { judgePaperwork, oscillatorOf, steps, type Step } from './testing/paperwork.js';

const [RESIDUAL, POSITIVE, NEGATIVE] = TCXO_REQUIREMENTS;

describe('the formulas of C/S IP (TCXO)', () => {
  it.each([
    [0.5, 0.3, 0.4],
    [0.4, -0.3, 0.5],
    [-0.3, -0.5, 0.4],
    [-0.5, -0.3, -0.4],
    [-0.4, 0.3, -0.5],
    [0.3, 0.5, -0.4],
  ])('a slope of %d with an oscillator of %d leaves the beacon %d', (total, oscillator, beacon) => {
    const row = pointByPoint([{ total, oscillator }], beacon > 0 ? POSITIVE : NEGATIVE, 0.7);
    expect(row.beacon).toBeCloseTo(beacon, 12);
    expect(row.fiveYears).toBeCloseTo(Math.sign(beacon) * (Math.sqrt(beacon ** 2 + 0.49) + 0.1), 12);
  });

  it('neglects an oscillator residual above the total', () => {
    const pairs = [
      { total: 1.3, oscillator: 1.2 },
      { total: 0.9, oscillator: 1 },
    ];
    expect(pointByPoint(pairs, RESIDUAL, 1.2)).toMatchObject({
      beacon: 0.9,
      fiveYears: expect.closeTo(1.7, 12),
    });
    expect(pointByPoint(pairs.slice(0, 1), RESIDUAL, 1.2).fiveYears).toBeCloseTo(1.5, 12);
  });

  it('sets opposite extremes against each other on the fast track', () => {
    expect(fastTrack([0.2, 1.5], [1.4], RESIDUAL, 2).fiveYears).toBeCloseTo(2.7, 12);
    expect(fastTrack([0.4, -0.6], [0.8, -0.3], POSITIVE, 1.2).fiveYears).toBeCloseTo(1.4, 12);
    expect(fastTrack([0.4, -0.6], [0.8, -0.3], NEGATIVE, -0.75).fiveYears).toBeCloseTo(-1.35, 12);
  });
});

/** Class 2, whose first ramp starts at `upS`. */
function celsiusAt(timeS: number, upS: number, hotHoldS = 2 * HOUR): number {
  const rampedC = (sinceS: number) => Math.min(75, Math.max(0, (5 * sinceS) / HOUR));
  return -20 + rampedC(timeS - upS) - rampedC(timeS - upS - 15 * HOUR - hotHoldS);
}

/** Its holds are longer than the laboratory's, and it drifts by `ppbPerC`. */
function makersTest(ppbPerC: number): TcxoPoint[] {
  const celsius = (timeS: number) => celsiusAt(timeS, 3 * HOUR, 4 * HOUR);
  return steps(0, 39 * HOUR, MINUTE).map((timeS) => ({
    timeS,
    celsius: celsius(timeS),
    slope: (ppbPerC * (celsius(timeS) - celsius(timeS - 14 * MINUTE))) / 14,
    residual: 0.1,
  }));
}

function gradientTest(ppbPerC: number): Step {
  const upS = 75 * MINUTE;
  const times = steps(15 * MINUTE, upS + 34 * HOUR, 50);
  const events = [
    at(-2 * HOUR, { type: 'hold', celsius: -20 }),
    action(0, 'activated'),
    at(upS, { type: 'ramp', fromC: -20, toC: 55, rateCPerHour: 5 }),
    at(upS + 15 * HOUR, { type: 'hold', celsius: 55 }),
    at(upS + 17 * HOUR, { type: 'ramp', fromC: 55, toC: -20, rateCPerHour: 5 }),
    at(upS + 32 * HOUR, { type: 'hold', celsius: -20 }),
  ];
  const chamber = steps(0, upS + 34 * HOUR, 600).map((timeS) => ({ timeS, celsius: celsiusAt(timeS, upS) }));
  return {
    procedure: procedureOf('gradient', { events, chamber }),
    bursts: burstsAt(times, (_, timeS) => ({
      values: gates(CHANNEL_HZ * (1 + 1e-9 * ppbPerC * celsiusAt(timeS, upS))),
    })),
  };
}

describe('a gradient test', () => {
  const limits = {
    residual: { max: 2 },
    steadySlope: { min: -0.7, max: 0.7 },
    changingSlope: { min: -1.7, max: 1.7 },
  };
  // 12 ppb/°C at 5 °C/h is 1 ppb/min.
  const drifting = gradientTest(12);
  const judged = (tcxo: Partial<TcxoData>, earlier = [drifting], options: Options = {}) => {
    const oscillator = oscillatorOf({ type: 'TCXO', tcxo: { limits, points: makersTest(12), ...tcxo } });
    return judgePaperwork(['frequency-budget'], earlier, { paperwork: { oscillator }, ...options });
  };

  it('passes point by point where the drift is all the oscillator’s', () => {
    const outcome = judged({});
    const { verdict, value, note } = outcome.result('tcxoChangingSlopePositive');
    expect([verdict, note]).toEqual(['pass', expect.stringMatching(/^Point by point/)]);
    expect(value).toBeGreaterThanOrEqual(1.8);
    expect(outcome.result('tcxoSteadySlopeNegative')).toMatchObject({
      value: expect.closeTo(-0.8, 3),
      note: expect.stringMatching(/^Fast track/),
    });
    expect(outcome.ids('pass').filter((id) => id.startsWith('tcxo'))).toHaveLength(5);
  });

  it('fails where the drift is the beacon’s own', () => {
    const outcome = judged({ points: makersTest(0) });
    expect(outcome.result('tcxoChangingSlopeNegative')).toMatchObject({
      verdict: 'fail',
      value: expect.closeTo(-Math.hypot(1, 1.7) - 0.1, 4),
      note: expect.stringContaining('allowance'),
    });
  });

  it('does not pass on a limit that the oscillator itself breaks', () => {
    const outcome = judged({ limits: { ...limits, changingSlope: { min: -1.7, max: 0.5 } } });
    expect(outcome.result('tcxoChangingSlopePositive').verdict).toBe('not-measured');
  });

  it('needs the whole test, and is asked only of a TCXO under C/S T.001', () => {
    const cut = { ...drifting, bursts: drifting.bursts.slice(0, 100) };
    expect(judged({}, [cut]).result('tcxoResidual').verdict).toBe('not-measured');
    expect(judged({}, [], { beacon: { type: 'ELT(DT)' } }).result('tcxoResidual').verdict).toBe(
      'not-applicable',
    );
    expect(judged({}, [], { paperwork: { oscillator: oscillatorOf() } }).result('tcxoResidual').verdict).toBe(
      'not-applicable',
    );
    expect(judged({}, [], { paperwork: {} }).result('tcxoResidual').verdict).toBe('not-measured');
    expect(judged({}, [], { standard: 'gb14391' }).results.map(({ id }) => id)).toEqual(['frequencyBudget']);
  });
});

describe("the maker's profile", () => {
  const points = makersTest(0);
  const parameters = procedureParameters('t001', beaconOf());

  it('shows its corners through noise', () => {
    const noisy = points.map((point, i) => ({ ...point, celsius: point.celsius + 0.3 * Math.sin(i * i) }));
    const corners = cornersOf(noisy, parameters) as number[];
    [3, 18, 22, 37].forEach((hours, i) => expect(Math.abs(corners[i] / HOUR - hours)).toBeLessThan(5 / 60));
  });

  it('is matched phase by phase', () => {
    const moments = [5, 15, 22, 29, 35, 43].map((timeS) =>
      sameMoment(timeS, [10, 20, 30, 40], [100, 120, 125, 145]),
    );
    expect(moments).toEqual([95, 110, 122, 125, 135, 148]);
  });

  it.each<[string, TcxoPoint[]]>([
    ['no row between minutes 0 and 2', points.filter((_, i) => i % 2 === 0)],
    ['runs from −20 °C to 15 °C', points.slice(0, 601)],
    ['does not go from cold to hot and back', points.slice(0, 1300)],
    ['changes by 10 °C/h', points.map((point) => ({ ...point, timeS: point.timeS / 2 }))],
    ['30 minutes of steady temperature', points.slice(170)],
  ])('is refused: %s', (reason, rows) => {
    expect(cornersOf(rows, parameters)).toContain(reason);
  });
});
