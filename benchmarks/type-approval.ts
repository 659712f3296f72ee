// Time and memory of `demo --plan type-approval`, and how they grow with the length of the lifetime test.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BIN } from '../tests/support/paths.js';

const home = mkdtempSync(join(tmpdir(), 'bench406-'));

/** Resident memory of a process and all that it has started; what they share counts in each. */
function treeMb(root: number): number {
  const table = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' });
  const rows = table
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const kilobytesOf = (pid: number): number =>
    rows.reduce(
      (sum, [child, parent, rss]) => sum + (child === pid ? rss : parent === pid ? kilobytesOf(child) : 0),
      0,
    );
  return kilobytesOf(root) / 1024;
}

async function demo(label: string, args: string[]): Promise<void> {
  const out = join(home, 'run');
  const startMs = performance.now();
  const child = spawn(process.execPath, [BIN, 'demo', ...args, '--out', out], { stdio: 'ignore' });
  let peakMb = 0;
  const sampler = setInterval(() => (peakMb = Math.max(peakMb, treeMb(child.pid!))), 250);
  const [status] = await once(child, 'exit');
  clearInterval(sampler);
  const seconds = (performance.now() - startMs) / 1000;
  const bursts = readFileSync(join(out, 'journal.jsonl'), 'utf8').split('{"type":"burst"').length - 1;
  const verdict = status === 0 ? 'pass' : `exit status ${status}`;
  console.log(
    `${label.padEnd(22)} ${verdict}, ${bursts} bursts, ${seconds.toFixed(0)} s, ${peakMb.toFixed(0)} MB`,
  );
  if (status !== 0) process.exitCode = 1;
  rmSync(out, { recursive: true });
}

console.log('Targets: electrical under 30 s; a type approval under 300 s and 500 MB.');
await demo('electrical', []);
for (const standard of ['t001', 'gb14391', 'itu633']) {
  await demo(`type approval ${standard}`, ['--plan', 'type-approval', '--standard', standard]);
}
console.log('Target: ten times the lifetime takes about ten times the time, and hardly more memory.');
const plan = join(home, 'plan.yaml');
writeFileSync(plan, 'steps:\n  - procedure: lifetime\n');
for (const hours of [24, 240]) {
  await demo(`lifetime of ${hours} h`, ['--plan', plan, '--lifetime', String(hours)]);
}
rmSync(home, { recursive: true });
