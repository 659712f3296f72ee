import { bitRange, bitsToHex, isKnown, overwrite, toNumber, UNKNOWN_BIT } from '../bits.js';
import { moffset } from '../checksums.js';
import { undefinedBits } from '../codecs.js';
import { countryName } from '../countries.js';
import type { Finding, Message } from '../message.js';
import { correct, FIRST_BLOCK, SECOND_BLOCK, unchecked } from '../protection.js';
import { readPosition } from '../read-position.js';
import { layoutOf, readTable, valueOf } from '../read-table.js';
import {
  BIT_SYNC,
  FRAME_SYNC_NORMAL,
  FRAME_SYNC_SELF_TEST,
  LONG_MESSAGE_BITS,
  SHORT_MESSAGE_BITS,
} from '../sync.js';
import { allRows, widthOf, type Protocol } from '../table.js';
import { judgeLength } from './length.js';
import { identifyProtocol } from './protocols.js';

interface Options {
  standard?: string;
  relayed?: boolean;
  /** Counts only if the frame sync does not tell. */
  selfTest?: boolean;
}

const POSITION_CLAUSES = { defaults: 'C/S T.001 A3.2', selfTest: 'C/S T.001 4.5.4' };

/** `given` starts at bit 1, with unknown bits in place of those before the first that is known. */
export function decodeFirstGeneration(given: string, options: Options): Message {
  const { standard, relayed = false } = options;
  const [bitSync, frameSync] = [bitRange(given, 1, 15), bitRange(given, 16, 24)];
  const selfTest =
    frameSync === FRAME_SYNC_SELF_TEST || (frameSync !== FRAME_SYNC_NORMAL && options.selfTest === true);

  const first = correct(given.padEnd(LONG_MESSAGE_BITS, UNKNOWN_BIT), FIRST_BLOCK);
  const protocol = identifyProtocol(first.bits, standard);
  const itu633 = standard === 'itu633';
  const hasBch2 = !itu633 && protocol.id !== 'orbitography';
  const length = judgeLength(first.bits.slice(0, given.length), {
    selfTest,
    relayed,
    protocolId: protocol.id,
    hasBch2,
  });
  const usable = length.tail === 'message' ? first.bits : overwrite(first.bits, 113, UNKNOWN_BIT.repeat(32));
  const second = hasBch2 ? correct(usable, SECOND_BLOCK) : unchecked(usable);

  const correctedBits = [...first.correctedBits, ...second.correctedBits];
  const read = readTable(protocol.table, second.bits, correctedBits);
  // Rec. 633-1 asks for no default position in a self-test, nor in an ID.
  const located = readPosition(read, selfTest && !itu633, POSITION_CLAUSES);
  const leftOver = length.tail === 'blanked' || length.tail === 'surplus' ? [undefinedBits(113, 144)] : [];
  const transmitted = given.slice(24, length.tail === 'padding' ? SHORT_MESSAGE_BITS : undefined);
  const hexId = hexIdOf(protocol, second.bits);
  const countryCode = toNumber(bitRange(second.bits, 27, 36));
  const findings = [first, second, length, read, located]
    .flatMap((step) => step.findings)
    .concat(itu633 ? [] : hexIdFindings(given, hexId));

  return {
    generation: 1,
    hex: isKnown(transmitted) ? bitsToHex(transmitted) : '',
    hexId,
    selfTest,
    countryCode,
    country: countryName(countryCode),
    protocol: nameOf(protocol, second.bits, hasBch2),
    protocolId: protocol.id,
    testProtocol: protocol.isTest?.(second.bits) ?? false,
    cancellation: valueOf(read.fields, 'cancellation') === true,
    position: located.position,
    ...(protocol.id === 'rls' && { moffset: moffset(hexId) }),
    checks: {
      bitSync: isKnown(bitSync) ? bitSync === BIT_SYNC : null,
      frameSync: isKnown(frameSync) ? [FRAME_SYNC_NORMAL, FRAME_SYNC_SELF_TEST].includes(frameSync) : null,
      bch1: first.valid,
      bch2: second.valid,
      bch: null,
    },
    correctedBits,
    fields: [...read.fields, ...readTable(leftOver, given, []).fields],
    findings: itu633 ? findings.map(citingItu633) : findings,
  };
}

/** Bits 26 to 85, with the default pattern in place of a position or a cancellation sequence (C/S T.001 3.3). */
function hexIdOf({ table }: Protocol, message: string): string {
  const bits = allRows(table)
    .filter(({ input }) => input === 'position')
    .reduce(
      (all, field) => overwrite(all, field.firstBit, field.codec.write(null, widthOf(field), all) ?? ''),
      message,
    );
  return bitsToHex(bitRange(bits, 26, 85));
}

/** A long user message is known as user-location. */
function nameOf({ name, table }: Protocol, message: string, hasBch2: boolean): string {
  const located = layoutOf(table, message).some((entry) => entry.kind === 'row' && entry.id === 'latitude');
  return located && hasBch2 && bitRange(message, 25, 25) === '1' ? `${name}-location` : name;
}

function hexIdFindings(given: string, hexId: string): Finding[] {
  if (given.length > 85 || bitsToHex(bitRange(given, 26, 85)) === hexId) return [];
  const text = `A 15 Hex ID must have the default pattern in its position bits. This beacon's is ${hexId}.`;
  return [
    { rule: 'hexIdPosition', severity: 'error', firstBit: 26, lastBit: 85, clause: 'C/S T.001 3.3', text },
  ];
}

/** The rules that both standards have are written once, with the clauses of C/S T.001. */
function citingItu633(finding: Finding): Finding {
  return finding.clause.startsWith('C/S') ? { ...finding, clause: 'ITU-R Rec. 633-1 Annex II' } : finding;
}
