import { bitRange, isKnown, UNKNOWN_BIT } from './bits.js';
import type { Field, Finding } from './message.js';
import { keysOf, layOut, type Reading, type Row, type Rule, type Table } from './table.js';

export function applies(table: Table, message: string): boolean {
  return keysOf(table).every(({ firstBit, lastBit, selects }) => {
    const bits = bitRange(message, firstBit, lastBit);
    return isKnown(bits) && selects?.(bits, message);
  });
}

export function layoutOf(table: Table, message: string): (Row | Rule)[] {
  return layOut(
    table,
    (branches) => branches.find((branch) => applies(branch, message)) ?? branches[branches.length - 1],
  );
}

const CUT_OFF: Reading = { value: null, meaning: 'Cut off' };

/** Every given bit lands in one field. Fields and rules in bits that were not given are left out. */
export function readTable(
  table: Table,
  message: string,
  correctedBits: number[],
): { fields: Field[]; findings: Finding[] } {
  const fields: Field[] = [];
  const findings: Finding[] = [];
  for (const entry of layoutOf(table, message)) {
    const { firstBit, clause } = entry;
    const [bits] = bitRange(message, firstBit, entry.lastBit).split(UNKNOWN_BIT);
    if (bits === '') continue;
    const lastBit = firstBit + bits.length - 1;
    const whole = lastBit === entry.lastBit;
    if (entry.kind === 'rule') {
      if (whole && entry.broken(bits, message))
        findings.push({ ...entry.problem, firstBit, lastBit, clause });
      continue;
    }
    const { id, label } = entry;
    const { value, meaning, problem } = whole ? entry.codec.read(bits, message) : CUT_OFF;
    const corrected = correctedBits.filter((bit) => bit >= firstBit && bit <= lastBit);
    const remark = corrected.length > 0 ? ` (corrected: bit ${corrected.join(', ')})` : '';
    fields.push({ id, label, firstBit, lastBit, bits, value, meaning: meaning + remark });
    if (problem) findings.push({ ...problem, text: `${label}: ${problem.text}`, firstBit, lastBit, clause });
  }
  return { fields, findings };
}

export function valueOf(fields: Field[], id: string): Field['value'] | undefined {
  return fields.find((field) => field.id === id)?.value;
}
