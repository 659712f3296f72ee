/** XDR (RFC 4506), as far as VXI-11 needs it: 32-bit words and opaque data. */
import { ProtocolError } from '../errors.js';

/** A structure's fields in wire order. Strings are opaque data too. */
export type Layout = Record<string, 'word' | 'opaque'>;
export type Values<L extends Layout> = { [Name in keyof L]: L[Name] extends 'word' ? number : Buffer };

function word(value: number): Buffer {
  const bytes = Buffer.allocUnsafe(4);
  bytes.writeUInt32BE(value >>> 0);
  return bytes;
}

function padding(length: number): number {
  return -length & 3;
}

/** In pieces, so that large data is not copied. */
export function encodeXdr<L extends Layout>(layout: L, values: Values<L>): Buffer[] {
  return Object.keys(layout).flatMap((name) => {
    const value: number | Buffer = values[name];
    if (typeof value === 'number') return [word(value)];
    return [word(value.length), value, Buffer.alloc(padding(value.length))];
  });
}

export class XdrReader {
  private offset = 0;

  constructor(private readonly bytes: Buffer) {}

  read<L extends Layout>(layout: L): Values<L> {
    const values: Record<string, number | Buffer> = {};
    for (const [name, kind] of Object.entries(layout)) {
      const value = this.take(4).readUInt32BE();
      values[name] = kind === 'word' ? value : this.take(value);
    }
    return values as Values<L>;
  }

  private take(length: number): Buffer {
    const start = this.offset;
    if (start + length > this.bytes.length) throw new ProtocolError('an RPC message is cut short.');
    this.offset += length + padding(length);
    return this.bytes.subarray(start, start + length);
  }
}
