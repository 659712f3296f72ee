import { describe, expect, test } from 'vitest';
import {
  action,
  at,
  bitsOf,
  burstAt,
  burstsAt,
  CHANNEL_HZ,
  gates,
  judged,
  MINUTE,
  series,
  timesOf,
  type Changes,
} from './testing/runs.js';

const PPB_HZ = CHANNEL_HZ * 1e-9;
const drifting =
  (ppbPerMin: number): Changes =>
  (_, timeS) => ({ values: gates(CHANNEL_HZ + (ppbPerMin * PPB_HZ * timeS) / MINUTE) });
const SERIES_IDS = [
  'meanSlope',
  'repetitionDeviation',
  'repetitionMax',
  'repetitionMean',
  'repetitionMin',
  'residualVariation',
  'shortTermStability',
];

describe('stability', () => {
  test.each([
    [0.99, []],
    [1.01, ['meanSlope']],
    [-1.01, ['meanSlope']],
  ])('a slope of %f ppb/min fails %j', (slope, fails) => {
    const outcome = judged('electrical', series(19, drifting(slope)));
    expect(outcome.ids('fail')).toEqual(fails);
    expect(outcome.result('meanSlope').value).toBeCloseTo(slope, 4);
  });

  test.each([
    [1.99, 'pass'],
    [2.01, 'fail'],
  ])('a short-term variation of %f ppb: %s', (ppb, verdict) => {
    const bursts = series(19, { values: { frequencyS3: CHANNEL_HZ + Math.SQRT2 * ppb * PPB_HZ } });
    expect(judged('electrical', bursts).result('shortTermStability').verdict).toBe(verdict);
  });

  test.each([
    [2.9, 'pass'],
    [3.1, 'fail'],
  ])('scatter of ± %f ppb: %s', (ppb, verdict) => {
    const bursts = series(19, (i) => ({ values: gates(CHANNEL_HZ + (-1) ** i * ppb * PPB_HZ) }));
    expect(judged('electrical', bursts).result('residualVariation').verdict).toBe(verdict);
  });

  test('of 19 bursts the first 18 are the series, but the last can still fail it', () => {
    const withLast = (offsetHz: number) =>
      judged(
        'electrical',
        series(19, (i) => ({ values: gates(CHANNEL_HZ + (i === 18 ? offsetHz : 0)) })),
      );
    expect(withLast(1).result('residualVariation')).toMatchObject({ value: 0, burst: 0, lastBurst: 17 });
    expect(withLast(1).result('nominalFrequency').value).toBe(CHANNEL_HZ);
    expect(withLast(10).result('residualVariation')).toMatchObject({
      verdict: 'fail',
      burst: 1,
      lastBurst: 18,
    });
  });

  test('a longer series gives its worst window', () => {
    const bursts = series(100, (i, timeS) => ({
      values: gates(CHANNEL_HZ + (i >= 82 ? (1.2 * PPB_HZ * (timeS - 4099)) / MINUTE : 0)),
    }));
    const slope = judged('electrical', bursts).result('meanSlope');
    expect(slope).toMatchObject({ verdict: 'fail', burst: 82, range: { count: 83 } });
    expect(slope.value).toBeCloseTo(1.2, 4);
  });

  test('the warm-up is not held against the beacon', () => {
    const warming: Changes = (_, timeS) => ({ values: gates(CHANNEL_HZ + Math.min(timeS, 890) / 10) });
    const events = [action(0, 'activated')];
    expect(judged('electrical', series(38, warming, 50), { events }).verdict).toBe('pass');
    expect(judged('electrical', series(19, warming, 50), { events }).result('meanSlope')).toMatchObject({
      verdict: 'not-measured',
      reason: expect.stringContaining('after the warm-up'),
    });
  });

  test('noise that the recording adds does not fail the beacon', () => {
    const noiseHz = 4 * PPB_HZ;
    const bursts = series(19, (i) => ({
      values: gates(CHANNEL_HZ + (-1) ** i * noiseHz),
      noise: gates(noiseHz),
    }));
    expect(judged('recording', bursts).result('residualVariation').verdict).toBe('not-measured');
  });
});

