import { spawn, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../../tests/support/cli.js';
import { LOCK_FILE, lockFolder } from './lock.js';

function lockedBy(change) {
  const folder = scratch();
  lockFolder(folder);
  const path = join(folder, LOCK_FILE);
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), ...change }));
  return folder;
}

it('refuses a second run until the first lets go', () => {
  const folder = scratch();
  const unlock = lockFolder(folder);
  expect(() => lockFolder(folder)).toThrow(/in use by another run/);
  unlock();
  expect(() => lockFolder(folder)).not.toThrow();
});

it('takes over from a process that is gone, or from before a reboot', () => {
  expect(() => lockFolder(lockedBy({ pid: spawnSync(process.execPath, ['-e', '0']).pid }))).not.toThrow();
  expect(() => lockFolder(lockedBy({ bootS: 0 }))).not.toThrow();
});

it.runIf(process.platform === 'linux')('takes over from a dead process that nobody has reaped', () => {
  // Node reaps its children in the event loop, which does not turn during this test.
  const { pid } = spawn('true');
  while (!readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z ')) spawnSync('sleep', ['0.01']);
  expect(() => lockFolder(lockedBy({ pid }))).not.toThrow();
});

it('leaves the lock of another computer alone', () => {
  expect(() => lockFolder(lockedBy({ host: 'other.invalid', bootS: 0 }))).toThrow(/other.invalid/);
});
