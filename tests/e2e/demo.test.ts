import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { digestsOf, readManifest, writeManifest } from '../../src/record/manifest.js';

import { verifyRun } from '../../src/record/verify.js';
import { bench406, scratch } from '../support/cli.js';
import { schemaErrors } from '../support/record-schema.js';

const home = mkdtempSync(join(tmpdir(), 'bench406-'));
const run = join(home, 'run');
let demo;

beforeAll(async () => {
  demo = await bench406(['demo', '--json', '--out', run]);
});
afterAll(() => rmSync(home, { recursive: true, force: true }));

function copyOfRun() {
  const copy = join(scratch(), 'run');
  cpSync(run, copy, { recursive: true });
  return copy;
}

function edit(path, change) {
  writeFileSync(path, change(readFileSync(path, 'utf8')));
}

describe('demo', () => {
  it('passes a good beacon on 19 bursts, shows progress, and marks the record as simulated', () => {
    const record = demo.json();
    expect(demo.status).toBe(0);
    expect(record).toMatchObject({ formatVersion: 1, verdict: 'pass', simulated: true });
    expect(record.bursts).toHaveLength(19);
    expect(demo.stderr).toMatch(/about 1\d min of bench time[^]*burst 7\/19.*min left/);
  });

  it('stores the record that it prints, in its published format, with the report and the transcript', () => {
    const stored = JSON.parse(readFileSync(join(run, 'record.json'), 'utf8'));
    expect(stored).toEqual(demo.json());
    expect(schemaErrors(stored)).toEqual([]);
    expect(readFileSync(join(run, 'report.pdf'), 'latin1')).toMatch(/^%PDF-/);
    expect(readFileSync(join(run, 'transcript.log'), 'utf8')).toMatch(/> \*IDN\?[^]*FETC:WAV0\?/);
  });

  it('fails a faulty beacon with status 1, and says by how much', async () => {
    const { status, stdout } = await bench406(['demo', '--plan', 'production', '--fault', 'power'], {
      cwd: scratch(),
    });
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /FAIL power: .* dB (above|below) the .* limit[^]*Verdict: FAIL \(SIMULATED\)[^]*Report: .*report\.pdf/,
    );
  });

  it('does not overwrite a run', async () => {
    const { status, stderr } = await bench406(['demo', '--out', run]);
    expect(status).toBe(2);
    expect(stderr).toMatch(/holds a run already/);
    expect(verifyRun(run).problems).toEqual([]);
  });
});

describe('verify', () => {
  it('accepts the run as written, and measures every burst again', async () => {
    const { status, json } = await bench406(['verify', run, '--json']);
    expect(status).toBe(0);
    expect(json()).toMatchObject({
      ok: true,
      burstsRemeasured: 19,
      manifestSha256: demo.json().manifestSha256,
    });
  });

  it('names altered, missing and added files', async () => {
    const copy = copyOfRun();
    appendFileSync(join(copy, 'report.pdf'), ' ');
    edit(join(copy, 'record.json'), (text) => text.replace('"pass"', '"fail"'));
    rmSync(join(copy, 'evidence/electrical-1/00003.sigmf-data'));
    writeFileSync(join(copy, 'evidence/extra'), '');
    const { status, json } = await bench406(['verify', copy, '--json']);
    expect(status).toBe(1);
    expect(json().problems).toEqual(
      expect.arrayContaining([
        { file: 'report.pdf', problem: 'was altered' },
        { file: 'record.json', problem: 'was altered' },
        { file: 'evidence/electrical-1/00003.sigmf-data', problem: 'is missing' },
        { file: 'evidence/extra', problem: 'is in no manifest' },
      ]),
    );
  });

  it('finds a forged value from the samples, even when the manifests were made to fit', () => {
    const copy = copyOfRun();
    edit(join(copy, 'journal.jsonl'), (text) =>
      text.replace(/"phasePositive":[\d.]+/, '"phasePositive":1.15'),
    );
    for (const name of ['manifest.sha256', 'outputs.sha256']) {
      writeManifest(join(copy, name), digestsOf(copy, [...readManifest(join(copy, name)).keys()]));
    }
    expect(verifyRun(copy).problems).toContainEqual({
      file: 'evidence/electrical-1/00001.sigmf-meta',
      problem: expect.stringMatching(/gives phasePositive .*, not 1.15/),
    });
  });
});

describe('report', () => {
  it('judges against another standard beside the original, and writes a lost report again', async () => {
    const copy = copyOfRun();
    rmSync(join(copy, 'report.pdf'));
    expect((await bench406(['report', copy, '--json'])).json()).toEqual(demo.json());
    const other = (await bench406(['report', copy, '--standard', 'gb14391', '--json'])).json();
    expect(other.results.find(({ id }) => id === 'power').clause).toMatch(/^GB 14391/);
    expect(existsSync(join(copy, 'gb14391/report.pdf'))).toBe(true);
    expect(JSON.parse(readFileSync(join(copy, 'record.json'), 'utf8'))).toEqual(demo.json());
    expect(verifyRun(copy).problems).toEqual([]);
  });

  it('refuses to build on altered evidence', async () => {
    const copy = copyOfRun();
    appendFileSync(join(copy, 'journal.jsonl'), '{"type":"discard","evidence":"x"}\n');
    const { status, stderr } = await bench406(['report', copy]);
    expect(status).toBe(2);
    expect(stderr).toMatch(/journal.jsonl was altered/);
  });
});

it("analyze gives the run's values from its stored samples, and still calls them simulated", async () => {
  const record = (
    await bench406(['analyze', join(run, 'evidence/electrical-1/00001.sigmf-meta'), '--json'])
  ).json();
  expect(record.simulated).toBe(true);
  expect(record.bursts[0].values.frequency).toBeCloseTo(demo.json().bursts[0].values.frequency, 2);
  expect(record.bursts[0].values.power).toBeCloseTo(demo.json().bursts[0].values.power, 2);
});
