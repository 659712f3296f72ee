import { describe, expect, test } from 'vitest';
import { BenchError } from '../../../src/errors.js';
import { servePortmapper } from '../../simulator/servers/index.js';
import { Deadline } from '../deadline.js';
import { LinkLostError, openResource, TimeoutError } from '../index.js';
import {
  connected,
  IDENTITY,
  listening,
  opened,
  pattern,
  served,
  testDevice,
} from '../testing/instrument.js';
import { prologixAdapter } from '../testing/prologix-adapter.js';
import { quirkyVxi11 } from '../testing/vxi11-instrument.js';
import { loadOptional } from './optional-module.js';
import { findCorePort } from './vxi11-link.js';

describe('VXI-11', () => {
  test.each([
    [4321, 4321],
    [0, expect.stringContaining('does not offer VXI-11')],
  ])('asks the portmapper, which says %i', async (corePort, outcome) => {
    const { port, close } = await servePortmapper('127.0.0.1', 0, corePort);
    const found = findCorePort({ host: '127.0.0.1', port }, new Deadline(60_000));
    expect(await found.catch((error) => error.message)).toEqual(outcome);
    await close();
  });

  test('without a device clear, a late reply is read away', async () => {
    const replies: Record<string, string[]> = {
      '*ESE?;*ESE?;*ESE?': ['1\n', '0;0;0\n'],
      '*IDN?': [IDENTITY],
    };
    const instrument = await quirkyVxi11(
      (command) => (replies[command] ?? []).map((text) => Buffer.from(text)),
      {
        noClear: true,
        readBytes: 3,
      },
    );
    const resource = await opened(instrument.resource);
    await expect(resource.query('*OPC?')).rejects.toThrow(TimeoutError);
    expect(await resource.query('*IDN?')).toBe(IDENTITY);
  });
});

describe.each(['vxi11', 'hislip'] as const)('%s', (transport) => {
  test('a wrong device name is explained', async () => {
    const { resource } = await served(testDevice(), { transport });
    await expect(openResource(resource.replace(/(inst|hislip)0/, '$17'))).rejects.toThrow(
      /is (inst|hislip)0 on most/,
    );
  });

  test('a busy instrument answers a serial poll, and shows its reply in bit 4', async () => {
    const device = testDevice();
    const resource = await connected(device, transport);
    await resource.write('*OPC?');
    expect(await resource.readStatusByte()).toBe(32);
    await expect.poll(() => device.received, { timeout: 60_000 }).toContain('*OPC?');
    device.finish();
    await expect.poll(() => resource.readStatusByte(), { timeout: 60_000 }).toBe(48);
    expect(await resource.query('*IDN?')).toBe(IDENTITY);
    expect(await resource.readStatusByte()).toBe(32);
  });

  test('a port that speaks another protocol gives an error, not a hang', async () => {
    const { port } = await served(testDevice(), { transport: 'socket' });
    const name = transport === 'vxi11' ? `TCPIP::127.0.0.1,${port}` : `TCPIP::127.0.0.1::hislip0,${port}`;
    await expect(openResource(name, { timeoutMs: 100 })).rejects.toThrow(/Check the port/);
  });
});

describe('Prologix', () => {
  async function bus() {
    const [analyzer, counter, log] = [testDevice(), testDevice({ '*IDN?': 'counter\n' }), [] as string[]];
    const adapter = await listening(prologixAdapter({ '18': analyzer, '3 98': counter }, log));
    const open = (address: string) => opened(`PRLGX-TCPIP::127.0.0.1::${adapter.port}::${address}::INSTR`);
    const [first, second] = await Promise.all([open('18'), open('3::2')]);
    return { analyzer, log, adapter, first, second };
  }

  test('instruments share one connection, each with its own replies', async () => {
    const { log, first, second } = await bus();
    const replies = await Promise.all(
      [first, second, first, second].map((resource) => resource.query('*IDN?')),
    );
    expect(replies).toEqual([IDENTITY, 'counter', IDENTITY, 'counter']);
    expect(log.filter((line) => line === '++mode 1')).toHaveLength(1);
    await first.close();
    expect(await second.readStatusByte()).toBe(32);
  });

  test('signs survive, data never reaches the adapter as a command, and blocks come whole', async () => {
    const { analyzer, first } = await bus();
    await first.write('FREQ 4.06E+8');
    await first.write('++rst');
    expect(await first.queryBytes('DATA? 1000')).toEqual(pattern(1000));
    expect(analyzer.received.slice(0, 2)).toEqual(['FREQ 4.06E+8', '++rst']);
  });

  test("one instrument's timeout frees the bus, and its late reply goes to nobody", async () => {
    const { analyzer, first, second } = await bus();
    await expect(first.query('*OPC?', { timeoutMs: 50 })).rejects.toThrow(TimeoutError);
    analyzer.finish();
    expect(await second.query('*IDN?')).toBe('counter');
    expect(await first.query('*IDN?')).toBe(IDENTITY);
    expect(analyzer.clears).toBe(1);
  });

  test("a wait may outlast the adapter's own three seconds", async () => {
    const { analyzer, log, first } = await bus();
    const reply = first.query('*OPC?');
    await expect
      .poll(() => log.filter((line) => line === '++read eoi').length, { timeout: 60_000 })
      .toBeGreaterThan(1);
    analyzer.finish();
    expect(await reply).toBe('1');
  });

  test('each instrument learns of a lost adapter, and connects again', async () => {
    const { adapter, first, second } = await bus();
    adapter.dropConnections();
    for (const resource of [first, second]) {
      await expect(resource.query('*IDN?')).rejects.toThrow(LinkLostError);
      expect(await resource.query('ECHO? back')).toBe('back');
    }
  });
});

test('an absent native module is named, with the mend', async () => {
  const loading = loadOptional('serialport', () => Promise.reject(new Error('Cannot find package')));
  await expect(loading).rejects.toThrow(BenchError);
  await expect(loading).rejects.toThrow(/optional package serialport.*npm install/);
});
