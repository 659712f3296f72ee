import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../../tests/support/cli.js';
import { Journal, readJournal } from './journal.js';

const entry = (name) => ({ type: 'discard', evidence: name });

function append(path, ...entries) {
  const journal = new Journal(path);
  journal.append(...entries);
  journal.close();
}

it('keeps every whole line, wherever a crash cuts the file, and goes on after it', () => {
  const path = join(scratch(), 'journal.jsonl');
  const entries = [entry('一'), entry('b')];
  append(path, ...entries);
  const whole = readFileSync(path);
  for (let length = 0; length <= whole.length; length++) {
    writeFileSync(path, whole.subarray(0, length));
    const kept = entries.slice(0, whole.subarray(0, length).filter((byte) => byte === 0x0a).length);
    expect([...readJournal(path)]).toEqual(kept);
    append(path, entry('c'));
    expect([...readJournal(path)]).toEqual([...kept, entry('c')]);
  }
});

it('reads lines that cross its chunks', () => {
  const path = join(scratch(), 'journal.jsonl');
  const entries = Array.from({ length: 40 }, (_, index) => entry('海'.repeat(5000 + index)));
  append(path, ...entries);
  expect([...readJournal(path)]).toEqual(entries);
});

it('names a damaged line in the middle', () => {
  const path = join(scratch(), 'journal.jsonl');
  writeFileSync(path, `${JSON.stringify(entry('a'))}\n{"ty\n${JSON.stringify(entry('b'))}\n`);
  expect(() => [...readJournal(path)]).toThrow(/line 2: the journal is damaged/);
});
