/** Outside clients against the simulator. They look for VXI-11 on port 111 only, so this needs root. */
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { startSimulator } from '../../../instruments/simulator/index.js';
import { servePortmapper } from '../../../instruments/simulator/servers/index.js';
import { digestBlock, parseResourceName } from '../../../instruments/visa/index.js';
import {
  IDENTITY,
  opened,
  pattern,
  served,
  testDevice,
} from '../../../instruments/visa/testing/instrument.js';

const host = '127.0.0.1';
const PYVISA_CLIENT = fileURLToPath(new URL('pyvisa-client.py', import.meta.url));

async function run(command: string, ...args: string[]) {
  return (await promisify(execFile)(command, args)).stdout.trim();
}

async function pyvisa(resource: string, ...commands: string[]) {
  return JSON.parse(await run('/usr/bin/python3', PYVISA_CLIENT, resource, ...commands));
}

/** The simulated analyzer, and how each client names it. */
async function analyzerOn(transport: 'socket' | 'vxi11') {
  const simulator = await startSimulator({ seed: 1, transport });
  onTestFinished(() => simulator.close());
  const { analyzer } = simulator.resources;
  const { port } = parseResourceName(analyzer) as { port: number };
  const lxiArguments = ['scpi', '-a', host, '-t', '30'];
  if (transport === 'socket') lxiArguments.push('-r', '-p', String(port));
  else {
    const portmapper = await servePortmapper(host, 111, port);
    onTestFinished(() => portmapper.close());
  }
  return {
    ours: await opened(analyzer),
    name: transport === 'socket' ? analyzer : `TCPIP::${host}::INSTR`,
    lxi: (command: string) => run('lxi', ...lxiArguments, command),
  };
}

test.each(['socket', 'vxi11'] as const)(
  'lxi-tools identifies and tunes the simulator over %s',
  async (transport) => {
    const { ours, lxi } = await analyzerOn(transport);
    expect(await lxi('*IDN?')).toMatch(/^[^,]+,[^,]+,SIM/);
    expect(await lxi('FREQ:CENT 406.04 MHz;*OPC?')).toBe('1');
    expect(Number(await ours.query('FREQ:CENT?'))).toBe(406_040_000);
  },
);

test.each(['socket', 'vxi11'] as const)(
  'PyVISA-py tunes the simulator and reads its errors over %s',
  async (transport) => {
    const { ours, name } = await analyzerOn(transport);
    const [identity, frequency, error] = await pyvisa(
      name,
      '*IDN?',
      'FREQ:CENT 406.04 MHz',
      'FREQ:CENT?',
      'NOPE',
      'SYST:ERR?',
    );
    expect(identity).toBe(await ours.query('*IDN?'));
    expect(Number(frequency)).toBe(406_040_000);
    expect(error).toMatch(/^-113,/);
  },
);

test.each(['socket', 'vxi11'] as const)(
  'PyVISA-py reads a block full of line feeds over %s',
  async (transport) => {
    const { resource } = await served(testDevice(), { transport, portmapperPort: 111 });
    expect(await pyvisa(resource, '!DATA? 200000', '*IDN?')).toEqual([
      digestBlock(pattern(200_000)),
      IDENTITY,
    ]);
  },
);
