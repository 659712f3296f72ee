// Installs the package as a lab would, which needs the npm registry.
import { execFile } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';

const PATIENCE_MS = 900_000;
const home = mkdtempSync(join(tmpdir(), 'bench406-'));
const clone = join(home, 'clone');
// What `npm run` has put in the environment would steer the npm that runs here.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD)/i.test(name),
  ),
);
const run = async (cwd, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;

async function labWith(name, source) {
  const lab = join(home, name);
  mkdirSync(lab);
  writeFileSync(join(lab, 'package.json'), '{ "name": "lab", "type": "module", "private": true }');
  await run(lab, 'npm', 'install', '--prefer-offline', source);
  return lab;
}

async function expectDemo(lab) {
  expect(await run(lab, 'npx', '--no', 'bench406', 'demo', '--out', 'run')).toMatch(/Verdict: PASS/);
  expect(existsSync(join(lab, 'run/report.pdf'))).toBe(true);
}

let started;
beforeAll(async () => {
  await run(home, 'git', 'clone', '--quiet', ROOT, clone);
  started = await run(clone, 'npm', 'start');
}, PATIENCE_MS);
afterAll(() => rmSync(home, { recursive: true, force: true }));

it('npm start sets up a fresh clone and writes a report', () => {
  expect(started).toMatch(/Verdict: PASS/);
  expect(existsSync(/Report: (.*)/.exec(started)[1])).toBe(true);
});

it(
  'works from a tarball: the command, the typed library, and a suite of its own',
  { timeout: PATIENCE_MS },
  async () => {
    await run(clone, 'npm', 'pack', '--ignore-scripts', '--pack-destination', home);
    const lab = await labWith(
      'tarball',
      join(
        home,
        readdirSync(home).find((name) => name.endsWith('.tgz')),
      ),
    );
    await expectDemo(lab);

    copyFileSync(
      join(lab, 'node_modules/bench406/fixtures/examples/homer.spec.ts'),
      join(lab, 'homer.spec.ts'),
    );
    writeFileSync(
      join(lab, 'use.ts'),
      `import { analyzeFiles, decode, judge, measure, writeReport, type RunRecord } from 'bench406';
    const { record } = await analyzeFiles(['run/evidence/electrical-1/00001.sigmf-meta']);
    const again: RunRecord = judge(record.bursts);
    await writeReport(again, 'own.pdf');
    const silence = measure({ kind: 'audio', samples: new Float32Array(8000), sampleRateHz: 8000, start: null });
    console.log(decode('56E6804002202009655250').hexId, again.bursts.length, silence.length);`,
    );
    const types = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node'];
    const strict = ['--strict', '--module', 'nodenext', '--target', 'es2023', '--outDir', 'built'];
    await run(
      lab,
      process.execPath,
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      ...types,
      ...strict,
      'use.ts',
      'homer.spec.ts',
    );
    // The example of C/S T.001 Annex B.
    expect(await run(lab, process.execPath, 'built/use.js')).toBe('ADCD00800440401 1 0\n');
    expect(existsSync(join(lab, 'own.pdf'))).toBe(true);

    writeFileSync(
      join(lab, 'playwright.config.js'),
      "import { benchConfig } from 'bench406/playwright';\nexport default benchConfig();\n",
    );
    expect(await run(lab, 'npx', '--no', 'playwright', 'test')).toMatch(/1 passed/);
  },
);

it('works from a git URL', { timeout: PATIENCE_MS }, async () => {
  await expectDemo(await labWith('git', `git+${pathToFileURL(clone).href}`));
});
