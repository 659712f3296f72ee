import { describe, expect, test } from 'vitest';
import type { ChamberReading } from './observations.js';
import {
  action,
  at,
  bitsOf,
  burstAt,
  burstsAt,
  CHANNEL_HZ,
  gates,
  HOME,
  HOUR,
  judged,
  judgeRun,
  MINUTE,
  procedureOf,
  secondGenerationBits,
  series,
  type Changes,
  type Options,
} from './testing/runs.js';

const PPB_HZ = CHANNEL_HZ * 1e-9;
const hold = (timeS: number, celsius: number) => at(timeS, { type: 'hold', celsius });
const over = (fromS: number, toS: number, changes: Changes = {}) =>
  series(Math.floor((toS - fromS) / 50) + 1, changes, fromS);
/** A slope from `fromS` to `toS`, and a steady frequency before and after. */
const sloping =
  (ppbPerMin: number, fromS = 0, toS = Infinity): Changes =>
  (_, timeS) => ({
    values: gates(
      CHANNEL_HZ + (ppbPerMin * PPB_HZ * (Math.min(Math.max(timeS, fromS), toS) - fromS)) / MINUTE,
    ),
  });
const readings = (fromS: number, toS: number, celsiusAt: (timeS: number) => number): ChamberReading[] =>
  Array.from({ length: (toS - fromS) / 300 + 1 }, (_, i) => ({
    timeS: fromS + 300 * i,
    celsius: celsiusAt(fromS + 300 * i),
  }));

describe('electrical tests at temperature', () => {
  const cold = (celsius: number, { soakS = 2 * HOUR, power = 37 } = {}) =>
    judged('electrical', series(19, { values: { power } }, 920), {
      condition: 'minimum',
      events: [hold(-soakS, celsius), action(0, 'activated')],
      chamber: readings(-soakS, 1800, () => celsius),
    });

  test('a milder test cannot pass, but can fail', () => {
    expect(cold(-20).verdict).toBe('pass');
    expect(cold(-17).result('power')).toMatchObject({
      verdict: 'not-measured',
      reason: expect.stringContaining('-17 °C where -20 °C'),
    });
    expect(cold(-20, { soakS: HOUR }).result('power').reason).toContain('The soak lasted 1 h');
    expect(cold(-17, { power: 34 }).verdict).toBe('fail');
  });

  test('a harsher test cannot fail, but can pass', () => {
    expect([cold(-40).verdict, cold(-40, { power: 34 }).verdict]).toEqual(['pass', 'incomplete']);
  });
});

describe('thermal shock', () => {
  const shock = (bursts: ReturnType<typeof over>, options: Options = {}, toC = 10) =>
    judged('thermal-shock', bursts, {
      events: [hold(-2 * HOUR, -20), at(0, { type: 'shock', fromC: -20, toC }), action(0, 'activated')],
      chamber: readings(-2 * HOUR, 3 * HOUR, (timeS) => (timeS < 0 ? -20 : toC)),
      ...options,
    });
  const whole = (changes: Changes = {}) => over(910, 2.25 * HOUR, changes);

  test('1.5 ppb/min passes C/S T.001 and fails GB 14391', () => {
    expect(shock(whole(sloping(1.5))).verdict).toBe('pass');
    expect(shock(whole(sloping(1.5)), { standard: 'gb14391' }).ids('fail')).toEqual(['meanSlope']);
    expect(shock(whole(sloping(2.1))).ids('fail')).toEqual(['meanSlope']);
  });

  test('the first 15 minutes are not judged', () => {
    expect(
      shock(over(50, 2.25 * HOUR, (_, timeS) => ({ values: { power: timeS < 800 ? 30 : 37 } }))).verdict,
    ).toBe('pass');
  });

  test.each([
    ['too small a step', () => shock(whole(), {}, 0), 'The shock was 20 °C'],
    ['too short a test', () => shock(over(910, 2 * HOUR)), 'must last 2 h'],
    ['a hole', () => shock(whole({ watchedSinceS: null }).toSpliced(60, 8)), 'No burst was taken'],
  ])('%s does not pass', (_, run, reason) => {
    expect(run().verdict).toBe('incomplete');
    expect(run().result('power').reason).toContain(reason);
  });

  test('one missed burst does no harm, but a quantity must show throughout', () => {
    expect(shock(whole({ watchedSinceS: null }).toSpliced(60, 1)).verdict).toBe('pass');
    const half = whole((i) => (i > 70 ? { unmeasured: { power: 'Clipped.', frequencyS3: 'Noise.' } } : {}));
    expect(shock(half).ids('not-measured')).toEqual(['power', 'shortTermStability']);
  });
});

