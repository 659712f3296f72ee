import { describe, expect, test } from 'vitest';
import {
  action,
  at,
  bitsOf,
  burstsAt,
  judged,
  secondGenerationBits,
  timesOf,
  type Changes,
  type Options,
} from './testing/runs.js';

const fixed = (count: number, period: number): number[] => Array(count).fill(period);
/** From 0.1 s above `min` to 0.1 s below `max` in nine steps, again and again. */
const spread = (count: number, min: number, max: number) =>
  Array.from({ length: count }, (_, i) => min + 0.1 + (((i * 4) % 9) * (max - min - 0.2)) / 8);
const events = [action(0, 'activated')];

describe('ELT(DT) under C/S T.001', () => {
  const [plain, with3ld] = [{}, { rotatingOperator: 'ZGA' }].map((fields) =>
    bitsOf({ protocol: 'elt-dt', ...fields }),
  );
  const options: Options = { events, beacon: { type: 'ELT(DT)' } };
  const periods = (final = spread(19, 27, 30)) => [...fixed(23, 4.9), ...fixed(18, 9.9), ...final];
  const run = (each: number[], changes: Changes = { bits: plain }) =>
    judged('schedule', burstsAt(timesOf(3, each), changes), options);

  test('the whole schedule passes', () => {
    expect(run(periods()).verdict).toBe('pass');
  });

  test.each([
    ['scheduleInitialPeriod', periods().with(22, 5.01)],
    ['scheduleIntermediatePeriod', periods().with(23, 4.9)],
    ['scheduleFinalPeriod', periods().with(59, 30.1)],
    ['scheduleFinalShortest', periods(spread(19, 27.15, 30))],
    ['scheduleFinalLongest', periods(spread(19, 27, 29.85))],
    ['scheduleFinalDeviation', periods([28.5, 27.1, 29.9, ...fixed(16, 28.5)])],
  ])('%s can fail', (id, each) => {
    expect(run(each).ids('fail')).toEqual([id]);
  });

  test('the statistics may start at burst 42 or at 43', () => {
    expect(run(periods([...spread(18, 27.15, 30), 27.1])).verdict).toBe('pass');
  });

  test('after a burst that the bench missed, nothing is counted', () => {
    const bursts = burstsAt(timesOf(3, periods()), (i, timeS) => ({
      bits: plain,
      watchedSinceS: i === 31 ? timeS - 1 : 0,
    })).toSpliced(30, 1);
    const outcome = judged('schedule', bursts, options);
    expect([outcome.ids('pass'), outcome.ids('fail')]).toEqual([['scheduleInitialPeriod'], []]);
  });

  test('its electrical test has no medium-term limit, and follows the schedule', () => {
    const electrical = (each: number[]) =>
      judged('electrical', burstsAt(timesOf(3, each), { bits: plain }), { beacon: null });
    expect(electrical(spread(18, 27, 30)).verdict).toBe('pass');
    expect(electrical(spread(18, 27, 30)).result('meanSlope').verdict).toBe('not-applicable');
    expect(electrical(fixed(18, 50)).ids('fail')).toEqual(['schedulePeriod']);
    // It may neither stay in a phase for ever nor go back to one.
    expect(electrical(fixed(19, 9.9)).ids('fail')).toEqual(['schedulePeriod']);
    expect(electrical([28, ...fixed(17, 4.9)]).ids('fail')).toEqual(['schedulePeriod']);
  });

  test.each([
    ['the bench', (timeS: number) => timeS - 1],
    ['a set of recordings', () => null],
  ])('two periods of 5 s around a burst that %s missed do not end the initial phase', (_, watchedSince) => {
    const bursts = burstsAt(timesOf(3, fixed(21, 4.95)), (i, timeS) => ({
      bits: plain,
      watchedSinceS: i === 2 ? watchedSince(timeS) : 0,
    })).toSpliced(1, 1);
    expect(judged('electrical', bursts, { beacon: null }).verdict).toBe('pass');
  });

  describe('with the 3LD', () => {
    // The numbers of Figure 2.1.
    const CARRIERS = [2, 6, 10, 14, 18, 22, 26, 33, 40, 62, 93];
    function figure(delays = [5, 5, 5, 15, 15], carriers = CARRIERS) {
      const times = timesOf(3, periods(spread(47, 27, 30)));
      [26, 33, 40, 62, 93].forEach((number, i) => times.splice(number - 1, 0, times[number - 2] + delays[i]));
      return burstsAt(times, (i) => ({ bits: carriers.includes(i + 1) ? with3ld : plain }));
    }
    const declared: Options = { events, beacon: { type: 'ELT(DT)', sends3ld: true } };

    test('Figure 2.1 passes, from any burst on', () => {
      expect(judged('schedule', figure(), declared).verdict).toBe('pass');
      for (const from of [0, 10, 24, 25, 27, 50, 61]) {
        expect(judged('recording', figure().slice(from), { beacon: null }).verdict, `from ${from}`).toBe(
          'pass',
        );
      }
    });

    test.each([
      ['schedule3ldDelay', figure([5, 5.6, 5, 15, 15])],
      ['schedule3ldDelay', figure([5, 5, 5, 15, 14.4])],
      ['schedule3ldOrder', figure(undefined, CARRIERS.with(1, 7))],
      ['schedule3ldOrder', figure().toSpliced(92, 1)],
    ])('%s can fail', (id, bursts) => {
      expect(judged('schedule', bursts, declared).ids('fail')).toEqual([id]);
    });

    test('a bench that reads no bits can still time it', () => {
      const outcome = judged(
        'schedule',
        figure().map((burst) => ({ ...burst, bits: null })),
        declared,
      );
      expect([outcome.ids('fail'), outcome.ids('not-measured')]).toEqual([[], ['schedule3ldOrder']]);
    });
  });
});

