import { expect, test } from 'vitest';
import {
  action,
  at,
  bitsOf,
  burstsAt,
  HOME,
  HOUR,
  judged,
  over,
  secondGenerationBits,
  series,
  type Options,
} from './testing/runs.js';

const [none, located] = [bitsOf(), bitsOf({ position: HOME })];
const start = [
  at(-400, { type: 'position-withdrawn' }),
  action(-300, 'activated'),
  action(-100, 'deactivated'),
  at(-1, { type: 'position-given', position: HOME }),
  action(0, 'activated'),
];
function position(
  { before = none, after = located, fixS = 120, keptS = 4 * HOUR, endS = 4.3 * HOUR },
  options: Options = {},
) {
  const withdrawnS = fixS + 55;
  const bursts = [
    ...burstsAt([-250, -200], { bits: before }),
    ...over(49, endS, (_, timeS) => ({
      bits: timeS >= fixS && timeS < withdrawnS + keptS ? after : none,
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
    judged('position', bursts, { events: [...start, at(500, { type: 'silence', fromS: 300 })] }).ids('fail'),
  ).toEqual(['repetitionMax']);
});

test('an external position must show within a minute', () => {
  const after = bitsOf({ position: HOME, positionSource: 'external' });
  const verdict = (fixS: number) =>
    position({ fixS, after }, { beacon: { navigation: 'external' } }).result('firstFixTime').verdict;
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

test('a position from another source than the declared one is not timed', () => {
  const after = bitsOf({ position: HOME, positionSource: 'external' });
  expect(position({ after }).ids('not-measured')).toEqual(['firstFixTime']);
});

test('a fix in the very first burst does not put the four hours in doubt', () => {
  expect(position({ fixS: 0 }).verdict).toBe('pass');
});

test('one second-generation fix does not show an accuracy of 95 %', () => {
  const bits = secondGenerationBits({ position: HOME });
  const verdict = (count: number) =>
    judged('position', series(count, { generation: 2, bits }, 3), { events: start }).result('positionError')
      .verdict;
  expect([verdict(19), verdict(20)]).toEqual(['not-measured', 'pass']);
});

test('a location protocol is tested, whatever the beacon file says of navigation', () => {
  const clause = (bits: string) => {
    const outcome = judged('electrical', series(2, { bits }), {
      typeApproval: true,
      beacon: { navigation: 'none' },
    });
    const { status } = outcome.clauses.find((each) => each.clause === 'C/S T.001 4.5.5.2')!;
    return [status, outcome.warnings.join().includes('navigation')];
  };
  expect(clause(none)).toEqual(['not-measured', true]);
  expect(clause(bitsOf({ protocol: 'test-user' }))).toEqual(['not-applicable', false]);
});
