/** ONC RPC version 2 over TCP (RFC 5531). */
import { ProtocolError } from '../errors.js';
import { type ByteReader, checkSize } from './byte-reader.js';
import { encodeXdr, type Layout, XdrReader } from './xdr.js';

export interface Program {
  program: number;
  version: number;
}

export interface Procedure<Args extends Layout = Layout, Result extends Layout = Layout> {
  id: number;
  args: Args;
  result: Result;
}

export interface Call extends Program {
  xid: number;
  procedure: number;
  args: XdrReader;
}

/** Sixteen times the most that we ask for in one read. */
export const MAX_RECORD_BYTES = 16 * 2 ** 20;

export const ACCEPT = { success: 0, noProgram: 1, wrongVersion: 2, noProcedure: 3 };

const LAST_FRAGMENT = 0x80000000;
const RPC_VERSION = 2;
const TYPE = { call: 0, reply: 1 };
const NONE = Buffer.alloc(0);

const START = { xid: 'word', type: 'word' } as const;
const TARGET = { rpcVersion: 'word', program: 'word', version: 'word', procedure: 'word' } as const;
const AUTH = { flavour: 'word', body: 'opaque' } as const;
const STATUS = { status: 'word' } as const;
const NO_AUTH = encodeXdr(AUTH, { flavour: 0, body: NONE });

export async function readRecord(reader: ByteReader): Promise<Buffer> {
  const fragments: Buffer[] = [];
  for (let size = 0, last = false; !last;) {
    const mark = (await reader.read(4)).readUInt32BE();
    const length = mark % LAST_FRAGMENT;
    last = mark >= LAST_FRAGMENT;
    // The marks count too, or empty fragments could go on for ever.
    checkSize('an RPC record', (size += 4 + length), MAX_RECORD_BYTES);
    fragments.push(await reader.read(length));
  }
  return fragments.length === 1 ? fragments[0] : Buffer.concat(fragments);
}

function record(pieces: Buffer[]): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), ...pieces]);
  bytes.writeUInt32BE(LAST_FRAGMENT + bytes.length - 4);
  return bytes;
}

export function encodeCall(xid: number, program: Program, procedure: number, args: Buffer[]): Buffer {
  return record([
    ...encodeXdr(START, { xid, type: TYPE.call }),
    ...encodeXdr(TARGET, { rpcVersion: RPC_VERSION, ...program, procedure }),
    ...NO_AUTH,
    ...NO_AUTH,
    ...args,
  ]);
}

export function decodeCall(bytes: Buffer): Call {
  const args = new XdrReader(bytes);
  const { xid, type, rpcVersion, ...target } = args.read({ ...START, ...TARGET });
  if (type !== TYPE.call || rpcVersion !== RPC_VERSION) throw new ProtocolError('this is no RPC call.');
  args.read(AUTH);
  args.read(AUTH);
  return { xid, ...target, args };
}

export function encodeReply(xid: number, status: number, result: Buffer[] = []): Buffer {
  return record([
    ...encodeXdr({ ...START, denied: 'word' }, { xid, type: TYPE.reply, denied: 0 }),
    ...NO_AUTH,
    ...encodeXdr(STATUS, { status }),
    ...result,
  ]);
}

/** The result, or null if the reply belongs to another call. */
export function decodeReply(bytes: Buffer, xid: number): XdrReader | null {
  const result = new XdrReader(bytes);
  const start = result.read(START);
  if (start.type !== TYPE.reply) throw notVxi11('the reply is not RPC');
  if (start.xid !== xid) return null;
  if (result.read(STATUS).status !== 0) throw notVxi11('the RPC call was denied');
  result.read(AUTH);
  const { status } = result.read(STATUS);
  if (status !== ACCEPT.success) throw notVxi11(`the RPC call was refused with status ${status}`);
  return result;
}

function notVxi11(cause: string): ProtocolError {
  return new ProtocolError(`${cause}. Check that this address and port speak VXI-11.`);
}
