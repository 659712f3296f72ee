import { BCH_1, BCH_2, BCH_SECOND_GENERATION } from '../bch.js';
import { overwrite } from '../bits.js';
import type { FieldValue, Message } from '../message.js';

export const SEEDED = { seed: 406, numRuns: 60 };

export function valuesOf(message: Message): Record<string, FieldValue> {
  return Object.fromEntries(message.fields.map(({ id, value }) => [id, value]));
}

/** Such as "error range 41-50". */
export function findingsOf(message: Pick<Message, 'findings'>) {
  return message.findings.map(
    ({ severity, rule, firstBit, lastBit }) => `${severity} ${rule} ${firstBit}-${lastBit}`,
  );
}

export function errorsOf(message: Message) {
  return findingsOf(message).filter((finding) => finding.startsWith('error'));
}

/** Changes bits as a wrongly programmed beacon would: with BCH codes that fit. */
export function recoded(bits: string, changes: Record<number, string>) {
  let message = Object.entries(changes).reduce(
    (all, [first, part]) => overwrite(all, Number(first), part.replaceAll(' ', '')),
    bits,
  );
  if (message.length === 250)
    return overwrite(message, 203, BCH_SECOND_GENERATION.parity(message.slice(0, 202)));
  message = overwrite(message, 86, BCH_1.parity(message.slice(24, 85)));
  return message.length === 144 ? overwrite(message, 133, BCH_2.parity(message.slice(106, 132))) : message;
}

/** The bits from `firstBit` on, spaced like `pattern`, to compare with a layout as the standard prints it. */
export function spacedLike(bits: string, firstBit: number, pattern: string) {
  let next = firstBit - 1;
  return pattern.replace(/[01]/g, () => bits[next++]);
}
