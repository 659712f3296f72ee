import type { RunRecord } from './record.js';

const PIECE_LENGTH = 2 ** 16;

/** The record as JSON in pieces, one item of each list a line: days of bursts never become one string. */
export function* recordJson(record: RunRecord): Generator<string> {
  let piece = '';
  let separator = '{\n';
  for (const [key, value] of Object.entries(record).filter(([, value]) => value !== undefined)) {
    piece += `${separator}${JSON.stringify(key)}: `;
    separator = ',\n';
    if (!Array.isArray(value) || value.length === 0) {
      piece += JSON.stringify(value);
      continue;
    }
    for (const [index, item] of value.entries()) {
      piece += `${index === 0 ? '[' : ','}\n  ${JSON.stringify(item)}`;
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = '';
    }
    piece += '\n]';
  }
  yield `${piece}\n}\n`;
}
