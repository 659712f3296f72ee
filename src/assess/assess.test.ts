import { expect, test } from 'vitest';
import type { ProcedureEvent } from './observations.js';
import { action, at, bitsOf, burstAt, judged, judgeRun, procedureOf, series } from './testing/runs.js';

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

test('a suite that recorded nothing, or heard nothing, keeps the run from passing', () => {
  const reason = (events: ProcedureEvent[]) =>
    judgeRun([procedureOf('electrical'), procedureOf('custom', { step: 'own', events })], series(19)).result(
      'procedure',
    ).reason;
  expect(reason([])).toContain('recorded nothing');
  expect(reason([at(130, { type: 'silence', fromS: 0 })])).toContain('No burst was heard');
});

test("a lab's own suite is judged by the modes that it put the beacon in", () => {
  const selfTest = burstAt(-100, { selfTest: true, bits: bitsOf({ selfTest: true }) });
  const [pressed, activated] = [action(-101, 'self-test'), action(-50, 'activated')];
  expect(judged('custom', [selfTest, ...series(3)], { events: [pressed, activated] }).verdict).toBe('pass');
  expect(judged('custom', [burstAt(0)], { events: [pressed] }).ids('fail')).toEqual(['frameSync']);
  expect(judged('custom', [selfTest], { events: [activated] }).ids('fail')).toEqual(['frameSync']);
});

test("a lab's own suite cannot stand in for a test at temperature", () => {
  const own = ['minimum', 'maximum'].map((step) => procedureOf('custom', { step, condition: step }));
  const bursts = [...series(19), ...own.flatMap(({ step }) => series(2, { step }))];
  const { clauses } = judgeRun([procedureOf('electrical'), ...own], bursts, { typeApproval: true });
  expect(clauses.find(({ clause }) => clause === 'C/S T.001 4.2.1')?.status).toBe('not-measured');
});

test("a maker's limit that nothing was held against is told", () => {
  const { warnings } = judged('electrical', series(2), { limits: { evm: { max: 1 }, power: { min: 36 } } });
  expect(warnings).toContain('The plan limits evm, for which this run has no result.');
});