describe('temperature gradient', () => {
  function gradient(changes: Changes, rateCPerHour = 5, options: Options = {}) {
    const rampS = (75 / rateCPerHour) * HOUR;
    const up = 1.25 * HOUR;
    const down = up + rampS + 2 * HOUR;
    const endS = down + rampS + 2 * HOUR;
    const share = (timeS: number, fromS: number) => Math.min(1, Math.max(0, (timeS - fromS) / rampS));
    return judged('gradient', over(910, endS, changes), {
      events: [
        hold(-2 * HOUR, -20),
        action(0, 'activated'),
        // The events claim 5 °C/h; the readings tell.
        at(up, { type: 'ramp', fromC: -20, toC: 55, rateCPerHour: 5 }),
        hold(up + rampS, 55),
        at(down, { type: 'ramp', fromC: 55, toC: -20, rateCPerHour: 5 }),
        hold(down + rampS, -20),
      ],
      chamber: readings(-2 * HOUR, endS, (timeS) => -20 + 75 * (share(timeS, up) - share(timeS, down))),
      ...options,
    });
  }

  test('the wider slope limit holds on the ramps and for 15 minutes after them', () => {
    expect(gradient(sloping(1.5, 1.25 * HOUR, 16.5 * HOUR)).verdict).toBe('pass');
    expect(gradient(sloping(1.5, 16.5 * HOUR, 17 * HOUR)).result('meanSlope')).toMatchObject({
      verdict: 'fail',
      limit: { min: -1, max: 1 },
    });
    expect(gradient(sloping(2.1, 5 * HOUR, 6 * HOUR)).result('meanSlope')).toMatchObject({
      verdict: 'fail',
      limit: { min: -2, max: 2 },
    });
    expect(gradient(sloping(1.5, 5 * HOUR, 6 * HOUR), 5, { standard: 'gb14391' }).ids('fail')).toEqual([
      'meanSlope',
    ]);
  });

  test('a ramp that is too slow cannot pass, and one that is too fast cannot fail', () => {
    expect(gradient({}, 4).result('meanSlope').reason).toContain('4 °C/h where 5 °C/h');
    expect(gradient(sloping(2.1, 2 * HOUR, 3 * HOUR), 25).verdict).toBe('incomplete');
  });
});

describe('lifetime', () => {
  function lifetime(bursts: ReturnType<typeof over>, silent: boolean, options: Options = {}) {
    const lastS = bursts.at(-1)!.start!.timeS;
    const silence = silent ? [at(lastS + 200, { type: 'silence', fromS: lastS + 1 })] : [];
    return judged('lifetime', bursts, {
      events: [
        at(-3 * HOUR, { type: 'fresh-battery' }),
        hold(-2 * HOUR, -20),
        action(0, 'activated'),
        ...silence,
      ],
      chamber: readings(-2 * HOUR, 25 * HOUR, () => -20),
      ...options,
    });
  }

  test('24 hours pass, whatever the battery does afterwards; 48 declared hours are then not shown', () => {
    const bursts = over(50, 24.5 * HOUR, (_, timeS) => ({ values: { power: timeS > 24 * HOUR ? 30 : 37 } }));
    expect(lifetime(bursts, true).verdict).toBe('pass');
    expect(lifetime(bursts, false, { beacon: { lifetimeHours: 48 } }).result('lifetime')).toMatchObject({
      verdict: 'not-measured',
      limit: { min: 48 },
    });
  });

  test('silence before the end fails, and a test that was stopped does not', () => {
    expect(lifetime(over(50, 23.9 * HOUR), true).ids('fail')).toEqual(['lifetime']);
    expect(lifetime(over(50, 23.9 * HOUR), false).verdict).toBe('incomplete');
  });

  test('a broken test is not stitched together', () => {
    const bursts = over(50, 24.1 * HOUR, { watchedSinceS: null }).toSpliced(500, 20);
    expect(lifetime(bursts, false).result('lifetime')).toMatchObject({
      verdict: 'not-measured',
      reason: expect.stringContaining('No burst was taken'),
    });
  });
});

