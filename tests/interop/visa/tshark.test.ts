import { spawn } from 'node:child_process';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { servePortmapper } from '../../../instruments/simulator/servers/index.js';
import { Deadline } from '../../../instruments/visa/deadline.js';
import { TimeoutError } from '../../../instruments/visa/index.js';
import { findCorePort } from '../../../instruments/visa/links/vxi11-link.js';
import {
  block,
  listening,
  opened,
  served,
  testDevice,
} from '../../../instruments/visa/testing/instrument.js';

const host = '127.0.0.1';
/** Free of zero bytes: tshark shows HiSLIP data as a string, and remarks on whatever follows one. */
const REPLIES = { 'TRAC?': block(Buffer.alloc(1_500_001, 'x')) };

/** Dissects loopback traffic on the given ports, and on no others, while `traffic` runs. */
async function dissect(protocol: string, ports: number[], traffic: () => Promise<void>) {
  const markers = [(await listening(async () => {})).port, (await listening(async () => {})).port];
  const filter = `host ${host} and (${[...ports, ...markers].map((port) => `tcp port ${port}`).join(' or ')})`;
  const fields = ['tcp.dstport', 'tcp.len', 'frame.protocols', '_ws.col.Info', '_ws.expert.message'];
  const tshark = spawn('tshark', [
    ...['-i', 'lo', '-n', '-l', '-B', '32', '-f', filter, '-T', 'fields'],
    ...ports.flatMap((port) => ['-d', `tcp.port==${port},${protocol}`]),
    ...fields.flatMap((field) => ['-e', field]),
  ]);
  onTestFinished(() => void tshark.kill());
  const rows: string[][] = [];
  let complaints = '';
  createInterface(tshark.stdout).on('line', (line) => rows.push(line.split('\t')));
  tshark.stderr.on('data', (text) => (complaints += text));

  // Once a knock on a marker port shows, the capture is running and has shown all before it.
  const knock = async (port: number) => {
    while (!rows.some(([destination]) => Number(destination) === port)) {
      expect(tshark.exitCode, complaints).toBeNull();
      connect(port, host).end().resume();
      await new Promise((resolve) => setTimeout(resolve, 200));
    }
  };
  await knock(markers[0]);
  await traffic();
  await knock(markers[1]);

  const packets = rows.filter(([, length]) => Number(length) > 0);
  // TCP's own remarks on flow control say nothing of the protocol above it.
  const remarks = packets
    .flatMap(([, , , , expert]) => expert.split(','))
    .filter((text) => text && !/TCP|retransmission|ACK/.test(text));
  expect(remarks).toEqual([]);
  expect(packets.filter(([, , protocols]) => /malformed|:data/.test(protocols))).toEqual([]);
  return packets.map(([, , , info]) => info).join('\n');
}

async function everyCall(name: string) {
  const resource = await opened(name);
  await resource.write('*CLS');
  await resource.query('*IDN?');
  await resource.queryBytes('TRAC?');
  await resource.readStatusByte();
  await resource.clear();
  await expect(resource.query('NOPE?', { timeoutMs: 100 })).rejects.toThrow(TimeoutError);
  await resource.query('*IDN?');
  await resource.close();
}

test('tshark reads our VXI-11 and portmapper traffic with nothing malformed', async () => {
  const server = await served(testDevice(REPLIES), { transport: 'vxi11' });
  const portmapper = await servePortmapper(host, 0, server.port);
  onTestFinished(() => portmapper.close());
  const summary = await dissect('rpc', [server.port, portmapper.port], async () => {
    await findCorePort({ host, port: portmapper.port }, new Deadline(60_000));
    await everyCall(server.resource);
  });
  for (const procedure of [
    'GETPORT',
    'CREATE_LINK',
    'DEVICE_WRITE',
    'DEVICE_READ',
    'DEVICE_READSTB',
    'DEVICE_CLEAR',
    'DESTROY_LINK',
  ]) {
    expect(summary).toContain(`${procedure} Call`);
    expect(summary).toContain(`${procedure} Reply`);
  }
  expect(summary).toContain(`Port:${server.port}`);
});

test('tshark reads our HiSLIP traffic with nothing malformed', async () => {
  const server = await served(testDevice(REPLIES), { transport: 'hislip' });
  const summary = await dissect('hislip', [server.port], () => everyCall(server.resource));
  expect(summary.match(/\w+/g)).toEqual(
    expect.arrayContaining([
      ...['Initialize', 'InitializeResponse', 'AsyncInitialize', 'AsyncInitializeResponse'],
      ...['AsyncMaximumMessageSize', 'AsyncMaximumMessageSizeResponse', 'Data', 'DataEnd'],
      ...['AsyncStatusQuery', 'AsyncStatusResponse', 'AsyncDeviceClear', 'AsyncDeviceClearAcknowledge'],
      ...['DeviceClearComplete', 'DeviceClearAcknowledge'],
    ]),
  );
});
