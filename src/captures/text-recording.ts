import { InputError } from '../errors.js';
import { decodeText } from '../inputs/text.js';
import { type ByteSource, readWhole } from './byte-source.js';
import { readCounterTable } from './counter-table.js';
import { parseBlocks } from './export-text.js';
import { findIqColumns, readIqCsv } from './iq-csv.js';
import type { ReadOptions, Recording } from './recording.js';
import { isTraceExport, readTraceExport } from './trace-export.js';

const MAX_BYTES = 128 * 2 ** 20;

/** I/Q as CSV, an analyzer's trace or a counter's table, told apart by content. */
export function readTextRecording(source: ByteSource, options: ReadOptions): Recording {
  const { name } = source;
  const text = decodeText(readWhole(source, MAX_BYTES, 'a text file'), name);
  if (text.trim() === '') throw new InputError(`${name} is empty. Export it again.`);
  if (text.trimStart().startsWith('{')) {
    throw new InputError(
      `${name} holds JSON and no samples. If it is SigMF metadata, name the .sigmf-meta file.`,
    );
  }
  const blocks = parseBlocks(text, name);
  if (blocks.length > 0) {
    if (isTraceExport(blocks[0])) return readTraceExport(name, blocks);
    const columns = findIqColumns(name, blocks[0]);
    if (columns) return readIqCsv(name, blocks, columns, options);
  }
  if (/^(x.?(axis )?unit|rbw)/im.test(text.slice(0, 10_000))) {
    throw new InputError(
      `${name} is cut off: it holds an analyzer's settings and no trace. Export it again.`,
    );
  }
  return readCounterTable(name, text);
}
