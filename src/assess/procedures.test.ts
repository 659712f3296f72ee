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
  HOUR,
  judged,
  MINUTE,
  over,
  secondGenerationBits,
  series,
  type Changes,
  type Options,
} from './testing/runs.js';

const PPB_HZ = CHANNEL_HZ * 1e-9;
const hold = (timeS: number, celsius: number) => at(timeS, { type: 'hold', celsius });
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

  test('a warm-up longer than the standard gives is told', () => {
    const warnings = (fromS: number) =>
      judged('electrical', series(2, {}, fromS), { events: [action(0, 'activated')] }).warnings.join();
    expect(warnings(920)).not.toContain('warm up');
    expect(warnings(HOUR)).toContain('1 h to warm up');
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

  test('C/S T.018 asks for the shock within a minute', () => {
    const warnings = (arrivalS: number) =>
      shock([burstAt(3, { generation: 2 })], { chamber: [{ timeS: arrivalS, celsius: 30 }] }, 30).warnings;
    expect(warnings(45)).not.toContainEqual(expect.stringContaining('within 1 min'));
    expect(warnings(300)).toContainEqual(expect.stringContaining('within 1 min'));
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

  const whole = over(50, 24.1 * HOUR, { watchedSinceS: null });

  test('a short break is told, and many short ones void the test', () => {
    const once = lifetime(whole.toSpliced(500, 3), false);
    expect(once.verdict).toBe('pass');
    expect(once.warnings).toContainEqual(expect.stringContaining('break off once'));
    const often = whole.filter((_, i) => i % 24 < 20);
    expect(lifetime(often, false).result('lifetime').verdict).toBe('not-measured');
  });

  test('a beacon found silent after a gap that spans the limit does not fail', () => {
    const bursts = over(50, 24 * HOUR - 120);
    const events = [
      at(-3 * HOUR, { type: 'fresh-battery' }),
      hold(-2 * HOUR, -20),
      action(0, 'activated'),
      at(24 * HOUR + 60, { type: 'gap', fromS: 24 * HOUR - 120, reason: 'The link dropped.' }),
      at(24 * HOUR + 200, { type: 'silence', fromS: 24 * HOUR + 60 }),
    ];
    expect(lifetime(bursts, false, { events }).result('lifetime').verdict).toBe('not-measured');
  });

  test('hours without a chamber reading are told', () => {
    const chamber = readings(-2 * HOUR, 0, () => -20);
    expect(lifetime(over(50, 3 * HOUR), false, { chamber }).warnings).toContainEqual(
      expect.stringContaining("No reading shows the chamber's temperature"),
    );
  });

  test('a second-generation beacon must start in time in the cold too', () => {
    const failed = (timeS: number) => lifetime([burstAt(timeS, { generation: 2 })], false).ids('fail');
    expect([failed(4), failed(20)]).toEqual([[], ['firstBurstDelay']]);
    expect(lifetime([burstAt(40)], false).ids('fail')).toEqual([]);
  });
});

describe('VSWR', () => {
  const loads = (...names: ('open' | 'short' | 'vswr-3')[]) =>
    names.map((load, i) => at(60 * i - 130, { type: 'load', load }));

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

  test('a short circuit that no burst went into does not count', () => {
    const events = loads('open', 'short', 'vswr-3').with(1, at(-20, { type: 'load', load: 'short' }));
    expect(judged('vswr', series(19), { events }).verdict).toBe('incomplete');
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
    ['EPIRB', 'EPIRB', 'pass'],
    ['PLB', 'PLB', 'fail'],
    ['EPIRB', 'PLB', 'fail'],
    ['PLB', 'EPIRB', 'fail'],
  ] as const)('of a second-generation %s coded as %s, after 7 s: %s', (type, beaconType, verdict) => {
    const bursts = [burstAt(7, { generation: 2, bits: secondGenerationBits({ beaconType }) })];
    expect(judged('activation', bursts, { events: [action(0, 'activated')], beacon: { type } }).verdict).toBe(
      verdict,
    );
  });

  test('a burst well before the operator confirmed shows no delay', () => {
    const verdict = (timeS: number) =>
      judged('activation', [burstAt(timeS, { generation: 2 })], { events: [action(0, 'activated', 0.5)] })
        .verdict;
    expect([verdict(-0.5), verdict(-4)]).toEqual(['pass', 'incomplete']);
  });

  test('a first burst without a time does not make the second the first', () => {
    const bursts = [burstAt(0, { start: null }), burstAt(55)];
    expect(judged('activation', bursts, { events: [action(0, 'activated')] }).verdict).toBe('incomplete');
  });

  test('the cancellation of an earlier alert is no first burst', () => {
    const [cancelling, alert] = [{ cancellation: true }, {}].map((fields) =>
      bitsOf({ protocol: 'elt-dt', ...fields }),
    );
    const bursts = [burstAt(-8, { bits: cancelling }), ...burstsAt([3, 7.9], { bits: alert })];
    const outcome = judged('activation', bursts, {
      events: [action(0, 'activated')],
      beacon: { type: 'ELT(DT)' },
    });
    expect(outcome.verdict).toBe('pass');
    expect(outcome.result('firstBurstDelay').value).toBe(3);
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
  // An ordinary burst, and a limiter that acts at once.
  [0.55, true, 'incomplete'],
  [0.7, true, 'pass'],
])('a continuous transmission of %f s, ended %s: %s', (durationS, ended, verdict) => {
  const events = [at(0, { type: 'transmission', durationS, uncertaintyS: 0.01, ended })];
  expect(judged('continuous-transmission', [], { events }).verdict).toBe(verdict);
});
