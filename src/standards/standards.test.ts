import { describe, expect, test } from 'vitest';
import { beaconOf, HOUR } from '../assess/testing/runs.js';
import { InputError } from '../errors.js';
import { RESULT_IDS } from './catalogue.js';
import { resolveStandard, STANDARDS } from './index.js';
import { procedureParameters } from './procedures.js';

describe.each(Object.values(STANDARDS))('$id', ({ requirements, clauses }) => {
  const numbers = clauses.map(({ clause }) => clause);

  test('every row cites a clause of the matrix', () => {
    expect(requirements.filter(({ clause }) => !numbers.includes(clause))).toEqual([]);
  });

  test('no clause is listed twice, and each has a way to be answered', () => {
    expect(new Set(numbers).size).toBe(numbers.length);
    expect(clauses.filter(({ by, exempt }) => by.length === 0 && !exempt)).toEqual([]);
  });
});

test('every result id has a row in some standard', () => {
  const used = Object.values(STANDARDS).flatMap(({ requirements }) => requirements.map(({ id }) => id));
  expect(RESULT_IDS.filter((id) => !used.includes(id))).toEqual([]);
});

test('a standard must fit the generation', () => {
  expect([
    resolveStandard(undefined, 1),
    resolveStandard(undefined, 2),
    resolveStandard('itu633', 1),
  ]).toEqual(['t001', 't018', 'itu633']);
  expect(() => resolveStandard('gb14391', 2)).toThrow(InputError);
});

describe('procedure parameters', () => {
  test('class 0 ramps at 7 °C/h under C/S T.001, and at 5 under GB 14391', () => {
    const beacon = beaconOf({ temperatureClass: 0 });
    expect(procedureParameters('t001', beacon)).toMatchObject({
      temperatureC: { minimum: -55, maximum: 70 },
      gradient: { rateCPerHour: 7, coldHoldS: 1.25 * HOUR, hotHoldS: 2 * HOUR },
    });
    expect(procedureParameters('gb14391', beacon).gradient.rateCPerHour).toBe(5);
  });

  test('an ELT(DT) has no warm-up, and harder thermal tests', () => {
    expect(procedureParameters('t001', beaconOf({ type: 'ELT(DT)' }))).toMatchObject({
      warmUpS: 0,
      shock: { stepC: 50, delayS: 0 },
      gradient: { rateCPerHour: 33, hotHoldS: HOUR },
      lifetimeS: 370 * 60,
      longestPeriodS: 30,
      scheduleBursts: 24 + 18 + 19,
      notApplicable: {},
    });
  });

  test('a declared lifetime can only lengthen the test', () => {
    const hours = (lifetimeHours: number) =>
      procedureParameters('t001', beaconOf({ lifetimeHours })).lifetimeS / HOUR;
    expect([hours(12), hours(48)]).toEqual([24, 48]);
  });

  test('only Rec. 633-1 has a range for a beacon without a class', () => {
    expect(procedureParameters('t001', null).temperatureC).toBeNull();
    expect(procedureParameters('itu633', null).temperatureC).toEqual({ minimum: -20, maximum: 55 });
  });

  test.each([
    ['t001', { navigation: 'none' }, ['cancellation', 'position', 'schedule']],
    ['itu633', {}, ['activation', 'cancellation', 'position', 'schedule']],
    ['t018', {}, []],
  ] as const)('%s leaves out what it does not ask', (id, beacon, kinds) => {
    expect(Object.keys(procedureParameters(id, beaconOf(beacon)).notApplicable).sort()).toEqual(kinds);
  });
});
