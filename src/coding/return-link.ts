/** What both generations ask of a return link service beacon. */
import { toNumber } from './bits.js';
import { flag } from './codecs.js';
import { error, row, rule, warning, type Rule, type Table } from './table.js';

/** The two bits that say which return link messages (RLM) the beacon takes. */
export function rlmRequest(firstBit: number): Table {
  const second = firstBit + 1;
  return [
    row('rlmType1', firstBit, firstBit, 'Accepts Type-1 RLM (automatic)', flag(), true),
    row('rlmType2', second, second, 'Accepts Type-2 RLM (manual)', flag(), false),
    rule(
      firstBit,
      second,
      (bits) => bits === '00',
      error('rlmRequest', 'An RLS beacon must accept at least one type of return link message.'),
    ),
  ];
}

/** A warning, since the ban ends with a Council decision that the standard cannot show. */
export function providerRule(firstBit: number, lastBit: number, isTest: (message: string) => boolean): Rule {
  const text =
    'GLONASS and BDS may be coded only in test protocols until the Cospas-Sarsat Council declares their service operational.';
  return rule(
    firstBit,
    lastBit,
    (bits, message) => [2, 3].includes(toNumber(bits)) && !isTest(message),
    warning('rlsProvider', text),
  );
}
