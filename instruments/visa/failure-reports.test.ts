/** Faults that users of other instrument libraries have met and reported in public. */
import { describe, expect, test } from 'vitest';
import { drainErrors, NoReadingError, parseNumber, ProtocolError, TimeoutError } from './index.js';
import * as hislip from './protocols/hislip.js';
import { block, connected, IDENTITY, listening, opened, pattern, testDevice } from './testing/instrument.js';
import { quirkyVxi11 } from './testing/vxi11-instrument.js';

const TRANSPORTS = ['socket', 'vxi11', 'hislip'] as const;
const F32 = { datatype: 'f32', littleEndian: false } as const;
/** 8.625 is 0x410A0000: its second byte is a line feed. */
const FLOATS = Buffer.from('410a00003f800000', 'hex');
const echo = (command: string) => [Buffer.from(`${command}\n`)];

describe.each(TRANSPORTS)('on %s', (transport) => {
  const reads = async (reply: Buffer, values: number[]) => {
    const resource = await connected(testDevice({ 'TRAC?': reply }), transport);
    expect([...(await resource.queryBinaryValues('TRAC?', F32))]).toEqual(values);
    expect(await resource.query('*IDN?')).toBe(IDENTITY);
  };

  test('a line feed inside a block does not end it (pyvisa 118)', () => reads(block(FLOATS), [8.625, 1]));

  test('a block needs no terminator (pyvisa 348)', () => reads(block(FLOATS, ''), [8.625, 1]));

  test('the terminator may be counted into the block (OpenTAP 384)', () =>
    reads(block(Buffer.concat([FLOATS, Buffer.from('\n')]), ''), [8.625, 1]));

  test('#0 is read whole or refused, never cut (OpenTAP 1399)', async () => {
    const reply = Buffer.concat([Buffer.from('#0'), FLOATS, Buffer.from('\n')]);
    if (transport !== 'socket') return reads(reply, [8.625, 1]);
    const resource = await connected(testDevice({ 'TRAC?': reply }), transport);
    await expect(resource.queryBinaryValues('TRAC?', F32)).rejects.toThrow(ProtocolError);
    expect(await resource.query('*IDN?')).toBe(IDENTITY);
  });

  test('#10 is an empty block (pyvisa 580)', () => reads(Buffer.from('#10\n'), []));

  test.each(['#(8)', '#A0000000008'])('%s states a length (pyvisa 911)', (header) =>
    reads(Buffer.concat([Buffer.from(header), FLOATS, Buffer.from('\n')]), [8.625, 1]),
  );

  test('one reply may hold several blocks (pyvisa 605)', () =>
    reads(Buffer.concat([block(FLOATS, ','), block(FLOATS)]), [8.625, 1, 8.625, 1]));

  test('the late 1 of *OPC? is not the answer to *IDN? (pyvisa-py 376)', async () => {
    const device = testDevice();
    const resource = await connected(device, transport);
    await expect(resource.query('*OPC?', { timeoutMs: 50 })).rejects.toThrow(TimeoutError);
    await expect.poll(() => device.received, { timeout: 60_000 }).toContain('*OPC?');
    const identity = resource.query('*IDN?');
    device.finish();
    expect(await identity).toBe(IDENTITY);
  });
});

test('a HiSLIP block in many messages and packets comes whole (pyvisa 431)', async () => {
  const { port } = await listening(async (channel) => {
    for (;;) {
      const { type, parameter } = await hislip.readMessage(channel.reader, 1000);
      const answer =
        type === hislip.TYPE.dataEnd
          ? hislip.encodeData(block(pattern(100_000)), parameter, 20_480)
          : hislip.encodeMessage({
              type: type + 1,
              payload: type === 15 ? hislip.encodeSize(20_480) : undefined,
            });
      const bytes = Buffer.concat(answer);
      for (let at = 0; at < bytes.length; at += 1460) {
        await channel.send(bytes.subarray(at, at + 1460));
        await new Promise(setImmediate);
      }
    }
  });
  const resource = await opened(`TCPIP::127.0.0.1::hislip0,${port}`);
  for (let i = 0; i < 2; i++)
    expect((await resource.queryBytes('TRAC?')).equals(pattern(100_000))).toBe(true);
});

describe('VXI-11', () => {
  test('replies with an older transaction id are dropped (pyvisa-py 172)', async () => {
    const instrument = await quirkyVxi11((command) => (command === 'SLOW?' ? [] : echo(command)), {
      lagging: true,
    });
    const resource = await opened(instrument.resource);
    await expect(resource.query('SLOW?')).rejects.toThrow(TimeoutError);
    expect([await resource.query('A?'), await resource.query('B?')]).toEqual(['A?', 'B?']);
  });

  test('a maxRecvSize of 4294967295 is not used for reads (python-vxi11 2)', async () => {
    const instrument = await quirkyVxi11(echo, { maxRecvSize: 4294967295 });
    expect(await (await opened(instrument.resource)).query('A?')).toBe('A?');
  });

  test('a long write has END on its last piece only (pyvisa-py 340)', async () => {
    const instrument = await quirkyVxi11(echo, { maxRecvSize: 1024 });
    const command = 'x'.repeat(3071);
    expect(await (await opened(instrument.resource)).query(command)).toBe(command);
    expect(instrument.state.writes).toEqual([false, false, true].map((end) => ({ bytes: 1024, end })));
  });

  test.each([false, true])(
    'a reply of whole chunks keeps its END (pyvisa-py 608; apart: %s)',
    async (endApart) => {
      const data = pattern(2 * 2 ** 20 - '#72097142\n'.length);
      const instrument = await quirkyVxi11(() => [block(data)], { endApart });
      expect(block(data).length % 2 ** 20).toBe(0);
      expect((await (await opened(instrument.resource)).queryBytes('TRAC?')).equals(data)).toBe(true);
    },
  );

  test('every link is destroyed, after a timeout too (python-vxi11 33)', async () => {
    const instrument = await quirkyVxi11(() => []);
    for (let i = 0; i < 20; i++) {
      const resource = await opened(instrument.resource);
      await expect(resource.query('SLOW?')).rejects.toThrow(TimeoutError);
      await resource.write('*CLS');
      await resource.close();
    }
    expect(instrument.state.links).toBe(0);
  });
});

test('9.9E37 is overload even with an empty error queue (Qcodes 1929)', async () => {
  const resource = await connected(
    testDevice({ 'READ?': '+9.90000000E+37\n', 'SYST:ERR?': '+0,"No error"\n' }),
    'socket',
  );
  const reply = await resource.query('READ?');
  expect(await drainErrors(resource)).toEqual([]);
  expect(() => parseNumber(reply)).toThrow(NoReadingError);
  expect(() => parseNumber(reply)).toThrow(/overload/);
});

test('9.91E37 in place of an integer is "no result" (InstrumentKit 264)', () => {
  expect(() => parseNumber('9.91E37')).toThrow(NoReadingError);
  expect(() => parseNumber('9.91E37')).toThrow(/no result/);
});
