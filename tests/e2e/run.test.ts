import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { startSimulator } from '../../instruments/simulator/index.js';
import { simulatedBenchFile } from '../../src/bench/simulated-bench.js';
import { ROOT, bench406, scratch } from '../support/cli.js';

const RUN = ['run', '--bench', 'bench.yaml', '--beacon', 'beacon.yaml', '--out', 'run'];

/** A lab's project, with bench406 installed and a simulated rack behind its bench file. */
async function lab(options = {}, files = {}) {
  const simulator = await startSimulator({ time: 'virtual', ...options });
  onTestFinished(() => simulator.close());
  const cwd = scratch();
  const all = { ...simulator.files, 'bench.yaml': simulatedBenchFile(simulator.resources), ...files };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(cwd, name), text);
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/bench406'), 'junction');
  return {
    cwd,
    edit: (name, change) => writeFileSync(join(cwd, name), change(readFileSync(join(cwd, name), 'utf8'))),
  };
}

function expectOneMessage({ status, stderr }, expectedStatus, message) {
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(status).toBe(expectedStatus);
}

it("runs a lab's own suite, with the operator's answer, and judges its reading", async () => {
  const { cwd } = await lab(
    { active: true },
    {
      'plan.yaml': 'steps:\n  - suite: homer.spec.ts\n',
      'homer.spec.ts': readFileSync(join(ROOT, 'fixtures/examples/homer.spec.ts'), 'utf8'),
    },
  );
  const { status, json } = await bench406([...RUN, '--plan', 'plan.yaml', '--json'], {
    cwd,
    input: '12.5\n',
  });
  expect(json().results.filter(({ verdict }) => verdict === 'fail')).toMatchObject([
    { id: 'homerPower', condition: 'homer', value: 12.5 },
  ]);
  expect(json().results).toContainEqual(
    expect.objectContaining({ id: 'power', condition: 'homer', verdict: 'pass' }),
  );
  expect(status).toBe(1);
});

it('measures with the bench file as it was recorded, though it is edited during the run', async () => {
  const suite = `import { readFileSync, writeFileSync } from 'node:fs';
    import { test } from 'bench406/fixtures';
    test('edit', () => writeFileSync('bench.yaml', readFileSync('bench.yaml', 'utf8').replace('value: 40 dB', 'value: 45 dB')));`;
  const plan = 'steps:\n  - suite: edit.spec.ts\n  - procedure: production\n';
  const { cwd } = await lab({}, { 'plan.yaml': plan, 'edit.spec.ts': suite });
  const record = (await bench406([...RUN, '--plan', 'plan.yaml', '--json'], { cwd })).json();
  expect(readFileSync(join(cwd, 'bench.yaml'), 'utf8')).toMatch(/value: 45 dB/);
  expect(record.setup.pathLossDb).toBe(40);
  expect(record.results.find(({ id }) => id === 'power').verdict).toBe('pass');
});

it("does not pass a lab's suite whose own assertion fails, though its check passes", async () => {
  const suite = `import { expect, test } from 'bench406/fixtures';
    test('strobe', ({ record, check }) => {
      record.reading({ id: 'flashes', title: 'Flashes', value: 25, unit: '', min: 20, clause: 'Own' });
      expect.soft('dark', 'the strobe').toBe('lit');
      check();
    });`;
  const { cwd } = await lab(
    {},
    { 'plan.yaml': 'steps:\n  - suite: strobe.spec.ts\n', 'strobe.spec.ts': suite },
  );
  const { status, json } = await bench406([...RUN, '--plan', 'plan.yaml', '--json'], { cwd });
  expect(json().procedures).toMatchObject([
    { status: 'interrupted', reason: expect.stringMatching(/the strobe/) },
  ]);
  expect(status).toBe(3);
});

it('runs under npx playwright test', async () => {
  const out = join(scratch(), 'run');
  const cli = join(ROOT, 'node_modules/@playwright/test/cli.js');
  const env = { PATH: process.env.PATH, BENCH406_PLAN: 'production', BENCH406_OUT: out };
  const { stdout } = await promisify(execFile)(process.execPath, [cli, 'test', '--output', scratch()], {
    cwd: ROOT,
    env,
  });
  expect(stdout).toMatch(/1 passed/);
  expect(JSON.parse(readFileSync(join(out, 'record.json'), 'utf8')).verdict).toBe('pass');
});

it('is incomplete, not failed, when no burst comes', async () => {
  const { cwd } = await lab({ active: false });
  const { status, json } = await bench406([...RUN, '--json'], { cwd });
  expect(json().verdict).toBe('incomplete');
  expect(status).toBe(3);
});

it('is incomplete, not failed, when the counter disagrees with I/Q', async () => {
  const { status, json, stderr } = await bench406(['demo', '--json', '--fault', 'counter:disagreement+'], {
    cwd: scratch(),
  });
  expect(json().results.filter(({ verdict }) => verdict === 'fail' || verdict === 'pass')).toEqual([]);
  expect(stderr).toMatch(/BENCH FAULT.*counter/);
  expect(status).toBe(3);
});

it('warns at the first burst of an operational message from an unshielded beacon', async () => {
  const message = { protocol: 'standard-epirb-serial', countryCode: 227, tac: 100, serialNumber: 1 };
  const { cwd, edit } = await lab(
    { active: true, beacon: { message } },
    { 'plan.yaml': 'steps:\n  - {procedure: electrical, bursts: 2}\n' },
  );
  edit('bench.yaml', (text) => text.replace('shielded: true', 'shielded: false'));
  const { stderr, json } = await bench406([...RUN, '--plan', 'plan.yaml', '--json'], { cwd });
  expect(stderr).toMatch(/WARNING: .*operational distress message.*\n.*burst 1\/2/);
  expect(json().warnings.join()).toMatch(/operational distress message/);
});

it('names an unknown key, a missing file and an unreachable instrument, and writes nothing', async () => {
  const { cwd, edit } = await lab();
  expectOneMessage(
    await bench406(['run', '--bench', 'bench.yaml', '--beacon', 'none.yaml'], { cwd }),
    2,
    /none.yaml does not exist/,
  );

  const closed = createServer().listen(0, '127.0.0.1');
  await once(closed, 'listening');
  const { port } = closed.address();
  await promisify(closed.close.bind(closed))();
  edit('bench.yaml', (text) => text.replace(/(analyzer:[^]*?127\.0\.0\.1::)\d+/, `$1${port}`));
  expectOneMessage(await bench406(RUN, { cwd }), 3, new RegExp(`analyzer.*${port}`));

  edit('bench.yaml', (text) => `${text}\nsheilded: true\n`);
  const refused = await bench406([...RUN, '--json'], { cwd });
  expectOneMessage(refused, 2, /line \d+: sheilded: unknown key. Did you mean shielded\?/);
  expect(refused.json()).toMatchObject({ exitStatus: 2 });
  expect(existsSync(join(cwd, 'run'))).toBe(false);
});

it.each(['class', 'navigation', 'position'])(
  'refuses a type approval at once if the beacon file lacks %s',
  async (key) => {
    const { cwd, edit } = await lab();
    edit('beacon.yaml', (text) => text.replace(new RegExp(`^${key}:.*\\n( .*\\n)*`, 'm'), ''));
    expectOneMessage(
      await bench406([...RUN, '--plan', 'type-approval'], { cwd }),
      2,
      new RegExp(`beacon.yaml: .*needs.*${key}`),
    );
  },
);
