import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { LinkLostError, openResource, ProtocolError, TimeoutError, type Traffic } from './index.js';
import {
  block,
  connected,
  IDENTITY,
  listening,
  opened,
  pattern,
  served,
  testDevice,
} from './testing/instrument.js';

const PATIENT = { timeout: 60_000 };

describe.each(['socket', 'vxi11', 'hislip'] as const)('on %s', (transport) => {
  test('calls made at once run in order, each with its own reply', async () => {
    const device = testDevice();
    const resource = await connected(device, transport);
    // Enough for HiSLIP's message ids to wrap.
    const numbers = Array.from({ length: 100 }, (_, index) => String(index));
    const calls = numbers.map((n) => Promise.all([resource.write(`SET ${n}`), resource.query(`ECHO? ${n}`)]));
    expect((await Promise.all(calls)).map(([, reply]) => reply)).toEqual(numbers);
    expect(device.received).toEqual(numbers.flatMap((n) => [`SET ${n}`, `ECHO? ${n}`]));
  });

  test('a block of several megabytes comes whole', async () => {
    const resource = await connected(testDevice(), transport);
    expect((await resource.queryBytes('DATA? 3840000')).equals(pattern(3_840_000))).toBe(true);
  });

  test('a dropped link is reported once, and the next call connects again', async () => {
    const device = testDevice();
    const server = await served(device, { transport });
    const resource = await opened(server.resource);
    await resource.query('*IDN?');
    server.dropConnections();
    await expect(resource.query('ECHO? lost')).rejects.toThrow(LinkLostError);
    expect(await resource.query('*IDN?')).toBe(IDENTITY);
    expect(device.received).not.toContain('ECHO? lost');
  });

  test('a timeout names resource, command and time', async () => {
    const resource = await connected(testDevice(), transport);
    const error = await resource.query('NOPE?', { timeoutMs: 30 }).catch((error) => error);
    expect(error).toBeInstanceOf(TimeoutError);
    expect(error.message).toContain(`${resource.name}, "NOPE?": no answer within 30 ms`);
    expect(error.exitStatus).toBe(3);
  });

  test('reads the status byte, and clears', async () => {
    const device = testDevice();
    const resource = await connected(device, transport);
    expect(await resource.readStatusByte()).toBe(32);
    await resource.write('ECHO? unread');
    await resource.clear();
    expect(await resource.query('*IDN?')).toBe(IDENTITY);
    expect(device.clears).toBe(transport === 'socket' ? 0 : 1);
  });

  test('close ends a waiting call and refuses later ones', async () => {
    const device = testDevice();
    const resource = await connected(device, transport);
    const waiting = expect(resource.query('*OPC?', { timeoutMs: 3_600_000 })).rejects.toThrow(
      /has been closed/,
    );
    await expect.poll(() => device.received, PATIENT).toContain('*OPC?');
    await resource.close();
    await waiting;
    await expect(resource.write('*RST')).rejects.toThrow(/has been closed/);
  });

  test('the last command before close arrives', async () => {
    const device = testDevice();
    const resource = await connected(device, transport);
    await resource.write('OUTP OFF');
    await resource.close();
    await expect.poll(() => device.received, PATIENT).toEqual(['OUTP OFF']);
  });

  test('a refused connection names resource, cause and mend', async () => {
    const server = await served(testDevice(), { transport });
    await server.close();
    const error = await openResource(server.resource).catch((error) => error);
    expect(error).toBeInstanceOf(LinkLostError);
    expect(error.message).toMatch(
      `${server.resource}: 127.0.0.1 refused the connection on port ${server.port}. Check`,
    );
  });
});

test('text where a block is due, and the reverse, are protocol errors', async () => {
  const resource = await connected(testDevice(), 'socket');
  await expect(resource.queryBytes('*IDN?')).rejects.toThrow(/is text where a binary block was expected/);
  await expect(resource.query('DATA? 20')).rejects.toThrow(ProtocolError);
  await expect(
    resource.queryBinaryValues('DATA? 6', { datatype: 'f32', littleEndian: true }),
  ).rejects.toThrow(/whole 32-bit values/);
});

test('reads doubles in either byte order', async () => {
  const [big, little] = [Buffer.alloc(8), Buffer.alloc(8)];
  big.writeDoubleBE(406_031_000.25);
  little.writeDoubleLE(406_031_000.25);
  const resource = await connected(testDevice({ 'BE?': block(big), 'LE?': block(little) }), 'socket');
  for (const littleEndian of [true, false]) {
    const values = await resource.queryBinaryValues(littleEndian ? 'LE?' : 'BE?', {
      datatype: 'f64',
      littleEndian,
    });
    expect([...values]).toEqual([406_031_000.25]);
  }
});

test('the transcript has a block as its length and SHA-256', async () => {
  const traffic: Traffic[] = [];
  const resource = await connected(testDevice({ 'ABC?': '#13abc\n' }), 'socket', {
    onTraffic: (line) => traffic.push(line),
  });
  await resource.write('*CLS');
  await resource.queryBytes('ABC?');
  await resource.close();
  expect(traffic.map(({ direction, text }) => `${direction} ${text}`)).toEqual([
    'note opened',
    'sent *CLS',
    'sent ABC?',
    // The digest of "abc" in FIPS 180.
    'received <block of 3 bytes, sha256 ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad>',
    'note closed',
  ]);
});

test("a block's terminator may come with the next reply", async () => {
  const resource = await connected(testDevice({ 'A?': '#11x', 'B?': '\nsecond\n' }), 'socket');
  await resource.queryBytes('A?');
  expect(await resource.query('B?')).toBe('second');
});

test('the rest of a reply that stalled after a block is not the next answer', async () => {
  const resource = await connected(testDevice({ 'A?': '#11x', 'B?': ',#11y\nsecond\n' }), 'socket');
  await resource.queryBytes('A?');
  await expect(resource.query('B?')).rejects.toThrow(/not asked for/);
});

test('a late reply that a serial server hands to the new connection is dropped', async () => {
  let owed = '';
  const { port } = await listening(async (channel) => {
    for (;;) {
      const command = (await channel.reader.readLine(0x0a, 100)).toString();
      const replies: Record<string, string> = { 'ROM?\r\n': 'P3ARCCN 30.00STD\r\n', 'TEMP?\r\n': '23.0\r\n' };
      await channel.send(Buffer.from(owed + (replies[command] ?? '')));
      owed = command === 'MON?\r\n' ? '-40.0\r\n' : '';
    }
  });
  const syncQuery = { command: 'ROM?', reply: /^P3/ };
  const resource = await opened(`TCPIP::127.0.0.1::${port}::SOCKET`, { writeTermination: '\r\n', syncQuery });
  await expect(resource.query('MON?', { timeoutMs: 30 })).rejects.toThrow(TimeoutError);
  expect(await resource.query('TEMP?')).toBe('23.0');
});

test('bad input is refused before anything is sent', async () => {
  const device = testDevice();
  const resource = await connected(device, 'socket');
  await expect(resource.query('A?\nB?')).rejects.toThrow(InputError);
  for (const timeoutMs of [0, -1, NaN, Infinity]) {
    await expect(resource.write('*RST', { timeoutMs })).rejects.toThrow(InputError);
  }
  await resource.query('*IDN?');
  expect(device.received).toEqual(['*IDN?']);
});