describe('VSWR', () => {
  const loads = (...names: ('open' | 'short' | 'vswr-3')[]) =>
    names.map((load, i) => at(i - 10, { type: 'load', load }));

  test('power is exempt, and nothing else', () => {
    const events = loads('open', 'short', 'vswr-3');
    expect(
      judged('vswr', series(19, { values: { power: 30 } }), { events, limits: { power: { min: 36 } } })
        .verdict,
    ).toBe('pass');
    expect(judged('vswr', series(19, { values: { phasePositive: 1.3 } }), { events }).ids('fail')).toEqual([
      'phasePositive',
    ]);
  });

  test('the open and the short circuit must come first', () => {
    expect(judged('vswr', series(19), { events: loads('open', 'vswr-3') }).verdict).toBe('incomplete');
  });
});

describe('first burst', () => {
  test.each([
    [47.6, 0, 0, 'pass'],
    [47.4, 0, 0, 'fail'],
    [47, 0.5, 0, 'not-measured'],
    [48, 0.5, 0, 'not-measured'],
    [46, 0.5, 0, 'fail'],
    [100, 0, 60, 'not-measured'],
    [30, 0, 20, 'fail'],
  ])(
    'after %f s, operator ± %f s, bench listening from %f s: %s',
    (timeS, uncertaintyS, watchedSinceS, verdict) => {
      const outcome = judged('activation', [burstAt(timeS, { watchedSinceS })], {
        events: [action(0, 'activated', uncertaintyS)],
      });
      expect(outcome.result('firstBurstDelay').verdict).toBe(verdict);
    },
  );

  test.each([
    ['EPIRB', 'pass'],
    ['PLB', 'fail'],
  ] as const)('of a second-generation %s after 7 s: %s', (type, verdict) => {
    expect(
      judged('activation', [burstAt(7, { generation: 2 })], {
        events: [action(0, 'activated')],
        beacon: { type },
      }).verdict,
    ).toBe(verdict);
  });

  test('what else is wrong with it is not passed over', () => {
    expect(
      judged('activation', [burstAt(50, { values: { power: 30 } })], {
        events: [action(0, 'activated')],
      }).ids('fail'),
    ).toEqual(['power']);
  });
});

test.each([
  [44.9, true, 'pass'],
  [45.1, true, 'fail'],
  [60, false, 'fail'],
  [30, false, 'incomplete'],
])('a continuous transmission of %f s, ended %s: %s', (durationS, ended, verdict) => {
  const events = [at(0, { type: 'transmission', durationS, uncertaintyS: 0.01, ended })];
  expect(judged('continuous-transmission', [], { events }).verdict).toBe(verdict);
});

describe('position', () => {
  const [none, located] = [bitsOf(), bitsOf({ position: HOME })];
  const start = [
    at(-400, { type: 'position-withdrawn' }),
    action(-300, 'activated'),
    action(-100, 'deactivated'),
    at(-1, { type: 'position-given', position: HOME }),
    action(0, 'activated'),
  ];
  function position(
    { before = none, fixS = 120, keptS = 4 * HOUR, endS = 4.3 * HOUR },
    options: Options = {},
  ) {
    const withdrawnS = fixS + 55;
    const bursts = [
      ...burstsAt([-250, -200], { bits: before }),
      ...over(49, endS, (_, timeS) => ({
        bits: timeS >= fixS && timeS < withdrawnS + keptS ? located : none,
      })),
    ];
    return judged('position', bursts, {
      events: [...start, at(withdrawnS, { type: 'position-withdrawn' })],
      ...options,
    });
  }

  test('default, first fix, distance and four hours pass', () => {
    expect(position({}).ids('pass')).toEqual([
      'firstFixTime',
      'positionDefault',
      'positionError',
      'positionRetention',
    ]);
  });

  test.each([
    ['positionDefault', { before: located }],
    ['firstFixTime', { fixS: 660 }],
    ['positionRetention', { keptS: 3.85 * HOUR }],
    ['positionRetention', { keptS: 4.11 * HOUR }],
    ['positionRetention', { keptS: Infinity }],
  ])('%s can fail', (id, fault) => {
    expect(position(fault).ids('fail')).toEqual([id]);
  });

  test('a fix between the bursts on either side of 10 minutes decides nothing', () => {
    expect(position({ fixS: 600 }).ids('not-measured')).toEqual(['firstFixTime']);
  });

  test('a beacon that falls silent in the test fails', () => {
    const bursts = over(49, 300, { bits: located });
    expect(
      judged('position', bursts, { events: [...start, at(500, { type: 'silence', fromS: 300 })] }).ids(
        'fail',
      ),
    ).toEqual(['repetitionMax']);
  });

  test('an external position must show within a minute', () => {
    const verdict = (fixS: number) =>
      position({ fixS }, { beacon: { navigation: 'external' } }).result('firstFixTime').verdict;
    expect([verdict(0), verdict(55)]).toEqual(['pass', 'fail']);
  });

  test('a second-generation position may wait for the first burst after 2 minutes', () => {
    const bits = secondGenerationBits({ position: HOME });
    const verdict = (fixS: number) =>
      judged(
        'position',
        burstsAt([80, 110, 140, 170], (_, timeS) => ({ generation: 2, ...(timeS >= fixS && { bits }) })),
        { events: start },
      ).result('firstFixTime').verdict;
    expect([verdict(140), verdict(170)]).toEqual(['pass', 'fail']);
  });
});

