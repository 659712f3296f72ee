import { closeSync, fstatSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf, InputError, messageOf } from '../errors.js';

/** The bytes of a file or a pipe. Both can be read at any position that has not been released. */
export interface ByteSource {
  readonly name: string;
  /** Null for a pipe. */
  readonly size: number | null;
  /** Fewer bytes than asked for mean the end. The next read may overwrite them. */
  read(position: number, length: number): Buffer;
  /** Says that nothing before this position will be read again, so that a pipe need not keep it. */
  release(position: number): void;
  close(): void;
}

export const STANDARD_INPUT = '-';
const CHUNK_BYTES = 1 << 20;

/** Opens a file, a named pipe or, for `-`, standard input. */
export function openBytes(path: string): ByteSource {
  const name = path === STANDARD_INPUT ? 'standard input' : path;
  const descriptor = path === STANDARD_INPUT ? 0 : openFile(path);
  const status = fstatSync(descriptor);
  const close = (): void => (descriptor === 0 ? undefined : closeSync(descriptor));
  if (status.isDirectory()) {
    close();
    throw new InputError(`${name} is a folder. Name the recordings in it.`);
  }
  return status.isFile()
    ? fileSource(name, descriptor, status.size, close)
    : pipeSource(name, descriptor, close);
}

function openFile(path: string): number {
  try {
    return openSync(path, 'r');
  } catch (error) {
    if (codeOf(error) === 'ENOENT')
      throw new InputError(`${path} does not exist. Check the name and the folder.`);
    throw new InputError(
      `${path} cannot be opened (${messageOf(error)}). Check the name and its permissions.`,
    );
  }
}

/** Reads until `into` is full or the input ends. */
function fill(name: string, descriptor: number, into: Buffer, position: number | null): Buffer {
  let filled = 0;
  while (filled < into.length) {
    try {
      const count = readSync(
        descriptor,
        into,
        filled,
        into.length - filled,
        position === null ? null : position + filled,
      );
      if (count === 0) break;
      filled += count;
    } catch (error) {
      // Windows ends a pipe with an error, and a pipe that was left non-blocking has to be polled.
      if (codeOf(error) === 'EOF') break;
      if (codeOf(error) !== 'EAGAIN') {
        throw new InputError(`${name} cannot be read (${messageOf(error)}). Copy it to a local disk.`);
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
  return into.subarray(0, filled);
}

/** One buffer that grows, since a fresh one for each read would outrun the garbage collector. */
function reusedBuffer(): (length: number) => Buffer {
  let buffer = Buffer.alloc(0);
  return (length) => {
    if (buffer.length < length) buffer = Buffer.allocUnsafeSlow(length);
    return buffer.subarray(0, length);
  };
}

function fileSource(name: string, descriptor: number, size: number, close: () => void): ByteSource {
  const buffer = reusedBuffer();
  return {
    name,
    size,
    read: (position, length) =>
      fill(name, descriptor, buffer(Math.max(0, Math.min(length, size - position))), position),
    release: () => undefined,
    close,
  };
}

function pipeSource(name: string, descriptor: number, close: () => void): ByteSource {
  const buffer = reusedBuffer();
  const held = new Map<number, Buffer>();
  const spare: Buffer[] = [];
  let received = 0;
  let released = 0;
  let ended = false;

  function release(position: number): void {
    released = Math.max(released, position);
    for (const [index, chunk] of held) {
      if ((index + 1) * CHUNK_BYTES > released) break;
      held.delete(index);
      spare.push(chunk);
    }
  }

  function receiveUpTo(position: number): void {
    while (!ended && received < position) {
      const chunk = spare.pop() ?? Buffer.allocUnsafeSlow(CHUNK_BYTES);
      const { length } = fill(name, descriptor, chunk, null);
      held.set(received / CHUNK_BYTES, chunk);
      received += length;
      ended = length < CHUNK_BYTES;
      release(released);
    }
  }

  function read(position: number, length: number): Buffer {
    receiveUpTo(position + length);
    const bytes = buffer(Math.max(0, Math.min(length, received - position)));
    for (let copied = 0; copied < bytes.length;) {
      const chunk = held.get(Math.floor((position + copied) / CHUNK_BYTES));
      if (!chunk) throw new Error(`Byte ${position + copied} of ${name} was read after its release`);
      copied += chunk.copy(bytes, copied, (position + copied) % CHUNK_BYTES);
    }
    return bytes;
  }

  return { name, size: null, read, release, close };
}

export function memorySource(name: string, bytes: Buffer): ByteSource {
  return {
    name,
    size: bytes.length,
    read: (position, length) => bytes.subarray(position, position + length),
    release: () => undefined,
    close: () => undefined,
  };
}

/** A stretch of another source, which stays open when this one is closed. */
export function slice(source: ByteSource, start: number, length: number): ByteSource {
  return {
    name: source.name,
    size: source.size === null ? null : Math.max(0, Math.min(length, source.size - start)),
    read: (position, count) => source.read(start + position, Math.max(0, Math.min(count, length - position))),
    release: (position) => source.release(start + Math.min(position, length)),
    close: () => undefined,
  };
}

/** Copies a pipe to a temporary file, for archives, whose samples may come before their description. */
export function spool(source: ByteSource): ByteSource {
  const folder = mkdtempSync(join(tmpdir(), 'bench406-'));
  const descriptor = openSync(join(folder, 'input'), 'w+');
  const close = (): void => {
    closeSync(descriptor);
    rmSync(folder, { recursive: true, force: true });
  };
  let size = 0;
  try {
    for (let bytes; (bytes = source.read(size, CHUNK_BYTES)).length > 0; size += bytes.length) {
      writeFileSync(descriptor, bytes);
      source.release(size);
    }
  } catch (error) {
    close();
    throw new InputError(
      `${source.name} cannot be kept in ${tmpdir()} (${messageOf(error)}). Give it as a file.`,
    );
  }
  return fileSource(source.name, descriptor, size, close);
}

/** All of a source that has to fit in memory. `what` names it in the refusal. */
export function readWhole(source: ByteSource, limitBytes: number, what: string): Buffer {
  if (source.size === null ? source.read(limitBytes, 1).length > 0 : source.size > limitBytes) {
    throw new InputError(
      `${source.name} is larger than the ${limitBytes / 2 ** 20} MiB allowed for ${what}. Split it, or save it in a binary format.`,
    );
  }
  return Buffer.from(source.read(0, limitBytes));
}
