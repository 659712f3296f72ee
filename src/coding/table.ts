/**
 * A protocol is one table, which decodes (read-table.ts), encodes (write-table.ts) and explains.
 * Its entries are rows (fields), rules across fields, and forks between layouts of the same bits.
 */
import type { FieldValue, Finding } from './message.js';

export type Problem = Pick<Finding, 'rule' | 'severity' | 'text'>;

export interface Reading {
  value: FieldValue;
  meaning: string;
  problem?: Problem;
}

/** What `encode` was given, by field id. */
export type Inputs = Record<string, unknown>;

/** `message` is all bits from bit 1 on (when writing, those before the field), for fields that depend on others. */
export interface Codec {
  read(bits: string, message: string): Reading;
  /** Null if the field cannot hold the value. */
  write(value: unknown, width: number, message: string): string | null;
  /** What `write` takes, in words. */
  accepts(width: number): string;
}

interface Located {
  firstBit: number;
  lastBit: number;
  clause: string;
}

export interface Row extends Located {
  kind: 'row';
  id: string;
  label: string;
  codec: Codec;
  /** The input that it is written from; null if it needs none. */
  input: string | null;
  /** Written when the input is left out. A row with an input and no preset is required. */
  preset?: FieldValue | ((inputs: Inputs) => FieldValue);
  /** Its branch holds codes that are not assigned, and is never written. */
  readOnly?: boolean;
  /** Makes the row a key: its table applies only to bits that pass. */
  selects?: (bits: string, message: string) => boolean;
}

export interface Rule extends Located {
  kind: 'rule';
  broken: (bits: string, message: string) => boolean;
  problem: Problem;
}

/** The first branch whose keys all pass applies, or else the last. */
export interface Fork {
  kind: 'fork';
  branches: Table[];
  /** One beacon sends now one branch and now another. */
  rotates: boolean;
}

export type Table = (Row | Rule | Fork)[];

export interface Protocol {
  id: string;
  name: string;
  table: Table;
  /** Whether ground stations take the message for a test. */
  isTest?: (message: string) => boolean;
}

export function row(
  id: string,
  firstBit: number,
  lastBit: number,
  label: string,
  codec: Codec,
  preset?: Row['preset'],
): Row {
  return { kind: 'row', id, firstBit, lastBit, label, codec, input: id, preset, clause: '' };
}

/** A row that follows from the protocol or from earlier bits. */
export function computed(
  id: string,
  firstBit: number,
  lastBit: number,
  label: string,
  write: (message: string) => string,
  read: Codec['read'],
): Row {
  const codec: Codec = {
    read,
    write: (_value, _width, message) => write(message),
    accepts: () => 'no value',
  };
  return { ...row(id, firstBit, lastBit, label, codec), input: null };
}

export function readOnly(field: Row): Row {
  return { ...field, input: null, readOnly: true };
}

/** By default a key passes the bits that its codec finds nothing wrong with. */
export function key(
  field: Row,
  selects: Row['selects'] = (bits, message) => !field.codec.read(bits, message).problem,
): Row {
  return { ...field, selects };
}

export function rule(firstBit: number, lastBit: number, broken: Rule['broken'], problem: Problem): Rule {
  return { kind: 'rule', firstBit, lastBit, broken, problem, clause: '' };
}

export function fork(...branches: Table[]): Fork {
  return { kind: 'fork', branches, rotates: false };
}

export function rotation(...branches: Table[]): Fork {
  return { kind: 'fork', branches, rotates: true };
}

/** Gives the clause to every entry that has none yet. */
export function under(clause: string, table: Table): Table {
  return table.map((entry) =>
    entry.kind === 'fork'
      ? { ...entry, branches: entry.branches.map((branch) => under(clause, branch)) }
      : { ...entry, clause: entry.clause || clause },
  );
}

export function error(name: string, text: string): Problem {
  return { rule: name, severity: 'error', text };
}

export function warning(name: string, text: string): Problem {
  return { rule: name, severity: 'warning', text };
}

export function keysOf(table: Table): Row[] {
  return table.filter((entry): entry is Row => entry.kind === 'row' && entry.selects !== undefined);
}

/** The rows of every branch. */
export function allRows(table: Table): Row[] {
  return table.flatMap((entry) => {
    if (entry.kind === 'fork') return entry.branches.flatMap(allRows);
    return entry.kind === 'row' ? [entry] : [];
  });
}

/** The rows and rules of one way through the forks, in the order of their bits. */
export function layOut(table: Table, choose: (branches: Table[]) => Table): (Row | Rule)[] {
  return table
    .flatMap((entry) => (entry.kind === 'fork' ? layOut(choose(entry.branches), choose) : [entry]))
    .sort((a, b) => a.firstBit - b.firstBit);
}

export function widthOf({ firstBit, lastBit }: Pick<Row, 'firstBit' | 'lastBit'>): number {
  return lastBit - firstBit + 1;
}
