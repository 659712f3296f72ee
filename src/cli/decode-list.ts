import { once } from 'node:events';
import { decode } from '../coding/decode.js';
import { InputError } from '../errors.js';
import { decodeText, MAX_TEXT_BYTES, readText } from '../inputs/text.js';
import type { DecodeSettings } from './decode-messages.js';
import { breaksRules, messageSummary } from './message-text.js';
import { printable } from '../printable.js';
import { inform } from './output.js';

const NOTHING_GIVEN = 'There is no message to decode. Give one as hex, or a file or stdin with one a line.';
const QUOTED_AT_MOST = 300;

export function readList(path: string): string[] {
  return readText(path, 'list of messages').split('\n');
}

export async function readStandardInput(): Promise<string[]> {
  if (process.stdin.isTTY) throw new InputError(NOTHING_GIVEN);
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    bytes += chunk.length;
    if (bytes > MAX_TEXT_BYTES) {
      throw new InputError(
        `The input is larger than the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB. Split it.`,
      );
    }
  }
  return decodeText(Buffer.concat(chunks), 'The input').split('\n');
}

/** Waits for a slow reader, so that a long list does not pile up in memory. False if the reader has gone. */
async function write(text: string): Promise<boolean> {
  return (
    process.stdout.write(text) ||
    once(process.stdout, 'drain').then(
      () => true,
      () => false,
    )
  );
}

/** Prints each message as it is decoded. A bad line is named, and costs no other line. */
export async function decodeList(lines: string[], settings: DecodeSettings): Promise<number> {
  const { json } = settings;
  // Spreadsheets save an empty row as its delimiters.
  const entries = lines
    .map((text, index) => ({ line: index + 1, text }))
    .filter(({ text }) => !/^[\s,;"]*(#|$)/.test(text));
  if (entries.length === 0) throw new InputError(NOTHING_GIVEN);

  const errors: { line: number; text: string; error: string }[] = [];
  let decoded = 0;
  let failed = 0;
  if (json) await write('{"messages":[');
  for (const { line, text } of entries) {
    try {
      const message = decode(text, settings);
      const output = json
        ? `${decoded > 0 ? ',' : ''}${JSON.stringify({ line, ...message })}`
        : `${line}: ${messageSummary(message)}\n`;
      decoded++;
      if (breaksRules(message)) failed++;
      if (!(await write(output))) break;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push({ line, text: text.slice(0, QUOTED_AT_MOST), error: error.message });
      inform(`bench406: line ${line}: ${printable(error.message)}`);
    }
  }
  process.stdout.write(
    json
      ? `],"errors":${JSON.stringify(errors)}}\n`
      : `${decoded} decoded, of which ${failed} failed; ${errors.length} unreadable.\n`,
  );
  if (errors.length > 0) return 2;
  return failed > 0 ? 1 : 0;
}
