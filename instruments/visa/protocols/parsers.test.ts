/** Seeded fuzzing: inputs of up to 4 KiB, cut into packets at random. Stated lengths go up to 2^64. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ProtocolError } from '../errors.js';
import { block } from '../testing/instrument.js';
import { ByteReader, MAX_REPLY_BYTES } from './byte-reader.js';
import { encodeData, encodeMessage, readMessage, TYPE } from './hislip.js';
import { parseReply, readReply } from './reply.js';
import { decodeCall, decodeReply, encodeCall, encodeReply, MAX_RECORD_BYTES, readRecord } from './rpc.js';
import { CORE, DEVICE_READ, DEVICE_WRITE } from './vxi11.js';
import { encodeXdr } from './xdr.js';

const RUNS = { seed: 406, numRuns: 500 };
const MAX_INPUT_BYTES = 4096;

const bytes = fc.uint8Array({ maxLength: 200, size: 'max' }).map((array) => Buffer.from(array));
const word = fc.nat(2 ** 32 - 1);
const cuts = fc.array(fc.nat());
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

function packets(data: Buffer, at: number[]) {
  const edges = [0, ...at.map((cut) => cut % (data.length + 1)).sort((a, b) => a - b), data.length];
  return edges.slice(1).map((end, index) => data.subarray(edges[index], end));
}

/** Packets arrive one by one while the parser waits. */
function arriving(data: Buffer, at: number[]) {
  const reader = new ByteReader();
  void (async () => {
    for (const packet of packets(data, at))
      reader.push(await new Promise((resolve) => setImmediate(resolve, packet)));
    reader.end(new ProtocolError('end of input'));
  })();
  return reader;
}

/** Valid input with bytes changed and its end cut off, or noise. */
function damaged(valid: fc.Arbitrary<Buffer>) {
  const changes = fc.array(
    fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('#(09A,;"\n\xff', 'latin1')))),
  );
  const changed = fc.tuple(valid, changes, fc.nat(20)).map(([input, edits, cut]) => {
    const copy = Buffer.from(input);
    for (const [index, value] of edits) copy[index % (index % 2 ? 16 : copy.length)] = value;
    return copy.subarray(0, Math.max(0, copy.length - cut));
  });
  return fc.oneof(
    changed,
    changed,
    fc.uint8Array({ maxLength: MAX_INPUT_BYTES }).map((noise) => Buffer.from(noise)),
  );
}

function endsCleanly(valid: fc.Arbitrary<Buffer>, parse: (data: Buffer, at: number[]) => Promise<unknown>) {
  const property = fc.asyncProperty(damaged(valid), cuts, (data, at) =>
    parse(data, at).then(
      () => true,
      (error) => error instanceof ProtocolError,
    ),
  );
  return fc.assert(property, RUNS);
}

describe('replies', () => {
  const blocks = fc.array(bytes, { minLength: 1, maxLength: 4 });
  const joined = (list: Buffer[]) =>
    Buffer.concat(list.map((data, i) => block(data, i + 1 < list.length ? ',' : '\r\n')));

  test('blocks survive any cutting, and leave the next reply alone', () => {
    const property = fc.asyncProperty(blocks, cuts, async (list, at) => {
      expect(await parseReply(packets(joined(list), at))).toEqual(list);
      const reader = arriving(Buffer.concat([joined(list), Buffer.from('next\n')]), at);
      expect((await readReply(reader, '\n')).reply).toEqual(list);
      expect((await readReply(reader, '\n')).reply).toEqual(['next']);
    });
    return fc.assert(property, { ...RUNS, numRuns: 150 });
  });

  test('damage gives a reply or a ProtocolError', async () => {
    await endsCleanly(blocks.map(joined), (data, at) => parseReply(packets(data, at)));
    await endsCleanly(blocks.map(joined), (data, at) => readReply(arriving(data, at), '\n'));
  });

  test.each([
    ['1;2\n', ['1;2']],
    ['#HFF\n', ['#HFF']],
    ['-100,"near ;#15"\n', ['-100,"near ;#15"']],
    ['1;#12ab;2\n', ['1', Buffer.from('ab'), '2']],
    ['\n', []],
  ])('%j', async (text, reply) => {
    expect(await parseReply([Buffer.from(text)])).toEqual(reply);
    expect((await readReply(arriving(Buffer.from(text), []), '\n')).reply).toEqual(reply);
  });

  test.each([
    [`#9${MAX_REPLY_BYTES + 1}`, /above the limit/],
    ['#(99999999999999999)', /above the limit/],
    ['#2-1', /states its length/],
    ['#12abc\n', /longer than/],
    ['#15ab\n', /ends before/],
  ])('%j is refused', (text, message) => expect(parseReply([Buffer.from(text)])).rejects.toThrow(message));
});

