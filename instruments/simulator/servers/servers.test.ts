import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { Deadline } from '../../visa/deadline.js';
import { RpcClient } from '../../visa/links/rpc-client.js';
import { connectTcp } from '../../visa/links/tcp.js';
import * as vxi11 from '../../visa/protocols/vxi11.js';
import { IDENTITY, opened, served, testDevice } from '../../visa/testing/instrument.js';
import { MAX_COMMAND_BYTES } from './device.js';
import { serve } from './index.js';

const host = '127.0.0.1';

test('a client that sends its commands and shuts its side gets the replies', async () => {
  const { port } = await served(testDevice(), { transport: 'socket' });
  const replies = await buffer(connect(port, host).end('*IDN?\r\n\nECHO? two\n'));
  expect(replies.toString()).toBe(`${IDENTITY}\ntwo\n`);
});

test.each(['socket', 'vxi11', 'hislip'] as const)(
  'the %s server drops a babbling client only',
  async (transport) => {
    const { port, resource } = await served(testDevice(), { transport });
    const good = await opened(resource);
    const bad = await connectTcp({ host, port }, new Deadline(60_000));
    await bad.send(Buffer.alloc(MAX_COMMAND_BYTES + 1, 'x')).catch(() => undefined);
    await expect(bad.reader.read(1000)).rejects.toThrow(/connection/);
    await bad.close();
    expect(await good.query('*IDN?')).toBe(IDENTITY);
  },
);

test('a VXI-11 read stops at its count, its character or the end', async () => {
  const { port } = await served(testDevice(), { transport: 'vxi11' });
  const rpc = new RpcClient(await connectTcp({ host, port }, new Deadline(60_000)), vxi11.CORE);
  const { link } = await rpc.call(vxi11.CREATE_LINK, {
    clientId: 1,
    lock: 0,
    lockTimeoutMs: 0,
    device: Buffer.from('inst0'),
  });
  const common = { link, ioTimeoutMs: 2 ** 32 - 1, lockTimeoutMs: 0 };
  await rpc.call(vxi11.DEVICE_WRITE, { ...common, flags: 8, data: Buffer.from('ECHO? abcd,ef') });
  const read = async (options: object) => {
    const { error, reason, data } = await rpc.call(vxi11.DEVICE_READ, {
      ...common,
      size: 99,
      flags: 0,
      termChar: 44,
      ...options,
    });
    return [error, reason, data.toString()];
  };
  expect(await read({ size: 2 })).toEqual([0, 1, 'ab']);
  expect(await read({ flags: 128 })).toEqual([0, 2, 'cd,']);
  expect(await read({ size: 3 })).toEqual([0, 1 | 4, 'ef\n']);
  expect(await read({ ioTimeoutMs: 1 })).toEqual([15, 0, '']);
  expect(await read({ link: link + 1 })).toEqual([4, 0, '']);
});

test('a port in use is explained, for the portmapper too', async () => {
  const { port } = await served(testDevice(), { transport: 'socket' });
  await expect(serve(testDevice(), { transport: 'hislip', port })).rejects.toThrow(
    /Another program uses the port/,
  );
  await expect(serve(testDevice(), { transport: 'vxi11', portmapperPort: port })).rejects.toThrow(
    `port ${port}`,
  );
});
