import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { openResource, TimeoutError } from '../../../instruments/visa/index.js';
import { opened, pattern } from '../../../instruments/visa/testing/instrument.js';
import { bench406, scratch } from '../../support/cli.js';

const NAME = 'GPIB0::18::INSTR';

beforeEach(() => {
  const library = join(scratch(), 'libvisa.so');
  execFileSync('gcc', [
    '-shared',
    '-fPIC',
    '-o',
    library,
    fileURLToPath(new URL('fake-visa.c', import.meta.url)),
  ]);
  vi.stubEnv('BENCH406_VISA_LIBRARY', library);
});
afterEach(() => vi.unstubAllEnvs());

test('reads blocks of any size, and the status byte', async () => {
  const resource = await opened(NAME);
  // The second fills the first read exactly.
  for (const bytes of [0, 4086, 2_500_000]) {
    expect((await resource.queryBytes(`DATA? ${bytes}`)).equals(pattern(bytes))).toBe(true);
  }
  expect(await resource.readStatusByte()).toBe(0x60);
});

test('the event loop runs while the library waits', async () => {
  const file = join(scratch(), 'go');
  const reply = (await opened(NAME)).query(`AWAIT? ${file}`, { timeoutMs: 20_000 });
  await delay(300);
  writeFileSync(file, '');
  expect(await reply).toBe('done');
});

test('after a timeout the session is closed, opened again and cleared', async () => {
  const resource = await opened(NAME);
  await expect(resource.query('NOPE?', { timeoutMs: 50 })).rejects.toThrow(TimeoutError);
  expect(await resource.query('STATE?')).toBe('managers 1, clears 1');
});

test('an absent instrument is explained, and leaves nothing open', async () => {
  await expect(openResource('GPIB0::19::INSTR')).rejects.toThrow(
    /^GPIB0::19::INSTR: .*does not find.*0xBFFF0011/,
  );
  expect(await (await opened(NAME)).query('STATE?')).toBe('managers 1, clears 0');
});

test('the command works through the library, and explains its absence', async () => {
  expect((await bench406(['scpi', NAME, 'STATE?'])).stdout).toBe('managers 1, clears 0\n');
  const run = await bench406(['scpi', NAME, 'STATE?'], {
    env: { BENCH406_VISA_LIBRARY: join(scratch(), 'none.so') },
  });
  expect(run.status).toBe(3);
  expect(run.stderr).toMatch(/GPIB0::18::INSTR: .*none\.so.*Install the VISA/);
});
