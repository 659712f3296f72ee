import { execFileSync, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { serveScript } from '../../../instruments/drivers/testing/scripted.js';
import { LinkLostError, openResource, TimeoutError } from '../../../instruments/visa/index.js';
import {
  IDENTITY,
  listening,
  opened,
  pattern,
  served,
  testDevice,
} from '../../../instruments/visa/testing/instrument.js';
import { prologixAdapter } from '../../../instruments/visa/testing/prologix-adapter.js';
import { Connection } from '../../../src/bench/connection.js';
import { benchOf } from '../../../src/bench/testing/files.js';
import { bench406, scratch } from '../../support/cli.js';

/** A pseudo-terminal whose far end is one of our servers. Like a cable, it outlasts the port being closed. */
async function cableTo(port: number) {
  const path = join(scratch(), 'tty');
  const socat = spawn('socat', [`PTY,link=${path},raw,echo=0`, `TCP:127.0.0.1:${port}`]);
  onTestFinished(() => void socat.kill());
  await expect.poll(() => existsSync(path), { timeout: 60_000 }).toBe(true);
  return { path, name: `ASRL${path}::INSTR`, unplug: () => socat.kill() };
}

async function instrumentOnCable(device = testDevice()) {
  return cableTo((await served(device, { transport: 'socket' })).port);
}

test('text and binary data pass, with the line settings asked for', async () => {
  const { name, path } = await instrumentOnCable();
  const resource = await opened(name, { serial: { baudRate: 19_200, stopBits: 2 } });
  expect(await resource.query('*IDN?')).toBe(IDENTITY);
  expect((await resource.queryBytes('DATA? 100000')).equals(pattern(100_000))).toBe(true);
  expect(execFileSync('stty', ['-F', path]).toString()).toContain('19200 baud');
  expect(execFileSync('stty', ['-a', '-F', path]).toString()).toMatch(/\scstopb/);
});

test('scpi takes the line settings as flags', async () => {
  const { name, path } = await instrumentOnCable();
  const run = await bench406(['scpi', name, '*IDN?', '--baud-rate', '4800', '--stop-bits', '2']);
  expect(run).toMatchObject({ status: 0, stdout: `${IDENTITY}\n` });
  expect(execFileSync('stty', ['-a', '-F', path]).toString()).toMatch(/4800 baud[^]*\scstopb/);
});

test('an E3632A is put into remote mode before it is set, and handed back', async () => {
  const { resource, sent } = await serveScript({ '*IDN?': 'HEWLETT-PACKARD,E3632A,0,1.4-5.0-1.0' });
  const { name } = await cableTo(Number(resource.split('::')[2]));
  const config = benchOf(`pathLoss: 40\ninstruments: { analyzer: "${resource}", supply: "${name}" }`);
  await (await Connection.open('supply', config.instruments.supply!, 'external')).close();
  await expect.poll(() => sent).toEqual(['*IDN?', 'SYST:REM', '*CLS', 'SYST:LOC']);
});

test('a reply that comes long after its timeout is not the next answer', async () => {
  const device = testDevice();
  const sent: string[] = [];
  const resource = await opened((await instrumentOnCable(device)).name, {
    onTraffic: ({ text }) => sent.push(text),
  });
  await expect(resource.query('*OPC?', { timeoutMs: 100 })).rejects.toThrow(TimeoutError);
  const identity = resource.query('*IDN?');
  await expect
    .poll(() => sent.includes('*ESE?;*ESE?;*ESE?') && device.received, { timeout: 60_000 })
    .toEqual(['*OPC?']);
  device.finish();
  expect(await identity).toBe(IDENTITY);
});

test('a busy port, a pulled cable and a missing port are explained', async () => {
  const { name, unplug } = await instrumentOnCable();
  const resource = await opened(name);
  await expect(openResource(name)).rejects.toThrow(/Close the other program/);
  const waiting = resource.query('*OPC?', { timeoutMs: 10_000 });
  unplug();
  await expect(waiting).rejects.toThrow(LinkLostError);
  await expect(openResource(`ASRL${join(scratch(), 'none')}`)).rejects.toThrow(/cannot open .*plugged in/);
});

test('a Prologix adapter works on a serial port', async () => {
  const { path } = await cableTo((await listening(prologixAdapter({ 18: testDevice() }))).port);
  const run = await bench406(['scpi', `PRLGX-ASRL::${path}::18::INSTR`, '*IDN?', 'ECHO? 4.06E+8']);
  expect(run).toMatchObject({ status: 0, stdout: `${IDENTITY}\n4.06E+8\n` });
});
