import { describe, expect, test } from 'vitest';
import { BENCH, bitsOf, burstAt, gates, judged, series, type Options } from './testing/runs.js';

const SHORT = {
  bits: bitsOf({ protocol: 'test-user' }),
  values: { burstDuration: 0.44, messageDuration: 0.28 },
};
type Row = [id: string, min: number | null, max: number | null];

function expectLimits([id, min, max]: Row, base: Parameters<typeof burstAt>[1], options: Options) {
  const verdict = (value: number) =>
    judged('electrical', [burstAt(0, { ...base, values: { ...base?.values, [id]: value } })], options).result(
      id,
    ).verdict;
  const step = 1e-7;
  if (min !== null) expect([verdict(min + step), verdict(min - step)]).toEqual(['pass', 'fail']);
  if (max !== null) expect([verdict(max - step), verdict(max + step)]).toEqual(['pass', 'fail']);
}

const around = (id: string, nominal: number, tolerance: number): Row => [
  id,
  nominal - tolerance,
  nominal + tolerance,
];

describe('limits of each burst', () => {
  describe.each(['t001', 'gb14391', 'itu633'] as const)('%s', (standard) => {
    test.each<Row>([
      standard === 'itu633' ? around('power', 36.99, 2) : around('power', 37, 2),
      ['powerRiseTime', null, 5e-3],
      around('burstDuration', 0.52, 0.0052),
      around('carrierDuration', 0.16, 0.0016),
      around('messageDuration', 0.36, 0.0036),
      around('bitRate', 400, 4),
      around('phasePositive', 1.1, 0.1),
      around('phaseNegative', -1.1, 0.1),
      around('modulationRiseTime', 150e-6, 100e-6),
      around('modulationFallTime', 150e-6, 100e-6),
      ['modulationSymmetry', null, 0.05],
      ['spuriousMargin', 0, null],
    ])('%s', (...row) => expectLimits(row, {}, { standard }));

    test.each([around('burstDuration', 0.44, 0.0044), around('messageDuration', 0.28, 0.0028)])(
      '%s of a short message',
      (...row) => expectLimits(row, SHORT, { standard }),
    );
  });

  test.each<Row>([
    ['power', 36, 39],
    ['powerRiseTime', null, 2e-3],
    ['preBurstPower', null, -10],
    around('bitRate', 400, 0.4),
    ['modulationRiseTime', 50e-6, 150e-6],
    ['modulationFallTime', 50e-6, 150e-6],
  ])('%s of an ELT(DT), known by its protocol', (...row) =>
    expectLimits(row, { bits: bitsOf({ protocol: 'elt-dt' }) }, { beacon: null }),
  );

  test('bit rate of an RLS beacon, declared or decoded', () => {
    const bits = bitsOf({ protocol: 'rls', beaconType: 'test', tac: 949, serialNumber: 1 });
    expectLimits(around('bitRate', 400, 0.4), { bits }, { beacon: null });
    expectLimits(around('bitRate', 400, 0.4), {}, { beacon: { rls: true } });
  });

  test.each<Row>([
    around('frequency', 406.05e6, 1200),
    ['shortTermStability', null, 7.4],
    around('chipRate', 38_400, 0.6),
    around('chipRateVariation', 0, 0.6),
    around('iqOffset', 0.5, 0.01),
    ['iqAmplitudeRatio', 0.85, 1 / 0.85],
    ['evm', null, 2.5],
    around('burstDuration', 1, 0.001),
    ['powerRiseTime', null, 5e-4],
    ['powerFallTime', null, 5e-4],
    ['interBurstPower', null, -10],
    ['outOfBandPower', null, 1],
    ['spuriousMargin', 0, null],
  ])('%s of the second generation', (...row) => expectLimits(row, { generation: 2 }, {}));

  test('the chip rate must hold over the preamble too, under the one id', () => {
    const rate = (changes: Parameters<typeof burstAt>[1]) =>
      judged('electrical', [burstAt(0, { generation: 2, ...changes })]).result('chipRate');
    expect(rate({ values: { preambleChipRate: 38_400.5 } })).toMatchObject({
      verdict: 'pass',
      value: 38_400,
    });
    expect(rate({ values: { preambleChipRate: 38_400.7 } })).toMatchObject({
      verdict: 'fail',
      value: 38_400.7,
      note: 'Over the preamble.',
    });
    expect(rate({ values: { chipRate: 38_400.9, preambleChipRate: 38_401 } })).toMatchObject({
      verdict: 'fail',
      value: 38_400.9,
    });
    expect(rate({ unmeasured: { preambleChipRate: 'Too noisy.' } })).toMatchObject({
      verdict: 'not-measured',
      reason: 'Too noisy.',
    });
  });

  test('second-generation power is reported, and judged only by a maker', () => {
    const bursts = [burstAt(0, { generation: 2, values: { power: 30 } })];
    expect(judged('electrical', bursts).result('power')).toMatchObject({
      verdict: 'not-applicable',
      value: 30,
    });
    expect(judged('electrical', bursts, { limits: { power: { min: 35 } } }).result('power')).toMatchObject({
      verdict: 'fail',
      limitSource: 'maker',
    });
  });

  test('inverted modulation fails', () => {
    expect(judged('electrical', series(19, { values: { modulationSense: -1 } })).ids('fail')).toEqual([
      'modulationSense',
    ]);
  });
});

