import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { start } from './cli.js';

/** Starts the built station on a free port of loopback. It is the caller's to stop. */
export async function launchStation(args: string[], env: object = {}) {
  const running = start(['station', '--json', '--port', '0', ...args], {
    env: { BENCH406_TOKEN: '', ...env },
  });
  const ended = await Promise.race([once(running.child.stdout, 'data').then(() => false), running.done]);
  const { url } = ended ? { url: undefined } : JSON.parse(running.output.stdout);
  if (!url) throw new Error(`The station did not start: ${(await running.done).stderr}`);
  const call = async (path: string, options?: RequestInit) => {
    const response = await fetch(url + path, options);
    return { status: response.status, ...JSON.parse(await response.text()) };
  };
  return {
    ...running,
    url: url as string,
    call,
    test: (serial: unknown) =>
      call('/api/units', {
        method: 'POST',
        headers: { 'Content-Type': 'application/json' },
        body: JSON.stringify({ serial }),
      }),
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      running.child.kill(signal);
      return running.done;
    },
  };
}

/** The same, for one test. */
export async function stationForTest(...parameters: Parameters<typeof launchStation>) {
  const station = await launchStation(...parameters);
  onTestFinished(async () => void (await station.stop('SIGKILL')));
  return station;
}
