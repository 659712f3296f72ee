import { LinkLostError, ProtocolError } from '../errors.js';

/** The most that one reply may hold: 33 million I/Q samples. A stated length above it is refused unread. */
export const MAX_REPLY_BYTES = 256 * 2 ** 20;

export function checkSize(what: string, bytes: number, limit: number): void {
  if (bytes > limit) throw new ProtocolError(`${what} of ${bytes} bytes is above the limit of ${limit}.`);
}

/** Bytes that arrive in chunks, for one consumer at a time. A read copies each byte at most once. */
export class ByteReader {
  /** All that has ever come, read or not. */
  received = 0;
  private chunks: Buffer[] = [];
  private buffered = 0;
  private endedBy: Error | null = null;
  private waiting: { resolve(): void; reject(error: Error): void } | null = null;

  /** A reader of bytes that are all at hand. */
  static of(chunks: Buffer[]): ByteReader {
    const reader = new ByteReader();
    for (const chunk of chunks) reader.push(chunk);
    reader.end(new ProtocolError('the reply ends before the length that it states.'));
    return reader;
  }

  get length(): number {
    return this.buffered;
  }

  /** Why no more bytes will come, once that is so. */
  get ended(): Error | null {
    return this.endedBy;
  }

  push(chunk: Buffer): void {
    if (chunk.length === 0 || this.endedBy) return;
    this.chunks.push(chunk);
    this.buffered += chunk.length;
    this.received += chunk.length;
    if (this.buffered > 2 * MAX_REPLY_BYTES) {
      this.discard();
      this.end(new ProtocolError('the instrument sends without end.'));
    }
    this.waiting?.resolve();
  }

  /** Buffered bytes stay readable; a read beyond them throws the reason. */
  end(reason: Error): void {
    this.endedBy ??= reason;
    this.waiting?.resolve();
  }

  /** Fails the read that is waiting, so that it takes none of the bytes to come. */
  interrupt(): void {
    this.waiting?.reject(new LinkLostError('the read was given up.'));
  }

  discard(): Buffer {
    return this.take(this.buffered);
  }

  /** The next byte, left in place; null at the end. */
  async peek(): Promise<number | null> {
    while (this.buffered === 0 && !this.endedBy) await this.more();
    return this.buffered === 0 ? null : this.chunks[0][0];
  }

  async read(count: number): Promise<Buffer> {
    while (this.buffered < count) await this.more();
    return this.take(count);
  }

  /** What is at hand, at least one byte, up to and with the first of the given bytes. */
  async readSome(stops: number[]): Promise<Buffer> {
    while (this.buffered === 0) await this.more();
    const chunk = this.chunks[0];
    const stop = chunk.findIndex((byte) => stops.includes(byte));
    return this.take(stop < 0 ? chunk.length : stop + 1);
  }

  /** Up to and with the delimiter. */
  async readLine(delimiter: number, limit: number): Promise<Buffer> {
    const pieces: Buffer[] = [];
    let size = 0;
    while (pieces.at(-1)?.at(-1) !== delimiter) {
      const piece = await this.readSome([delimiter]);
      checkSize('a line', (size += piece.length), limit);
      pieces.push(piece);
    }
    return Buffer.concat(pieces);
  }

  private more(): Promise<void> {
    if (this.endedBy) return Promise.reject(this.endedBy);
    return new Promise((resolve, reject) => (this.waiting = { resolve, reject }));
  }

  private take(count: number): Buffer {
    let whole = 0;
    let missing = count;
    while (missing > 0 && this.chunks[whole].length <= missing) missing -= this.chunks[whole++].length;
    const pieces = this.chunks.splice(0, whole);
    if (missing > 0) {
      pieces.push(this.chunks[0].subarray(0, missing));
      this.chunks[0] = this.chunks[0].subarray(missing);
    }
    this.buffered -= count;
    return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces, count);
  }
}
