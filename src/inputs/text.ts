import { readFileSync, statSync } from 'node:fs';
import { InputError, codeOf, messageOf } from '../errors.js';
import { decodeCodePage } from './code-page.js';

export const MAX_TEXT_BYTES = 64 * 2 ** 20;

/** Turns the system's complaint about a user's file into one that names the mend. */
export function unreadable(error: unknown, path: string, what: string): InputError {
  const causes: Record<string, string> = {
    ENOENT: 'does not exist. Check the path.',
    ENOTDIR: 'does not exist. Check the path.',
    EISDIR: 'is a folder. Name a file in it.',
    EACCES: 'may not be read. Check its permissions.',
  };
  return new InputError(
    `The ${what} ${path} ${causes[codeOf(error) ?? ''] ?? `cannot be read: ${messageOf(error)}.`}`,
  );
}

/** Reads a file that a person typed or exported, whatever its encoding and line ends. */
export function readText(path: string, what: string, maxBytes = MAX_TEXT_BYTES): string {
  let bytes: Buffer | null;
  try {
    bytes = statSync(path).size > maxBytes ? null : readFileSync(path);
  } catch (error) {
    throw unreadable(error, path, what);
  }
  if (!bytes) {
    throw new InputError(
      `The ${what} ${path} is larger than the limit of ${maxBytes / 2 ** 20} MiB. Check that it is the right file.`,
    );
  }
  const text = decodeText(bytes, path);
  if (text.trim() === '') throw new InputError(`The ${what} ${path} is empty. Check that it was saved.`);
  return text;
}

/** Bytes to text with LF line ends. `name` says in messages where they came from. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const text = decodeUnicode(bytes, name) ?? decodeCodePage(bytes, name);
  if (text.includes('\0')) throw new InputError(`${name} is not a text file. Save it as text, in UTF-8.`);
  // DOS programs end a file with Ctrl-Z.
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return body.replace(/\r+\n?/g, '\n').replaceAll('\ufeff', '');
}

function decodeUnicode(bytes: Uint8Array, name: string): string | null {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4) {
    throw new InputError(
      `${name} is a workbook or a zip archive, not text. Save it as CSV or text, in UTF-8.`,
    );
  }
  const utf16 = utf16Order(bytes);
  try {
    return new TextDecoder(utf16 ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    if (utf16) throw new InputError(`${name} is damaged or cut-off UTF-16 text. Save it again, in UTF-8.`);
    if (bytes.includes(0)) return '\0';
    return null;
  }
}

/** By the byte-order mark or, without one, by which bytes are zero in mostly Latin text. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 2048);
  const zeros = [0, 0];
  head.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  if (zeros[1] > head.length / 4 && zeros[0] < zeros[1] / 8) return 'utf-16le';
  if (zeros[0] > head.length / 4 && zeros[1] < zeros[0] / 8) return 'utf-16be';
  return null;
}