describe('periods', () => {
  const without = (index: number, watchedSinceS: number | null) =>
    series(20, { watchedSinceS }).filter((_, i) => i !== index);

  test('one burst shows no series, but its frequency', () => {
    const outcome = judged('recording', [burstAt(0)], { beacon: null });
    expect(outcome.verdict).toBe('incomplete');
    expect(outcome.ids('not-measured')).toEqual(SERIES_IDS);
  });

  test.each([
    [47.4, 'repetitionMin'],
    [52.6, 'repetitionMax'],
  ])('one period of %f s fails, also in a short series', (period, id) => {
    expect(judged('recording', burstsAt([0, period], { watchedSinceS: null })).ids('fail')).toEqual([id]);
  });

  test('a period that a slow instrument could have pushed past the limit fails nothing', () => {
    const slow = (period) =>
      burstsAt([0, period], { watchedSinceS: null }).map((burst) => ({
        ...burst,
        start: { ...burst.start, uncertaintyS: 0.1 },
      }));
    expect(judged('recording', slow(47.4)).ids('fail')).toEqual([]);
    // More than 4 standard deviations of a difference, 4 × √2 × 0.1 s, past the limit.
    expect(judged('recording', slow(46.9)).ids('fail')).toEqual(['repetitionMin']);
  });

  test('a burst skipped while the bench listened fails', () => {
    expect(judged('electrical', without(9, 0)).result('repetitionMax')).toMatchObject({
      verdict: 'fail',
      value: 100,
    });
  });

  test.each([
    ['the bench was set up again', without(9, null), []],
    ['there was a gap', without(9, 0), [at(460, { type: 'gap', fromS: 440, reason: 'The link dropped.' })]],
    ['it was spoiled', series(20, (i) => ({ benchFault: i === 9 ? 'Overload.' : null })), []],
  ])('a burst missed because %s fails nothing, and no window bridges it', (_, bursts, events) => {
    const outcome = judged('electrical', bursts, { events });
    expect(outcome.ids('fail')).toEqual([]);
    expect(outcome.ids('not-measured')).toEqual(SERIES_IDS);
  });

  test('a beacon that falls silent fails; one never heard is not measured', () => {
    const events = [at(400, { type: 'silence', fromS: 201 })];
    expect(judged('electrical', series(5), { events, status: 'interrupted' }).ids('fail')).toEqual([
      'repetitionMax',
    ]);
    expect(judged('electrical', [], { events }).verdict).toBe('incomplete');
    expect(
      judged('electrical', series(5), { events: [action(210, 'deactivated'), ...events] }).ids('fail'),
    ).toEqual([]);
  });

  test('a fixed period is allowed by Rec. 633-1 alone, and the method limits can be replaced', () => {
    const fixed = burstsAt(timesOf(0, Array(18).fill(48)), {
      bits: bitsOf({ protocol: 'test-user' }),
      values: { ...gates(406_025_000), burstDuration: 0.44, messageDuration: 0.28 },
    });
    const beacon = { channelHz: 406_025_000 };
    expect(judged('electrical', fixed, { beacon }).ids('fail')).toEqual([
      'repetitionDeviation',
      'repetitionMean',
    ]);
    expect(judged('electrical', fixed, { beacon, standard: 'itu633' }).verdict).toBe('pass');
    const methodLimits = { repetitionMean: { min: 47.5, max: 52.5 } };
    expect(judged('electrical', fixed, { beacon, methodLimits }).result('repetitionMean')).toMatchObject({
      verdict: 'pass',
      limitSource: 'method',
    });
    const oneEnd = { repetitionDeviation: { max: 3 } };
    expect(
      judged('electrical', fixed, { beacon, methodLimits: oneEnd }).result('repetitionDeviation'),
    ).toMatchObject({
      verdict: 'fail',
      limit: { min: 0.5, max: 3 },
    });
  });

  test('chance does not fail a long series, but a stuck randomiser does', () => {
    const good = Array.from({ length: 300 }, (_, i) => [48, 52, 49, 51, 50, 50][i % 6]);
    const withStretch = (stretch: number[]) =>
      judged('electrical', burstsAt(timesOf(0, [...good, ...stretch, ...good]))).ids('fail');
    expect(withStretch(Array.from({ length: 18 }, (_, i) => (i % 2 ? 47.8 : 52.2)))).toEqual([]);
    expect(withStretch(Array(60).fill(50))).toEqual(['repetitionDeviation']);
  });
});

