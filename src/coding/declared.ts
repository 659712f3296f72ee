import { overwrite, UNKNOWN_BIT } from './bits.js';
import { everyProtocol, fieldIds } from './catalogue.js';
import { flag } from './codecs.js';
import type { FieldValue, Finding, Generation, Message } from './message.js';
import { SECOND_GENERATION_BITS } from './sync.js';
import { allRows, error, widthOf, type Problem, type Row, type Table } from './table.js';
import { asText, sameName } from './values.js';

const CLAUSE = "Maker's declaration";

/** A run checks thousands of bursts against the same few tables. */
function remembered<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => known.get(key) ?? known.set(key, compute(key)).get(key)!;
}

/** The keys that a beacon file's `coding` may have. */
export const declarableIds = remembered((generation: Generation): string[] => [
  ...new Set(['protocol', 'testProtocol', ...fieldIds([generation])]),
]);

/** Under every standard that has the protocol. */
const rowsOf = remembered((protocolId: string | undefined): { all: Row[]; rotating: Row[] } => {
  const table = [...everyProtocol(1), ...everyProtocol(2)]
    .filter(({ id }) => id === protocolId)
    .flatMap((protocol) => protocol.table);
  return { all: allRows(table), rotating: rotatingRows(table) };
});

/** An error for each declared field that the message contradicts or lacks; a note if only another burst can show it. */
export function checkDeclared(message: Message, coding: Record<string, FieldValue>): Finding[] {
  const ids = declarableIds(message.generation);
  return Object.entries(coding).flatMap(([written, declared]) => {
    const id = ids.includes(written) ? written : (ids.find((known) => sameName(known, written)) ?? written);
    const problem = compare(message, id, declared);
    if (!problem) return [];
    const field = message.fields.find((candidate) => candidate.id === id);
    const [firstBit, lastBit] = field
      ? [field.firstBit, field.lastBit]
      : message.generation === 1
        ? [25, 85]
        : [1, 202];
    return [{ ...problem, firstBit, lastBit, clause: CLAUSE }];
  });
}

function compare(message: Message, id: string, declared: FieldValue): Problem | null {
  const claim = `${id} is declared as ${JSON.stringify(declared)}`;
  const unless = (agrees: boolean, actual: unknown): Problem | null =>
    agrees ? null : error('declared', `${claim}, but the message has ${JSON.stringify(actual)}.`);

  if (id === 'protocol') {
    return unless(
      [message.protocolId, message.protocol].some((name) => sameName(name, declared)),
      message.protocolId,
    );
  }
  if (id === 'testProtocol') {
    return unless(flag().write(declared, 1, '') === (message.testProtocol ? '1' : '0'), message.testProtocol);
  }

  const bits = message.fields.reduce(
    (all, field) => overwrite(all, field.firstBit, field.bits),
    UNKNOWN_BIT.repeat(SECOND_GENERATION_BITS),
  );
  const { all: everyRow, rotating } = rowsOf(message.protocolId);
  const rows = everyRow.filter((candidate) => candidate.id === id);
  const field = message.fields.find((candidate) => candidate.id === id);
  const complete = rows.filter(
    ({ firstBit, lastBit }) => firstBit === field?.firstBit && lastBit === field.lastBit,
  );
  if (field && complete.length > 0) {
    // Comparing bits lets a declaration use every spelling that `encode` takes.
    const encodesAlike = complete.some(
      (row) => row.input === id && row.codec.write(declared, widthOf(row), bits) === field.bits,
    );
    return unless(encodesAlike || asText(declared) === asText(field.value), field.value ?? field.meaning);
  }

  const cutOff = rows.some(({ lastBit }) => bits[lastBit - 1] === UNKNOWN_BIT) && !isShortFormat(message);
  if (cutOff || rotating.some((row) => row.id === id)) {
    return { rule: 'declaredNotShown', severity: 'note', text: `${claim}; this burst does not carry it.` };
  }
  return declarableIds(message.generation).includes(id)
    ? error('declared', `${claim}, but this message (${message.protocol}) has no such field.`)
    : error('declared', `${claim}, but no message has a field of that name. See bench406 encode --list.`);
}

function isShortFormat(message: Message): boolean {
  return message.fields.some(({ id, value }) => id === 'format' && value === 'short');
}

function rotatingRows(table: Table): Row[] {
  return table.flatMap((entry) => {
    if (entry.kind !== 'fork') return [];
    return entry.branches.flatMap(entry.rotates ? allRows : rotatingRows);
  });
}
