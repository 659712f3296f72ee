import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Step } from '../plans/plan.js';
import { DESK_VARIABLE, SCRATCH_VARIABLE, STEPS_VARIABLE } from './desk-protocol.js';
import type { Desk } from './desk.js';

const here = fileURLToPath(import.meta.url);
const CONFIG = join(dirname(here), `../../fixtures/command-config${extname(here)}`);
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs the steps' suites in Playwright Test. Their outcome is in the journal, not in its exit status. */
export async function runSuites(steps: Step[], desk: Desk, say: (text: string) => void): Promise<void> {
  if (steps.length === 0) return;
  const cli = createRequire(import.meta.url).resolve('@playwright/test/cli');
  // Playwright's TypeScript loader costs each process a thread and some 25 MB. The built suites do without it.
  const needsCompiler = CONFIG.endsWith('.ts') || steps.some(({ suite }) => suite !== undefined);
  const runner = fork(cli, ['test', '--config', CONFIG], {
    env: {
      ...process.env,
      [DESK_VARIABLE]: desk.address,
      [SCRATCH_VARIABLE]: join(desk.home, 'playwright'),
      ...(needsCompiler ? {} : { PW_DISABLE_TS_ESM: '1' }),
      [STEPS_VARIABLE]: JSON.stringify(steps),
    },
    // Workers inherit this. A small young generation frees each burst's samples before more pile up.
    execArgv: ['--max-semi-space-size=4'],
    // In a process group of its own, Ctrl-C reaches it only through the desk, after which it makes the bench safe.
    detached: process.platform !== 'win32',
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  runner.on('message', (problem) => desk.abort(problem as string));

  let interrupts = 0;
  const interrupt = (): void => {
    if (interrupts++ > 0) return void runner.kill('SIGKILL');
    say('Stopping, and leaving the bench safe. Press Ctrl-C again to stop at once.');
    desk.abort('It was stopped from the keyboard or by a signal.');
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    await once(runner, 'exit');
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
