import type { Duplex } from 'node:stream';
import { codeOf } from '../../../src/errors.js';
import { LinkLostError } from '../errors.js';
import { ByteReader } from '../protocols/byte-reader.js';

/** Bytes both ways: a TCP connection or a serial port. */
export interface Channel {
  reader: ByteReader;
  send(...pieces: Buffer[]): Promise<void>;
  close(): Promise<void>;
}

function lost(cause?: Error): LinkLostError {
  const how = cause ? `broke (${codeOf(cause) ?? cause.message})` : 'was closed by the other end';
  return new LinkLostError(`the connection ${how}. Check the cable, and whether the instrument restarted.`);
}

export function channelOver(stream: Duplex, close: () => Promise<void>): Channel {
  const reader = new ByteReader();
  stream.on('data', (chunk: Buffer) => reader.push(chunk));
  stream.on('error', (error) => reader.end(lost(error)));
  stream.on('end', () => reader.end(lost()));
  stream.on('close', () => reader.end(lost()));
  const write = (piece: Buffer): Promise<void> =>
    new Promise((resolve, reject) => {
      stream.write(piece, (error) => (error ? reject(reader.ended ?? lost(error)) : resolve()));
    });
  return {
    reader,
    close,
    async send(...pieces) {
      // Corked, the pieces leave in one system call without being copied together.
      stream.cork();
      const written = pieces.map(write);
      stream.uncork();
      await Promise.all(written);
    },
  };
}
