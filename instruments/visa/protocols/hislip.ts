/** HiSLIP 1.0 (IVI-6.1) messages. */
import { ProtocolError } from '../errors.js';
import { type ByteReader, checkSize } from './byte-reader.js';

export const TYPE = {
  initialize: 0,
  initializeResponse: 1,
  fatalError: 2,
  error: 3,
  data: 6,
  dataEnd: 7,
  deviceClearComplete: 8,
  deviceClearAcknowledge: 9,
  asyncMaximumMessageSize: 15,
  asyncMaximumMessageSizeResponse: 16,
  asyncInitialize: 17,
  asyncInitializeResponse: 18,
  asyncDeviceClear: 19,
  asyncStatusQuery: 21,
  asyncStatusResponse: 22,
  asyncDeviceClearAcknowledge: 23,
  asyncLockInfo: 24,
  asyncLockInfoResponse: 25,
};

export const VERSION = 0x0100;
/** Two letters that name a maker; "xx" is nobody's. */
export const VENDOR_ID = 0x7878;
export const FIRST_MESSAGE_ID = 0xffffff00;
/** On data that the server cannot tie to a message. */
export const ANY_MESSAGE_ID = 0xffffffff;
export const DEFAULT_MESSAGE_BYTES = 2 ** 20;

const HEADER_BYTES = 16;
const PROLOGUE = 'HS';

export interface Message {
  type: number;
  control: number;
  parameter: number;
  payload: Buffer;
}

export type Outgoing = Pick<Message, 'type'> & Partial<Message>;

export function encodeMessage({ type, control = 0, parameter = 0, payload }: Outgoing): Buffer[] {
  const header = Buffer.alloc(HEADER_BYTES);
  header.write(PROLOGUE);
  header.writeUInt8(type, 2);
  header.writeUInt8(control, 3);
  header.writeUInt32BE(parameter, 4);
  header.writeBigUInt64BE(BigInt(payload?.length ?? 0), 8);
  return payload ? [header, payload] : [header];
}

export async function readMessage(reader: ByteReader, limit: number): Promise<Message> {
  const header = await reader.read(HEADER_BYTES);
  if (header.toString('latin1', 0, 2) !== PROLOGUE) {
    throw new ProtocolError('the reply is not HiSLIP. Check the port: 4880 is the usual one.');
  }
  const length = Number(header.readBigUInt64BE(8));
  checkSize('a HiSLIP message', length, limit);
  return {
    type: header[2],
    control: header[3],
    parameter: header.readUInt32BE(4),
    payload: await reader.read(length),
  };
}

/** Data messages and a DataEnd, none above the other side's maximum. The control code goes on the first. */
export function encodeData(data: Buffer, messageId: number, maxMessageBytes: number, control = 0): Buffer[] {
  const step = maxMessageBytes - HEADER_BYTES;
  return Array.from({ length: Math.max(1, Math.ceil(data.length / step)) }, (_, index) =>
    encodeMessage({
      type: (index + 1) * step < data.length ? TYPE.data : TYPE.dataEnd,
      control: index === 0 ? control : 0,
      parameter: messageId,
      payload: data.subarray(index * step, (index + 1) * step),
    }),
  ).flat();
}

export function encodeSize(bytes: number): Buffer {
  const payload = Buffer.alloc(8);
  payload.writeBigUInt64BE(BigInt(bytes));
  return payload;
}

export function decodeSize(payload: Buffer): number {
  const bytes = payload.length === 8 ? Number(payload.readBigUInt64BE()) : 0;
  if (bytes <= HEADER_BYTES)
    throw new ProtocolError('the maximum HiSLIP message size leaves no room for data.');
  return bytes;
}
