import {
  closeSync,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  writeFileSync,
} from 'node:fs';
import type {
  ChamberReading,
  ObservedBurst,
  Procedure,
  ProcedureEvent,
  Setup,
} from '../assess/observations.js';
import type { ChecklistAnswer, Paperwork } from '../assess/paperwork.js';
import { InputError } from '../errors.js';
import type { Beacon } from '../inputs/beacon.js';
import { writing } from './durable.js';

/** One line of the journal. Events, readings, bursts and `end` belong to the last `begin`. */
export type JournalEntry =
  /** A run or a resumption starts. */
  | {
      type: 'start';
      timeS: number;
      setup: Setup;
      paperwork: Paperwork;
      antenna: Beacon['antenna'];
      software: string;
    }
  | {
      type: 'begin';
      timeS: number;
      step: string;
      kind: Procedure['kind'];
      condition: string;
      attempt: number;
    }
  | { type: 'event'; event: ProcedureEvent }
  | { type: 'chamber'; reading: ChamberReading }
  | { type: 'burst'; burst: ObservedBurst }
  /** These samples were kept as the worst so far, and a worse burst has taken their place. */
  | { type: 'discard'; evidence: string }
  | { type: 'answer'; answer: ChecklistAnswer }
  | { type: 'end'; timeS: number; status: Procedure['status']; reason: string | null }
  /** An analysis, whole but for its bursts, which follow. Recordings of several beacons have one each. */
  | { type: 'recording'; setup: Setup; procedures: Procedure[]; channelHz: number | null; declared: boolean };

const CHUNK_BYTES = 2 ** 18;
const NEWLINE = 0x0a;

/** A file that only grows, one JSON line an entry. */
export class Journal {
  private readonly file: number;

  constructor(private readonly path: string) {
    this.file = writing(path, () => openSync(path, 'a+'));
  }

  /** The entries are on disk when this returns. */
  append(...entries: JournalEntry[]): void {
    writing(this.path, () => {
      this.dropTornLine();
      writeFileSync(this.file, entries.map((entry) => `${JSON.stringify(entry)}\n`).join(''));
      fdatasyncSync(this.file);
    });
  }

  close(): void {
    closeSync(this.file);
  }

  /** A crash or a full disk can leave half a line. It was never acknowledged, and would spoil the next. */
  private dropTornLine(): void {
    const { size } = fstatSync(this.file);
    const byte = Buffer.alloc(1);
    let end = size;
    while (end > 0 && readSync(this.file, byte, 0, 1, end - 1) === 1 && byte[0] !== NEWLINE) end--;
    if (end === size) return;
    // Windows refuses to truncate through a handle that appends.
    const file = openSync(this.path, 'r+');
    try {
      ftruncateSync(file, end);
    } finally {
      closeSync(file);
    }
  }
}

/** Reads in pieces, and passes over a last line that a crash cut short. */
export function* readJournal(path: string): Generator<JournalEntry> {
  const file = openSync(path, 'r');
  try {
    const chunk = Buffer.alloc(CHUNK_BYTES);
    let rest = Buffer.alloc(0);
    let line = 0;
    for (let read = readSync(file, chunk); read > 0; read = readSync(file, chunk)) {
      rest = Buffer.concat([rest, chunk.subarray(0, read)]);
      for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
        yield parseEntry(rest.toString('utf8', 0, end), path, ++line);
        rest = rest.subarray(end + 1);
      }
    }
  } finally {
    closeSync(file);
  }
}

function parseEntry(text: string, path: string, line: number): JournalEntry {
  try {
    const entry = JSON.parse(text) as JournalEntry;
    if (typeof entry.type === 'string') return entry;
  } catch {
    // Reported below, like a line that is JSON but no entry.
  }
  throw new InputError(`${path}, line ${line}: the journal is damaged. Restore the run folder from a copy.`);
}
