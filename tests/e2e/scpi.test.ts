import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { IDENTITY, pattern, served, testDevice } from '../../instruments/visa/testing/instrument.js';
import { bench406 } from '../support/cli.js';

test('prints the replies as JSON, a block as its length and digest', async () => {
  const device = testDevice({ 'EMPTY?': '\n' });
  const { resource } = await served(device, { transport: 'vxi11' });
  const commands = ['*IDN?', 'DISP:TEXT "ready?"', 'DATA? 1000', 'EMPTY?', '007'];
  const run = await bench406(['scpi', resource.toLowerCase(), ...commands, '--json']);
  const sha256 = createHash('sha256').update(pattern(1000)).digest('hex');
  expect(run.json()).toEqual({ replies: [IDENTITY, { bytes: 1000, sha256 }, ''] });
  expect(run.status).toBe(0);
  expect(device.received).toEqual(commands);
});

test('a timeout keeps the replies before it, harmless to the terminal, and exits with 3', async () => {
  const { resource } = await served(testDevice({ 'A?': 'a\x1b[2Jb\n' }), { transport: 'socket' });
  const run = await bench406(['scpi', resource, 'A?', 'NOPE?', '--timeout', '1500']);
  expect(run).toMatchObject({ status: 3, stdout: 'a [2Jb\n' });
  expect(run.stderr).toContain(`${resource}, "NOPE?": no answer within 1500 ms`);
});

test.each([
  [['analyzer.invalid:5025', '*IDN?'], 'Write TCPIP::analyzer.invalid::5025::SOCKET'],
  [['TCPIP::analyzer.invalid::INSTR', '*IDN?', '--timeout', 'soon'], 'number of milliseconds'],
])('%j is bad input', async (args, mend) => {
  const run = await bench406(['scpi', ...args]);
  expect(run.status).toBe(2);
  expect(run.stderr).toContain(mend);
});
