// The operating system as the judge: too slow for `npm test`, where tests/e2e/resume.test.ts kills a run once.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readJournal } from '../../src/record/journal.js';
import { verifyRun } from '../../src/record/verify.js';
import { bench406, scratch, start } from '../support/cli.js';

const PLAN = `steps:
  - procedure: self-test
  - procedure: activation
  - procedure: vswr
  - { procedure: electrical, temperature: maximum }
  - procedure: thermal-shock
`;

const verdicts = ({ results }) =>
  results.map(({ id, condition, verdict }) => `${id} ${condition} ${verdict}`).sort();

it('a run that is killed at seeded random points and resumed reaches the verdicts of an unbroken one', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'plan.yaml'), PLAN);
  const demo = ['demo', '--json', '--plan', 'plan.yaml', '--fault', 'meanSlope@thermal-shock'];
  const unbroken = (await bench406([...demo, '--out', 'whole'], { cwd })).json();
  expect(unbroken.verdict).toBe('fail');

  const journal = join(cwd, 'run/journal.jsonl');
  const lines = () => (existsSync(journal) ? readFileSync(journal, 'utf8').split('\n').length - 1 : 0);
  const stored = () =>
    [...readJournal(journal)].flatMap((entry) => (entry.type === 'burst' ? [entry.burst.values] : []));
  const points = fc.sample(fc.noBias(fc.record({ more: fc.integer({ min: 1, max: 200 }), ms: fc.nat(40) })), {
    seed: 406,
    numRuns: 6,
  });
  let survivors = [];
  for (const [index, { more, ms }] of points.entries()) {
    const target = lines() + more;
    const { child, done } = start([...demo, index === 0 ? '--out' : '--resume', 'run'], { cwd });
    while (lines() < target && child.exitCode === null) await delay(5);
    await delay(ms);
    child.kill('SIGKILL');
    await done;
    expect(stored().slice(0, survivors.length)).toEqual(survivors);
    survivors = stored();
  }
  // And once while the report is being written.
  const last = start([...demo, '--resume', 'run'], { cwd });
  while (!existsSync(join(cwd, 'run/record.json')) && last.child.exitCode === null) await delay(2);
  last.child.kill('SIGKILL');
  await last.done;

  const resumed = (await bench406([...demo, '--resume', 'run'], { cwd })).json();
  expect(resumed.procedures.filter(({ status }) => status === 'interrupted').length).toBeGreaterThan(1);
  expect(resumed.bursts.slice(0, survivors.length).map(({ values }) => values)).toEqual(survivors);
  expect(verdicts(resumed)).toEqual(verdicts(unbroken));
  expect(verifyRun(join(cwd, 'run')).problems).toEqual([]);
});
