import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { BIN } from './paths.js';

export { BIN, ROOT, SHARED } from './paths.js';

/** A folder that is removed when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'bench406-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts the built command as a user would, or `through` a wrapper. `done` resolves when it has ended. */
export function start(
  args: string[],
  options: { cwd?: string; input?: string | Buffer; env?: object; through?: string[] } = {},
) {
  const [command, ...words] = [...(options.through ?? []), process.execPath, BIN, ...args];
  const child = spawn(command, words, {
    cwd: options.cwd,
    env: { ...process.env, ...options.env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin.on('error', () => {}).end(options.input);
  const done = new Promise<number | null>((resolve) => child.on('close', resolve)).then((status) => ({
    status,
    ...output,
    json: () => JSON.parse(output.stdout),
  }));
  return { child, output, done };
}

export function bench406(...parameters: Parameters<typeof start>) {
  return start(...parameters).done;
}
