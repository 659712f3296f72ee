import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { readJournal } from '../../src/record/journal.js';
import { verifyRun } from '../../src/record/verify.js';
import { bench406, scratch, start } from '../support/cli.js';

const PLAN = 'steps:\n  - procedure: self-test\n  - procedure: electrical\n    temperature: minimum\n';

function prepare(plan = PLAN) {
  const home = scratch();
  writeFileSync(join(home, 'plan.yaml'), plan);
  return {
    run: join(home, 'run'),
    args: ['demo', '--json', '--plan', join(home, 'plan.yaml'), '--out', join(home, 'run')],
  };
}

function storedBursts(run) {
  const path = join(run, 'journal.jsonl');
  return existsSync(path)
    ? [...readJournal(path)].flatMap((entry) => (entry.type === 'burst' ? [entry.burst] : []))
    : [];
}

async function untilStored(run, count, { child }) {
  while (storedBursts(run).length < count && child.exitCode === null) await delay(5);
}

const attempts = ({ procedures }) =>
  procedures.map(({ step, attempt, status }) => `${step} ${attempt} ${status}`);

it('after kill -9 it loses no burst, repeats only the broken step, and reaches the verdict', async () => {
  const { run, args } = prepare();
  const first = start([...args, '--fault', 'power@minimum']);
  await untilStored(run, 4, first);
  first.child.kill('SIGKILL');
  await first.done;
  const before = storedBursts(run);

  const { status, json } = await bench406(['demo', '--json', '--resume', run]);
  const record = json();
  expect(status).toBe(1);
  expect(attempts(record)).toEqual([
    'self-test 1 complete',
    'electrical-minimum 1 interrupted',
    'electrical-minimum 2 complete',
  ]);
  expect(record.bursts.slice(0, before.length).map(({ values }) => values)).toEqual(
    before.map(({ values }) => values),
  );
  expect(
    record.results.filter(({ verdict }) => verdict !== 'pass' && verdict !== 'not-applicable'),
  ).toMatchObject([{ id: 'power', condition: 'minimum', verdict: 'fail' }]);

  const again = (await bench406(['demo', '--json', '--resume', run, '--repeat', 'self-test'])).json();
  expect(attempts(again)).toEqual([...attempts(record), 'self-test 2 complete']);
  expect(JSON.parse(readFileSync(join(run, 'superseded/1/record.json'), 'utf8'))).toEqual(record);
  expect(verifyRun(run).problems).toEqual([]);
});

it('keeps a second run out of the folder; Ctrl-C leaves the chamber safe and the run incomplete', async () => {
  const { run, args } = prepare('steps:\n  - procedure: lifetime\n  - procedure: self-test\n');
  const first = start(args);
  await untilStored(run, 2, first);
  const second = await bench406(['demo', '--resume', run]);
  expect(second.status).toBe(2);
  expect(second.stderr).toMatch(/in use by another run/);

  first.child.kill('SIGINT');
  const { status, json, stderr } = await first.done;
  expect(status).toBe(3);
  expect(attempts(json())).toEqual(['lifetime 1 interrupted', 'self-test 1 not-run']);
  expect(json().results.filter(({ verdict }) => verdict === 'pass')).toEqual([]);
  expect(stderr).toMatch(/Go on with: bench406 demo --resume/);
  const setPoints = [...readFileSync(join(run, 'transcript.log'), 'utf8').matchAll(/> \S*SPOINT (\S+)/gi)];
  expect(Number(setPoints[0][1])).toBe(-20);
  expect(Number(setPoints.at(-1)[1])).toBeGreaterThanOrEqual(20);
  expect(Number(setPoints.at(-1)[1])).toBeLessThanOrEqual(25);
});

it.skipIf(process.platform === 'win32')(
  'stops with the cause when the disk takes no more, and goes on afterwards',
  async () => {
    const { run, args } = prepare('extends: production\n');
    // No file may grow past 200 blocks, which a capture does.
    const full = await bench406(args, { through: ['sh', '-c', 'ulimit -f 200; exec "$@"', 'sh'] });
    expect(full.status).toBe(3);
    expect(full.stderr).toMatch(/the disk is full.*--resume/);

    const { status, json } = await bench406(['demo', '--json', '--resume', run]);
    expect(status).toBe(0);
    expect(attempts(json())).toEqual(['production 1 interrupted', 'production 2 complete']);
  },
);