describe('C/S T.018', () => {
  const STANDARD = [...fixed(5, 4.9), ...spread(59, 25, 35), ...spread(50, 115, 125)];
  const alternating = (rotatingField: number, first = 0): Changes => {
    const bits = [rotatingField, 0].map((field) => secondGenerationBits({ rls: true, rotatingField: field }));
    return (i) => ({ generation: 2, bits: bits[(i + first) % 2] });
  };
  const run = (periods: number[], changes: Changes = { generation: 2 }, beacon: Options['beacon'] = {}) =>
    judged('schedule', burstsAt(timesOf(3, periods), changes), { events, beacon });

  test('each of the three schedules passes, and only for its own kind of beacon', () => {
    const twoWay = [...fixed(5, 4.9), ...fixed(119, 30), ...fixed(18, 120)];
    const tracking = [...fixed(23, 4.9), ...fixed(18, 9.9), ...spread(73, 27, 30)];
    const inFlight = secondGenerationBits({ beaconType: 'ELT(DT)', rotatingField: 1 });
    expect(run(STANDARD).verdict).toBe('pass');
    expect(run(twoWay, alternating(4), { twoWay: true }).verdict).toBe('pass');
    expect(run(tracking, { generation: 2, bits: inFlight }).verdict).toBe('pass');
    expect([run(twoWay).verdict, run(tracking).verdict]).toEqual(['fail', 'fail']);
  });

  test('a schedule that was cut short does not pass', () => {
    const outcome = run(STANDARD.slice(0, -1));
    expect(outcome.ids('not-measured')).toEqual([
      'scheduleFinalDeviation',
      'scheduleFinalLongest',
      'scheduleFinalPeriod',
      'scheduleFinalShortest',
    ]);
  });

  test('the RLS field belongs in the odd bursts', () => {
    expect(run(STANDARD, alternating(2), { rls: true }).verdict).toBe('pass');
    expect(run(STANDARD, alternating(2, 1), { rls: true }).ids('fail')).toEqual(['rotatingFieldOrder']);
    expect(run(STANDARD, { generation: 2 }, { rls: true }).ids('fail')).toEqual(['rotatingFieldOrder']);
  });

  test('from the middle of a transmission the fields need only alternate', () => {
    const bursts = burstsAt(timesOf(0, spread(19, 25, 35)), alternating(2, 1));
    expect(judged('recording', bursts, { beacon: null }).verdict).toBe('pass');
    expect(
      judged('recording', bursts.with(4, { ...bursts[4], bits: bursts[3].bits }), { beacon: null }).ids(
        'fail',
      ),
    ).toEqual(['rotatingFieldOrder']);
  });
});

describe('cancellation', () => {
  const [alert, cancellation] = [false, true].map((cancel) =>
    bitsOf({ protocol: 'elt-dt', cancellation: cancel }),
  );
  function run(
    firstS: number,
    periods: number[] | null,
    { bits = () => cancellation, listen = true }: { bits?: (i: number) => string; listen?: boolean } = {},
  ) {
    const times = periods ? timesOf(20 + firstS, periods) : [];
    const lastS = times.at(-1) ?? 17.7;
    const silence = listen ? [at(lastS + 60, { type: 'silence', fromS: lastS + 1 })] : [];
    const bursts = [
      ...burstsAt(timesOf(3, fixed(3, 4.9)), { bits: alert }),
      ...burstsAt(times, (i) => ({ bits: bits(i) })),
    ];
    return judged('cancellation', bursts, {
      beacon: { type: 'ELT(DT)' },
      events: [...events, action(20, 'cancelled'), ...silence],
    });
  }

  test('ten identical messages and then silence pass', () => {
    expect(run(4.9, fixed(9, 10.4)).verdict).toBe('pass');
    expect(run(4.9, fixed(9, 10.4), { listen: false }).result('cancellationCount').verdict).toBe(
      'not-measured',
    );
  });

  test.each([
    ['cancellationDelay', () => run(5.1, fixed(9, 10))],
    ['cancellationCount', () => run(2, fixed(8, 10))],
    ['cancellationCount', () => run(2, fixed(10, 10), { listen: false })],
    ['cancellationCount', () => run(2, null)],
    ['cancellationPeriod', () => run(2, fixed(9, 10).with(4, 9.4))],
    ['cancellationMessage', () => run(2, fixed(10, 10), { bits: (i) => (i < 10 ? cancellation : alert) })],
  ])('%s can fail', (id, outcome) => {
    expect(outcome().ids('fail')).toEqual([id]);
  });
});
