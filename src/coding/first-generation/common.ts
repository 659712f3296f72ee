/** Rows that several first-generation protocols share. */
import { bitRange, toNumber } from '../bits.js';
import { choice, flag, selector, whole } from '../codecs.js';
import { countryRow } from '../country-code.js';
import { FIRST_BLOCK, parityRow, SECOND_BLOCK } from '../protection.js';
import { BIT_SYNC, FRAME_SYNC_NORMAL, FRAME_SYNC_SELF_TEST } from '../sync.js';
import {
  computed,
  error,
  key,
  row,
  under,
  type Codec,
  type Protocol,
  type Reading,
  type Row,
  type Table,
} from '../table.js';
import { asText } from '../values.js';

export function t001(clause: string, table: Table): Table {
  return under(`C/S T.001 ${clause}`, table);
}

function readBitSync(bits: string): Reading {
  if (bits === BIT_SYNC) return { value: bits, meaning: 'As required' };
  return { value: bits, meaning: 'Wrong', problem: error('bitSync', 'all 15 bits must be 1.') };
}

const FRAME_SYNCS = choice(
  [FRAME_SYNC_NORMAL, 'normal', 'Normal', 'false'],
  [FRAME_SYNC_SELF_TEST, 'self-test', 'Self-test', 'true'],
);

const FRAME_SYNC: Codec = {
  ...FRAME_SYNCS,
  read(bits, message) {
    const reading = FRAME_SYNCS.read(bits, message);
    if (!reading.problem) return reading;
    const text = `${bits} is neither ${FRAME_SYNC_NORMAL} (normal) nor ${FRAME_SYNC_SELF_TEST} (self-test).`;
    return { value: null, meaning: 'Wrong', problem: error('frameSync', text) };
  },
};

/** Bits 1 to 36, but for the format and protocol flags, and BCH-1. */
export function frame(isTest: Protocol['isTest'] = () => false): Table {
  return [
    ...t001('2.2.4.1', [computed('bitSync', 1, 15, 'Bit synchronization', () => BIT_SYNC, readBitSync)]),
    ...t001('2.2.4.2', [
      { ...row('frameSync', 16, 24, 'Frame synchronization', FRAME_SYNC, false), input: 'selfTest' },
    ]),
    ...t001('A1.2.3', [countryRow(27, isTest)]),
    parityRow(FIRST_BLOCK),
  ];
}

function marker(id: string, firstBit: number, label: string, code: string, reading: Reading): Row {
  const field = computed(
    id,
    firstBit,
    firstBit + code.length - 1,
    label,
    () => code,
    () => reading,
  );
  return key(field, (bits) => bits === code);
}

export function protocolFlag(bit: '0' | '1'): Row {
  const value = bit === '1' ? 'user' : 'location';
  return marker('protocolFlag', 26, 'Protocol flag', bit, {
    value,
    meaning: bit === '1' ? 'User' : 'Location',
  });
}

/** A user protocol has a code of three bits, a location protocol one of four (Table A2). */
export function protocol(
  id: string,
  name: string,
  code: string,
  table: Table,
  isTest?: Protocol['isTest'],
): Protocol {
  const keys = [
    protocolFlag(code.length === 3 ? '1' : '0'),
    marker('protocol', 37, 'Protocol code', code, { value: id, meaning: name }),
  ];
  return { id, name, isTest, table: [...frame(isTest), ...keys, ...table] };
}

export const ALWAYS = (): boolean => true;

export const SHORT_FORMAT = selector('format', 25, 'Format flag', ['0', 'short', 'Short message']);
export const LONG_FORMAT = selector('format', 25, 'Format flag', ['1', 'long', 'Long message']);
export const BCH_2_ROW = parityRow(SECOND_BLOCK);

export function positionSource(bit: number): Row {
  const codec = choice(
    ['1', 'internal', 'Internal navigation device'],
    ['0', 'external', 'External navigation device'],
  );
  return row('positionSource', bit, bit, 'Position source', codec, 'internal');
}

export function homing(bit: number): Row {
  return row('homing', bit, bit, '121.5 MHz homing', flag(), false);
}

export function tac(firstBit: number): Row {
  return row('tac', firstBit, firstBit + 9, 'Type approval certificate', whole(1));
}

export function serialNumber(firstBit: number, lastBit: number, minimum = 1): Row {
  return row('serialNumber', firstBit, lastBit, 'Serial number', whole(minimum));
}

/** The last six digits of an MMSI, whose first three are the country code (A1.2.3). It writes from six or nine. */
export function mmsi(firstBit: number, lastBit: number, digits: Codec = BINARY_DIGITS): Row {
  const country = (message: string): string => String(toNumber(bitRange(message, 27, 36))).padStart(3, '0');
  const codec: Codec = {
    read(bits, message) {
      const reading = digits.read(bits, message);
      const value = String(reading.value).padStart(6, '0');
      return reading.problem ? { ...reading, value } : { value, meaning: `${country(message)} ${value}` };
    },
    write(value, width, message) {
      const match = /^(?:(\d{3})(\d{6})|(\d{1,6}))$/.exec(asText(value).replaceAll(' ', ''));
      if (!match || (match[1] && match[1] !== country(message))) return null;
      return digits.write((match[2] ?? match[3]).padStart(6, '0'), width, message);
    },
    accepts: () => 'the last 6 digits, or all 9 if they start with the country code',
  };
  return row('mmsi', firstBit, lastBit, 'MMSI', codec);
}

const BINARY_DIGITS = whole(0, 999_999);
