import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bench406, scratch, start } from '../support/cli.js';

test('simulate serves its instruments to other programs until it is stopped', async () => {
  const folder = scratch();
  const { child, output, done } = start([
    'simulate',
    '--json',
    '--out',
    folder,
    '--analyzer',
    'fsw',
    '--chamber',
    'none',
  ]);
  onTestFinished(() => void child.kill());
  await once(child.stdout, 'data');
  const { resources } = JSON.parse(output.stdout);
  expect(Object.keys(resources)).toEqual(['analyzer', 'counter', 'supply', 'control']);

  const scpi = await bench406(['scpi', resources.counter, 'SYST:TIM 60', 'MEAS:FREQ? (@3)', '--json']);
  expect(Math.abs(Number(scpi.json().replies[0]) - 406.031e6)).toBeLessThan(1000);
  const doctor = await bench406(['doctor', '--bench', 'bench.yaml', '--beacon', 'beacon.yaml'], {
    cwd: folder,
  });
  expect(doctor).toMatchObject({ status: 0, stdout: expect.stringContaining('FSW') });

  child.kill('SIGINT');
  expect((await done).status).toBe(0);
});

test('simulate leaves a laboratory’s own bench file alone', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'bench.yaml'), 'pathLoss: 30 dB\n');
  const { status, stderr } = await bench406(['simulate', '--out', folder]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("is not the simulator's own")]);
  expect(readFileSync(join(folder, 'bench.yaml'), 'utf8')).toBe('pathLoss: 30 dB\n');
});
