import { existsSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import { join } from 'node:path';
import { InputError, codeOf } from '../errors.js';
import { diskError } from './durable.js';

export const LOCK_FILE = 'run.lock';

/** Setting the clock moves the computed boot time, so only a large difference shows a reboot. */
const REBOOT_EVIDENCE_S = 120;
/** A lock file is empty for a moment while its holder writes it. */
const WRITING_MS = 2000;

interface Holder {
  host: string;
  pid: number;
  bootS: number;
}

/** Takes a run folder for this process, and returns the function that gives it back. */
export function lockFolder(folder: string): () => void {
  const path = join(folder, LOCK_FILE);
  const self: Holder = { host: hostname(), pid: process.pid, bootS: Date.now() / 1000 - uptime() };
  for (;;) {
    try {
      writeFileSync(path, JSON.stringify(self), { flag: 'wx' });
      return () => rmSync(path, { force: true });
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw diskError(error, path);
    }
    try {
      breakIfStale(path, folder, self);
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
    }
  }
}

function breakIfStale(path: string, folder: string, self: Holder): void {
  const text = readFileSync(path, 'utf8');
  const holder = parseHolder(text);
  const inUse = new InputError(
    `${folder} is in use by another run${holder ? ` (process ${holder.pid} on ${holder.host})` : ''}. ` +
      `Wait for it or choose another folder. If that run is gone, delete ${path}.`,
  );
  if (holder ? isAlive(holder, self) : Date.now() - statSync(path).mtimeMs < WRITING_MS) throw inUse;
  // Two processes may find the same stale lock: the slower must not delete the faster one's new lock.
  const taken = `${path}.${self.pid}`;
  renameSync(path, taken);
  if (readFileSync(taken, 'utf8') === text) return rmSync(taken);
  renameSync(taken, path);
  throw inUse;
}

function parseHolder(text: string): Holder | null {
  try {
    return JSON.parse(text) as Holder;
  } catch {
    return null;
  }
}

/** A killed process answers signals until its parent reaps it, which in a container may be never. */
function isZombie(pid: number): boolean {
  const stat = `/proc/${pid}/stat`;
  return existsSync(stat) && /\) Z [^)]*$/.test(readFileSync(stat, 'utf8'));
}

function isAlive(holder: Holder, self: Holder): boolean {
  if (holder.host !== self.host) return true;
  if (Math.abs(holder.bootS - self.bootS) > REBOOT_EVIDENCE_S) return false;
  try {
    process.kill(holder.pid, 0);
    return !isZombie(holder.pid);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