describe('RPC', () => {
  const readReplyRecord = (xid: number, data: Buffer) =>
    encodeReply(xid, 0, encodeXdr(DEVICE_READ.result, { error: 0, reason: 4, data }));
  const writeCall = (data: Buffer) =>
    encodeCall(
      7,
      CORE,
      11,
      encodeXdr(DEVICE_WRITE.args, { link: 1, ioTimeoutMs: 2, lockTimeoutMs: 3, flags: 8, data }),
    );

  test('a call is laid out as in RFC 5531', () => {
    const header = '80000040 00000007 00000000 00000002 000607af 00000001 0000000b' + '00000000'.repeat(4);
    expect(writeCall(Buffer.from('A'))).toEqual(
      hex(`${header} 00000001 00000002 00000003 00000008 00000001 41000000`),
    );
  });

  test('a reply survives any fragments and packets', () => {
    const property = fc.asyncProperty(word, bytes, cuts, cuts, async (xid, data, fragmentAt, at) => {
      const fragments = packets(readReplyRecord(xid, data).subarray(4), fragmentAt).flatMap((fragment, i) => [
        ...encodeXdr({ mark: 'word' }, { mark: fragment.length + (i === fragmentAt.length ? 2 ** 31 : 0) }),
        fragment,
      ]);
      const record = await readRecord(arriving(Buffer.concat(fragments), at));
      expect(decodeReply(record, xid)?.read(DEVICE_READ.result)).toEqual({ error: 0, reason: 4, data });
      expect(decodeReply(record, xid + 1)).toBeNull();
    });
    return fc.assert(property, { ...RUNS, numRuns: 150 });
  });

  test('damage gives a message or a ProtocolError', async () => {
    const replies = bytes.map((data) => readReplyRecord(7, data));
    await endsCleanly(replies, (data, at) => readRecord(arriving(data, at)));
    await endsCleanly(replies, async (data) => decodeReply(data.subarray(4), 7)?.read(DEVICE_READ.result));
    await endsCleanly(bytes.map(writeCall), async (data) =>
      decodeCall(data.subarray(4)).args.read(DEVICE_WRITE.args),
    );
  });

  test('a record above the limit is refused unread', async () => {
    const mark = encodeXdr({ mark: 'word' }, { mark: MAX_RECORD_BYTES });
    await expect(readRecord(ByteReader.of(mark))).rejects.toThrow(/above the limit/);
  });
});

describe('HiSLIP', () => {
  test('the header is laid out as in IVI-6.1', () => {
    const message = { type: TYPE.dataEnd, control: 1, parameter: 0xffffff00, payload: Buffer.from('A') };
    expect(Buffer.concat(encodeMessage(message))).toEqual(hex('4853 07 01 ffffff00 0000000000000001 41'));
  });

  test('data survives any message size and packets', () => {
    const property = fc.asyncProperty(
      bytes,
      word,
      fc.integer({ min: 17, max: 300 }),
      cuts,
      async (data, id, size, at) => {
        const reader = arriving(Buffer.concat(encodeData(data, id, size)), at);
        const messages = [await readMessage(reader, size - 16)];
        while (messages.at(-1)!.type === TYPE.data) messages.push(await readMessage(reader, size - 16));
        expect(Buffer.concat(messages.map(({ payload }) => payload))).toEqual(data);
        expect(messages.at(-1)).toMatchObject({ type: TYPE.dataEnd, parameter: id });
      },
    );
    return fc.assert(property, { ...RUNS, numRuns: 150 });
  });

  test('damage gives a message or a ProtocolError', () =>
    endsCleanly(
      bytes.map((data) => Buffer.concat(encodeData(data, 2, 1000))),
      (data, at) => readMessage(arriving(data, at), MAX_REPLY_BYTES),
    ));

  test('a length above the limit is refused unread', async () => {
    const reader = ByteReader.of([hex('4853 07 00 00000000 ffffffffffffffff')]);
    await expect(readMessage(reader, MAX_REPLY_BYTES)).rejects.toThrow(/above the limit/);
  });
});
