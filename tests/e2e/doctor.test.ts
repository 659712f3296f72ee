import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { examineBench } from '../../src/bench/doctor.js';
import { startRack } from '../../src/bench/testing/simulated.js';
import { bench406, scratch } from '../support/cli.js';

async function rackOf(...options: Parameters<typeof startRack>) {
  const rack = await startRack(...options);
  onTestFinished(() => rack.close());
  return rack;
}

const detailsOf = (checks: { status: string; detail: string }[], wanted: string) =>
  checks.filter(({ status }) => status === wanted).map(({ detail }) => detail);

test('doctor passes a good bench, and lists what it delivers', async () => {
  const { folder } = await rackOf();
  const { status, json } = await bench406(['doctor', '--beacon', 'beacon.yaml', '--json'], { cwd: folder });
  expect(status).toBe(0);
  expect(json()).toMatchObject({ ok: true, setup: { simulated: true, pathLossDb: 40 } });
  expect(detailsOf(json().checks, 'warning')).toEqual([]);
  expect(json().results).toContainEqual({ id: 'bitRate', missing: null });
});

test('doctor names the instrument that a result lacks', async () => {
  const { folder } = await rackOf({ instruments: { analyzer: 'SSA3032X' } });
  const { status, stdout } = await bench406(['doctor'], { cwd: folder });
  expect(status).toBe(0);
  expect(stdout).toMatch(/for want of an analyzer with I\/Q:\n.*bitRate/);
});

test('an instrument that does not answer gets one message and exit status 3', async () => {
  const rack = await startRack({ instruments: { counter: null, supply: null, chamber: null } });
  const folder = scratch();
  writeFileSync(join(folder, 'bench.yaml'), readFileSync(join(rack.folder, 'bench.yaml')));
  await rack.close();
  const { status, stdout, stderr } = await bench406(['doctor'], { cwd: folder });
  expect([status, stdout]).toEqual([3, '']);
  expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(/analyzer.*refused the connection/)]);
});

test('a level that could harm an input fails, with or without its rating', async () => {
  const { config } = await rackOf();
  const { analyzer, counter } = config.instruments;
  analyzer!.maxInputDbm = null;
  analyzer!.pathLoss = counter!.pathLoss = { lossDb: 10, uncertaintyDb: null };
  const { ok, checks } = await examineBench(config, null);
  expect(ok).toBe(false);
  expect(detailsOf(checks, 'failed')).toEqual([
    expect.stringMatching(/29.0 dBm at the analyzer.*Add 9 dB/),
    expect.stringMatching(/29.0 dBm at the counter, which takes 19 dBm.*Add 10 dB/),
  ]);
  expect(detailsOf(checks, 'warning')).toContainEqual(
    expect.stringMatching(/Unknown uncertainties.*pathLoss/),
  );
});

test('an unlocked reference fails, an overdue calibration warns, and SIM serials mark the bench', async () => {
  const { config } = await rackOf({ faults: ['analyzer:lost-reference+'] });
  config.instruments.counter!.calibrationDue = '2001-02-03';
  const { checks, setup } = await examineBench({ ...config, simulator: null }, null);
  expect(detailsOf(checks, 'failed')).toEqual([expect.stringMatching(/analyzer is not locked/)]);
  expect(detailsOf(checks, 'warning')).toContainEqual(expect.stringMatching(/counter was due on 2001-02-03/));
  expect(setup.simulated).toBe(true);
});

test('init writes files with their schemas, and overwrites nothing', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'beacon.yaml'), 'mine');
  const { status, json } = await bench406(['init', folder, '--json']);
  expect(status).toBe(0);
  expect(json().kept).toEqual([join(folder, 'beacon.yaml')]);
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  expect(read('beacon.yaml')).toBe('mine');
  expect(read('bench.yaml')).toMatch(/^# yaml-language-server: \$schema=bench.schema.json\n/);
  expect(JSON.parse(read('bench.schema.json')).required).toEqual(['pathLoss', 'instruments']);
  expect((await bench406(['init', join(folder, 'beacon.yaml')])).status).toBe(2);
});
