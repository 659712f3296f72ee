import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { BenchError, codeOf, messageOf } from '../errors.js';

/** Turns a failure of the disk into a message that says what to do. */
export function diskError(error: unknown, path: string): unknown {
  const code = codeOf(error);
  if (!code?.startsWith('E') || code.startsWith('ERR_')) return error;
  const full = code === 'ENOSPC' || code === 'EDQUOT' || code === 'EFBIG';
  const cause = full ? 'the disk is full. Free some space' : `${messageOf(error)}. Mend that`;
  return new BenchError(
    `${path} cannot be written: ${cause}, then go on with --resume. What is stored is kept.`,
  );
}

export function writing<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw diskError(error, path);
  }
}

/** After a crash the file is either as it was, or whole. */
export function writeDurably(path: string, content: string | Uint8Array | Iterable<string>): void {
  const partial = `${path}.partial`;
  writing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    const file = openSync(partial, 'w');
    try {
      const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
      for (const piece of pieces) writeFileSync(file, piece);
      fsyncSync(file);
    } catch (error) {
      rmSync(partial, { force: true });
      throw error;
    } finally {
      closeSync(file);
    }
    renameSync(partial, path);
    syncFolder(dirname(path));
  });
}

/** Makes new names in a folder survive a loss of power. Windows has no such call, and needs none. */
export function syncFolder(path: string): void {
  if (process.platform === 'win32') return;
  const folder = openSync(path, 'r');
  try {
    fsyncSync(folder);
  } finally {
    closeSync(folder);
  }
}