describe('evidence', () => {
  const clipped = { unmeasured: { power: 'The signal is clipped.' } };

  test('a good series passes, with the value nearest a limit and its budget', () => {
    const outcome = judged(
      'electrical',
      series(19, (i) => ({ values: { power: i === 7 ? 35.2 : 37 } })),
    );
    expect(outcome.verdict).toBe('pass');
    expect(outcome.result('power')).toMatchObject({
      value: 35.2,
      burst: 7,
      marginal: true,
      clause: 'C/S T.001 2.3.2',
      range: { min: 35.2, max: 37, count: 19 },
    });
    expect(outcome.result('power').uncertainty).toBeCloseTo(2 * 0.13);
    expect(outcome.result('nominalFrequency').uncertainty).toBeCloseTo(2 * 0.406, 3);
  });

  test('one unmeasured burst in 19 is noted; three are too many', () => {
    const power = (bad: number) =>
      judged(
        'electrical',
        series(19, (i) => (i < bad ? clipped : {})),
      ).result('power');
    expect(power(1)).toMatchObject({ verdict: 'pass', note: 'Shown by 18 of 19 values.' });
    expect(power(3)).toMatchObject({
      verdict: 'not-measured',
      reason: 'Only 16 of 19 values show it. The signal is clipped.',
    });
  });

  test('one value past the limit fails, whatever is missing', () => {
    const bursts = series(19, (i) => (i === 4 ? { values: { power: 34 } } : clipped));
    expect(judged('electrical', bursts).result('power')).toMatchObject({
      verdict: 'fail',
      failedBursts: [4],
    });
  });

  test('nothing in a burst that the bench spoiled is judged', () => {
    const spoiled = { benchFault: 'The analyzer was overloaded.', values: { power: 50, ...gates(406e6) } };
    expect(
      judged(
        'electrical',
        series(24, (i) => (i < 5 ? spoiled : {})),
      ).verdict,
    ).toBe('pass');
    const outcome = judged('electrical', series(19, spoiled));
    expect(outcome.verdict).toBe('incomplete');
    expect(outcome.result('power').reason).toBe(spoiled.benchFault);
  });

  test.each([
    ['preBurstPower', -20, 'at-most', 'pass'],
    ['preBurstPower', -5, 'at-most', 'not-measured'],
    ['spuriousMargin', 3, 'at-most', 'not-measured'],
    ['spuriousMargin', -3, 'at-most', 'fail'],
    ['spuriousMargin', -3, 'at-least', 'not-measured'],
    ['power', 37, 'at-least', 'not-measured'],
    ['power', 34, 'at-least', 'not-measured'],
  ] as const)('%s of %f, true value %s that: %s', (id, value, truth, verdict) => {
    const burst = burstAt(0, {
      values: { [id]: value },
      bounds: { [id]: { truth, reason: 'Noise floor.' } },
    });
    expect(judged('recording', [burst]).result(id).verdict).toBe(verdict);
  });

  test.each([
    ['recording', 1.201, 0.001, 'fail'],
    ['recording', 1.22, 0.02, 'not-measured'],
    ['recording', 1.18, 0.02, 'not-measured'],
    ['recording', 1.3, 0.02, 'fail'],
    ['recording', 1.1, 0.02, 'pass'],
    ['electrical', 1.18, 0.02, 'pass'],
    ['electrical', 1.22, 0.02, 'not-measured'],
  ] as const)('%s: %f rad with noise of %f: %s', (kind, phasePositive, noise, verdict) => {
    const burst = burstAt(0, { values: { phasePositive }, noise: { phasePositive: noise } });
    expect(judged(kind, [burst]).result('phasePositive').verdict).toBe(verdict);
  });

  test('good bursts do not outvote one that is past the limit within its noise, or in the guard band', () => {
    const noisy = series(30, (i) =>
      i === 0 ? { values: { phasePositive: 1.22 }, noise: { phasePositive: 0.02 } } : {},
    );
    expect(judged('recording', noisy).result('phasePositive').verdict).toBe('not-measured');
    const close = series(30, (i) => ({ values: { power: i === 0 ? 35.2 : 37 } }));
    expect(judged('electrical', close, { decisionRule: 'guard-band' }).ids('not-measured')).toEqual([
      'power',
    ]);
  });

  test('an unknown path loss is said to be unknown', () => {
    const setup = { uncertainty: { ...BENCH.uncertainty, pathLossDb: null } };
    const power = judged('electrical', series(19), { setup }).result('power');
    expect(power).toMatchObject({ verdict: 'pass', uncertainty: 0.24, uncertaintyComplete: false });
    expect(power.budget).toContainEqual({ source: 'Path loss', standard: null });
  });

  test("a failure of the standard's limit is reported before a larger one of the maker's", () => {
    const bursts = series(2, (i) => ({ values: { power: i === 0 ? 35.1 : 39.1 } }));
    const power = judged('electrical', bursts, { limits: { power: { min: 37 } } }).result('power');
    expect(power).toMatchObject({ verdict: 'fail', value: 39.1 });
    expect(power.limitSource).toBeUndefined();
  });
});

test('a bench without I/Q is judged on what it gives', () => {
  const lacking = 'This needs an I/Q analyzer.';
  const unmeasured = {
    bitRate: lacking,
    spuriousMargin: lacking,
    frequencyS2: lacking,
    frequencyS3: lacking,
  };
  const held = {
    ...burstAt(0, {
      start: null,
      bits: null,
      bounds: { shortTermStability: { truth: 'at-most', reason: 'Alternate bursts.' } },
    }),
    values: { spuriousMargin: 4, shortTermStability: 0.8 },
  };
  const outcome = judged('electrical', [...series(19, { bits: null, bitsDoubt: lacking, unmeasured }), held]);
  expect(outcome.ids('not-measured')).toEqual([
    'bch1',
    'bch2',
    'bitRate',
    'bitSync',
    'codingRules',
    'frameSync',
  ]);
  expect(outcome.ids('fail')).toEqual([]);
  expect(outcome.result('bch1').reason).toBe(lacking);
  expect(outcome.result('meanSlope').note).toContain('S1 in place of S2');
  expect(outcome.result('spuriousMargin')).toMatchObject({ value: 4, burst: 19 });
});