describe('channel', () => {
  const on = (hertz: number) => series(19, { values: gates(hertz) });

  test('without a declared one the nearest assigned channel is taken, and a closed one is a warning', () => {
    const outcome = judged('recording', on(406_031_210), { beacon: null });
    expect(outcome).toMatchObject({
      verdict: 'pass',
      channelHz: CHANNEL_HZ,
      warnings: [expect.stringContaining('2025-07-01')],
    });
    expect(outcome.result('nominalFrequency').note).toContain('406.031 MHz');
  });

  test.each([
    [406_026_900, 't001', 'pass'],
    [406_032_100, 't001', 'fail'],
    [406_034_000, 't001', 'fail'],
    [406_022_000, 't001', 'fail'],
    [406_076_000, 't001', 'pass'],
    [406_076_000, 'gb14391', 'fail'],
    [406_028_000, 'itu633', 'fail'],
  ] as const)('%i Hz under %s: %s', (hertz, standard, verdict) => {
    expect(
      judged('recording', on(hertz), { beacon: null, standard }).result('nominalFrequency').verdict,
    ).toBe(verdict);
  });

  test.each([
    [406_034_000, null, 'fail'],
    [406_031_000, '2025-06-30', 'pass'],
    [406_031_000, '2025-07-01', 'fail'],
    [406_076_000, '2024-12-31', 'fail'],
  ])('%i Hz declared, submitted %s: %s', (channelHz, submitted, verdict) => {
    expect(
      judged('electrical', on(channelHz), { beacon: { channelHz, submitted } }).result('channel').verdict,
    ).toBe(verdict);
  });
});

describe("a receiver's own clock", () => {
  const withClock = (bursts: ReturnType<typeof series>, maxError: number, maxDriftPpbPerMin: number | null) =>
    judged('recording', bursts, {
      setup: { untrustedClock: { maxError, maxDriftPpbPerMin, declared: true } },
    });

  test('at 50 ppm it hides frequency and slope, whichever side they seem to lie on', () => {
    for (const bursts of [series(19), series(19, { values: gates(CHANNEL_HZ + 9000) })]) {
      const outcome = withClock(bursts, 50e-6, null);
      expect(outcome.ids('not-measured')).toEqual(['meanSlope', 'nominalFrequency']);
      expect(outcome.ids('fail')).toEqual([]);
    }
  });

  test('it cannot excuse more than it could cause', () => {
    expect(withClock(series(19, { values: gates(CHANNEL_HZ + 1300) }), 0.5e-6, 0.1).ids('fail')).toEqual([
      'nominalFrequency',
    ]);
    expect(withClock(series(19, drifting(1.05)), 0.5e-6, 0.1).ids('not-measured')).toEqual(['meanSlope']);
    expect(withClock(series(19, drifting(1.2)), 0.5e-6, 0.1).ids('fail')).toEqual(['meanSlope']);
    expect(withClock(series(19), 0.5e-6, 0.1).verdict).toBe('pass');
  });
});

test('a duration that no burst shows has no limit, since that depends on the length of the message', () => {
  const outcome = judged('electrical', []);
  expect(outcome.result('messageDuration').limit).toBeNull();
  expect(outcome.result('carrierDuration').limit).toMatchObject({ min: 0.1584, max: 0.1616 });
});
