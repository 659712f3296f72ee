import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decide, judge, limitInForce, type Criterion } from './judge.js';

const POWER: Criterion = {
  id: 'power',
  title: 'Power',
  unit: 'dBm',
  clause: 'C/S T.001 2.3.2',
  limit: { min: 35, max: 39 },
};
const BUDGET = [
  { source: 'level', standard: 0.3 },
  { source: 'path', standard: 0.4 },
];

describe('decision rules', () => {
  test.each([
    [37, 'simple', 'pass', false],
    [38.5, 'simple', 'pass', true],
    [39, 'simple', 'pass', true],
    [39.5, 'simple', 'fail', true],
    [33.9, 'simple', 'fail', false],
    [37.9, 'guard-band', 'pass', false],
    [38.1, 'guard-band', 'not-measured', true],
    [39.9, 'guard-band', 'not-measured', true],
    [40.1, 'guard-band', 'fail', false],
  ] as const)('%f dBm ± 1 under the %s rule: %s', (value, rule, verdict, marginal) => {
    const result = judge({ value, budget: BUDGET }, POWER, 'ambient', rule);
    expect(result).toMatchObject({ verdict, marginal, uncertainty: 1, uncertaintyComplete: true });
    expect(result.margin).toBeCloseTo(Math.min(value - 35, 39 - value));
  });

  test('a value on a "less than" limit fails', () => {
    expect(decide({ value: 5, budget: [] }, { max: 5, exclusive: true }, 'simple').verdict).toBe('fail');
  });

  test.each([NaN, Infinity])('%f decides nothing', (value) => {
    expect(judge({ value, budget: [] }, POWER, 'ambient', 'simple')).toMatchObject({
      verdict: 'not-measured',
      value: null,
      margin: null,
    });
  });

  test('an unknown contribution is not zero', () => {
    const evidence = { value: 37, budget: [BUDGET[0], { source: 'path', standard: null }] };
    expect(judge(evidence, POWER, 'ambient', 'simple')).toMatchObject({
      verdict: 'pass',
      uncertainty: 0.6,
      uncertaintyComplete: false,
    });
    expect(judge(evidence, POWER, 'ambient', 'guard-band')).toMatchObject({
      verdict: 'not-measured',
      reason: expect.stringContaining('path'),
    });
    expect(
      judge({ value: 37, budget: [evidence.budget[1]] }, POWER, 'ambient', 'simple').uncertainty,
    ).toBeNull();
  });

  test('whatever is decided in spite of a doubt holds for every value in it', () => {
    const number = fc.integer({ min: 300, max: 440 });
    const width = fc.integer({ min: 0, max: 80 });
    fc.assert(
      fc.property(number, width, width, (value, below, above) => {
        const { verdict } = decide(
          { value, budget: [], doubts: [{ below, above, reason: '' }] },
          { min: 350, max: 390 },
          'simple',
        );
        const inside = Array.from({ length: below + above + 1 }, (_, i) => value - below + i).map(
          (each) => each >= 350 && each <= 390,
        );
        expect(verdict).toBe(inside.every(Boolean) ? 'pass' : inside.some(Boolean) ? 'not-measured' : 'fail');
      }),
      { seed: 406, numRuns: 500 },
    );
  });
});

describe("a maker's limit", () => {
  const tight = { ...POWER, makerLimit: { min: 36, max: 42 } };

  test('tightens, and never widens', () => {
    expect(limitInForce(tight)).toEqual({ min: 36, max: 39 });
  });

  test("is named when it alone fails, and not when the standard's does", () => {
    const failure = (value: number) => judge({ value, budget: [] }, tight, 'ambient', 'simple');
    expect(failure(35.5)).toMatchObject({
      verdict: 'fail',
      limitSource: 'maker',
      reason: expect.stringContaining("maker's limit"),
    });
    for (const value of [34, 40]) {
      expect(failure(value).verdict).toBe('fail');
      expect(failure(value).limitSource).toBeUndefined();
    }
  });
});
