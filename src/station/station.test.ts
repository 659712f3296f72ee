import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../../tests/support/cli.js';
import { type StationOptions, startStation } from './station.js';

function start(options: Partial<StationOptions>) {
  const defaults = { demo: true, plan: 'production', timeoutS: 60, host: '127.0.0.1', port: 0 };
  return startStation({ ...defaults, db: join(scratch(), 'line.db'), ...options }, () => {});
}

test.each([
  [{ demo: false }, /--bench.*--beacon.*--demo/],
  [{ host: 'station.invalid' }, /needs a token/],
  [{ plan: 'electrical' }, /extends: production/],
  [{ db: ':memory:' }, /keeps every unit/],
])('%j is bad usage', async (options, message) => {
  await expect(start(options)).rejects.toMatchObject({
    exitStatus: 2,
    message: expect.stringMatching(message),
  });
});

test.each([
  ['itu633', 15],
  ['t018', 23],
] as const)('a good demo unit passes %s', async (standard, digits) => {
  const station = await start({ standard });
  onTestFinished(() => station.close());
  const request = {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: '{"serial": "A-1"}',
  };
  expect(await (await fetch(`${station.url}/api/units`, request)).json()).toMatchObject({
    verdict: 'pass',
    hexId: expect.stringMatching(`^[0-9A-F]{${digits}}$`),
  });
});
