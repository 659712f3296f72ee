/**
 * Whole processes of the built command: a triggered series against the NumPy baseline, a long wide recording
 * from a file and from a pipe, and the start-up of `decode`. Name parts to run only those: series, long, decode.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CENTER_HZ, messageOf, render } from '../src/analysis/testing/scene.js';
import { encode, sigmfMeta } from '../src/captures/testing/formats.js';
import { median } from '../src/dsp/statistics.js';
import type { RunRecord } from '../src/record/record.js';

const BIN = fileURLToPath(new URL('../bin/bench406.js', import.meta.url));
const BASELINE = fileURLToPath(new URL('../../shared/reference/baseline.py', import.meta.url));
const PYTHON = process.env.PYTHON ?? (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');
/** Makes a Node process say at its exit what it has used. */
const REPORT_USAGE = `--import=data:text/javascript,process.on('exit',()=>console.error('usage',JSON.stringify(process.resourceUsage())))`;

const folder = mkdtempSync(join(tmpdir(), 'bench406-'));

async function run(command: string, args: string[]) {
  const startMs = performance.now();
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (output.stdout += text));
  child.stderr.on('data', (text) => (output.stderr += text));
  const [status] = await once(child, 'close');
  return { ...output, status, seconds: (performance.now() - startMs) / 1000 };
}

async function medianSeconds(times: number, command: string, args: string[]) {
  const runs = [];
  while (runs.length < times) runs.push(await run(command, args));
  return { ...runs[0], seconds: median(runs.map(({ seconds }) => seconds)) };
}

/** A fast answer counts only if it is right. */
function check(stdout: string, bursts: number) {
  const record = JSON.parse(stdout) as RunRecord;
  const right = record.bursts?.filter(({ message }) => message?.hex === messageOf(1).hex).length;
  if (right !== bursts || record.verdict === 'fail') {
    throw new Error(`${right} of ${bursts} messages, verdict ${record.verdict}: ${stdout.slice(0, 200)}`);
  }
  return record;
}

/** Periods spread evenly over 47.7 to 52.3 s. */
const startOf = (burst: number) => 5 + 50 * burst + 2.3 * ((burst * 0.618) % 1);

async function series() {
  const [count, rateHz, seconds] = [190, 250e3, 0.585];
  const meta = join(folder, 'series.sigmf-meta');
  const captures = Array.from({ length: count }, (_, burst) => {
    const samples = render({ rateHz, seconds, snrDb: 55, seed: burst + 1, transmissions: [{ atS: 0.03 }] });
    appendFileSync(meta.replace(/meta$/, 'data'), encode(samples, 'i16'));
    return {
      'core:sample_start': (burst * samples.length) / 2,
      'core:frequency': CENTER_HZ,
      'core:datetime': new Date(Date.UTC(2026, 2, 2) + 1000 * startOf(burst))
        .toISOString()
        .replace('Z', '000Z'),
    };
  });
  writeFileSync(meta, sigmfMeta({ 'core:sample_rate': rateHz, 'bench406:full_scale_dbm': 43 }, captures));

  const ours = await medianSeconds(5, process.execPath, [BIN, 'analyze', meta, '--json']);
  const record = check(ours.stdout, count);
  console.log(`${count} bursts at 250 kS/s: ${ours.seconds.toFixed(2)} s, verdict ${record.verdict}`);
  const baseline = existsSync(BASELINE)
    ? await medianSeconds(3, PYTHON, [BASELINE, meta]).catch(() => null)
    : null;
  if (baseline?.status !== 0)
    return console.log('  The NumPy baseline, or Python with NumPy, is not at hand.');
  const theirs = (JSON.parse(baseline.stdout) as RunRecord).bursts;
  const apart = (id: 'frequency' | 'spuriousMargin') =>
    Math.max(
      ...theirs.map(({ values }, index) => Math.abs(values[id]! - record.bursts[index].values[id]!)),
    ).toFixed(3);
  const ratio = baseline.seconds / ours.seconds;
  console.log(
    `  NumPy baseline: ${baseline.seconds.toFixed(2)} s, ${ratio.toFixed(1)} times as long (target: 3, goal: 10)`,
  );
  console.log(
    `  The two differ by at most ${apart('frequency')} Hz and ${apart('spuriousMargin')} dB of mask margin`,
  );
}

async function long() {
  const [rateHz, seconds] = [2.4e6, 900];
  const path = join(folder, 'long.cu8');
  const second = (seed: number, atS?: number) =>
    encode(
      render({
        rateHz,
        seconds: 1,
        snrDb: 30,
        dc: 0.01,
        seed,
        transmissions: atS ? [{ atS, offsetHz: -269e3 }] : [],
      }),
      'u8',
    );
  const quiet = [1, 2, 3, 4, 5, 6, 7].map((seed) => second(seed));
  const bursts = new Map(Array.from({ length: 18 }, (_, burst) => [Math.floor(startOf(burst)), burst]));
  for (let at = 0; at < seconds; at++) {
    appendFileSync(
      path,
      bursts.has(at) ? second(at, 0.05 + 0.02 * bursts.get(at)!) : quiet[at % quiet.length],
    );
  }

  const args = ['--format', 'cu8', '--sample-rate', '2.4M', '--center-frequency', '406.3M', '--json'];
  const analyze = (input: string) => [process.execPath, REPORT_USAGE, BIN, 'analyze', input, ...args];
  const commands = { file: analyze(path), pipe: ['sh', '-c', 'cat "$0" | "$@"', path, ...analyze('-')] };
  for (const [from, [command, ...rest]] of Object.entries(commands)) {
    if (from === 'pipe' && process.platform === 'win32') continue;
    const { stdout, stderr, seconds: took } = await run(command, rest);
    check(stdout, bursts.size);
    const usage = JSON.parse(/^usage (.*)/m.exec(stderr)![1]) as NodeJS.ResourceUsage;
    const cpuS = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
    console.log(
      `15 minutes of cu8 at 2.4 MS/s from a ${from}: ${took.toFixed(1)} s (CPU ${cpuS.toFixed(1)} s), ` +
        `${(seconds / took).toFixed(0)} times real time (target: 30), ${(usage.maxRSS / 1024).toFixed(0)} MB (target: under 300)`,
    );
    console.log(
      `  Progress: ${stderr.split('\n').findLast((line) => line.includes('searched')) ?? 'none shown'}`,
    );
  }
}

async function decode() {
  const pairs = [];
  // In turns, so that both meet the same load.
  while (pairs.length < 31) {
    pairs.push([
      await run(process.execPath, ['-e', '0']),
      await run(process.execPath, [BIN, 'decode', messageOf(1).hex]),
    ]);
  }
  if (pairs[0][1].status !== 0) throw new Error(pairs[0][1].stderr);
  const [bare, ours] = [0, 1].map((which) => 1000 * median(pairs.map((pair) => pair[which].seconds)));
  console.log(
    `decode: ${ours.toFixed(0)} ms, ${(ours / bare).toFixed(1)} times the ${bare.toFixed(0)} ms of node -e 0 (target: 3 at most)`,
  );
}

try {
  const named = process.argv.slice(2);
  // `decode` comes first: a large parent is slow to start children, which would flatter the ratio.
  for (const part of [decode, series, long])
    if (named.length === 0 || named.includes(part.name)) await part();
} finally {
  rmSync(folder, { recursive: true });
}