describe('a whole run', () => {
  test.each(['running', 'interrupted', 'not-run', 'skipped'] as const)(
    'a procedure that is %s can fail, but not pass',
    (status) => {
      expect(judged('electrical', series(19), { status })).toMatchObject({ verdict: 'incomplete' });
      expect(judged('electrical', series(19), { status }).ids('pass')).toEqual([]);
      expect(judged('electrical', series(19, { values: { power: 30 } }), { status }).verdict).toBe('fail');
    },
  );

  test('only the last attempt counts', () => {
    const bursts = [...series(19, { values: { power: 30 } }), ...series(19, { attempt: 2 }, 2000)];
    const outcome = judgeRun([procedureOf('electrical'), procedureOf('electrical', { attempt: 2 })], bursts);
    expect(outcome.verdict).toBe('pass');
    expect(outcome.result('power').burst).toBe(19);
  });

  test('steps that share a condition give the worse result, once', () => {
    const bursts = [...series(19), ...series(19, { step: 'again', values: { power: 30 } }, 2000)];
    expect(
      judgeRun([procedureOf('electrical'), procedureOf('electrical', { step: 'again' })], bursts).result(
        'power',
      ).verdict,
    ).toBe('fail');
  });

  test('a run with nothing to judge does not pass', () => {
    expect(judged('schedule', []).verdict).toBe('incomplete');
    expect(
      judged('custom', [], { status: 'interrupted', reason: 'The disk is full.' }).result('procedure').reason,
    ).toContain('The disk is full.');
  });

  test("a lab's own readings become results", () => {
    const reading = (id: string, value: number) =>
      at(0, { type: 'reading', id, title: 'Current', value, unit: 'A', max: 2, clause: 'Lab 1' });
    const outcome = judged('custom', [], {
      events: [reading('idle', 0.1), reading('peak', 1), reading('peak', 2.5)],
    });
    expect(outcome.results).toMatchObject([
      { id: 'idle', verdict: 'pass' },
      { id: 'peak', verdict: 'fail', value: 2.5, clause: 'Lab 1' },
    ]);
  });

  test('an unanswered clause keeps a type approval from passing', () => {
    const outcome = judged('electrical', series(19), { typeApproval: true });
    const clause = (number: string) => outcome.clauses.find((each) => each.clause === `C/S T.001 ${number}`);
    expect(outcome.verdict).toBe('incomplete');
    expect(outcome.ids('not-measured')).toEqual(['clauseCoverage']);
    expect(clause('2.3.6')).toMatchObject({
      status: 'measured',
      verdict: 'pass',
      results: expect.arrayContaining(['phasePositive', 'modulationSymmetry']),
    });
    expect(clause('2.3.1')).toMatchObject({
      status: 'not-measured',
      reason: expect.stringContaining('frequency-budget'),
    });
    expect(clause('4.2.1')).toMatchObject({
      status: 'not-measured',
      reason: expect.stringContaining('minimum, maximum'),
    });
    expect(clause('3.4')).toMatchObject({
      status: 'not-applicable',
      reason: 'The beacon is not an ELT(DT).',
    });
  });

  test('a failure shows in its own clause and in that of its condition', () => {
    const { clauses } = judged('electrical', series(19, { values: { bitRate: 390 } }), {
      typeApproval: true,
    });
    expect(clauses.filter(({ verdict }) => verdict === 'fail').map(({ clause }) => clause)).toEqual([
      'C/S T.001 2.2.4',
      'C/S T.001 4.2.1',
    ]);
  });
});
