import { InputError } from '../errors.js';
import { type ByteSource, slice } from './byte-source.js';

export interface TarMember {
  path: string;
  bytes: ByteSource;
  /** The archive ends inside this member. */
  cutOff: boolean;
}

const BLOCK = 512;
const MAX_MEMBERS = 10_000;
const MAX_EXTENDED_HEADER_BYTES = 65_536;

export function isTar(head: Buffer): boolean {
  if (head.length < BLOCK) return false;
  // The checksum counts its own eight bytes as spaces.
  const sum = head
    .subarray(0, BLOCK)
    .reduce((total, byte, i) => total + (i >= 148 && i < 156 ? 32 : byte), 0);
  return /^[ 0-7]+$/.test(textOf(head, 148, 8)) && sum === parseInt(textOf(head, 148, 8), 8);
}

/** Lists an archive's files where they lie, so that nothing has to be unpacked. Reads ustar, pax and GNU headers. */
export function listTar(source: ByteSource): TarMember[] {
  const members: TarMember[] = [];
  let extended: { path?: string; size?: number } = {};
  for (let position = 0, count = 0; ; count++) {
    const header = Buffer.from(source.read(position, BLOCK));
    if (header.length < BLOCK || header.every((byte) => byte === 0)) return members;
    const size = extended.size ?? sizeOf(header);
    if (!isTar(header) || !Number.isSafeInteger(size) || size < 0) {
      throw new InputError(
        `${source.name} is a damaged archive (at byte ${position}). Copy or save it again.`,
      );
    }
    if (count >= MAX_MEMBERS) {
      throw new InputError(
        `${source.name} holds more than ${MAX_MEMBERS} entries. Unpack it, and name the recordings.`,
      );
    }
    const type = textOf(header, 156, 1);
    const body = slice(source, position + BLOCK, size);
    position += BLOCK * (1 + Math.ceil(size / BLOCK));
    if (type === 'x' || type === 'L') {
      extended = readExtended(type, body.read(0, MAX_EXTENDED_HEADER_BYTES));
      continue;
    }
    const folder = textOf(header, 257, 6) === 'ustar' ? textOf(header, 345, 155) : '';
    const path = extended.path ?? `${folder && `${folder}/`}${textOf(header, 0, 100)}`;
    // macOS adds a ._ file of attributes beside each file.
    if ((type === '0' || type === '') && !/(^|\/)\._/.test(path)) {
      members.push({
        path,
        bytes: { ...body, name: `${source.name} (${path})` },
        cutOff: (body.size ?? size) < size,
      });
    }
    extended = {};
  }
}

function textOf(bytes: Buffer, start: number, length: number): string {
  return bytes.toString('utf8', start, start + length).split('\0')[0];
}

/** Octal, or binary for 8 GiB and more. */
function sizeOf(header: Buffer): number {
  return header[124] === 0x80 ? Number(header.readBigUInt64BE(128)) : parseInt(textOf(header, 124, 12), 8);
}

function readExtended(type: 'x' | 'L', body: Buffer): { path?: string; size?: number } {
  const text = textOf(body, 0, body.length);
  if (type === 'L') return { path: text };
  const size = /^\d+ size=(\d+)$/m.exec(text)?.[1];
  return { path: /^\d+ path=(.*)$/m.exec(text)?.[1], size: size === undefined ? undefined : Number(size) };
}
