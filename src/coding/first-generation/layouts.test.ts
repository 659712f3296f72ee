import { describe, expect, test } from 'vitest';
import { decode, decodeBits, encode, positionLimit, type EncodeRequest } from '../index.js';
import { findingsOf, recoded, spacedLike, valuesOf } from '../testing/messages.js';

const bitsOf = (fields: Partial<EncodeRequest>) =>
  encode({ generation: 1, countryCode: 257, ...fields }).bits;
const read = (bits: string, standard?: string) => decodeBits(bits, { generation: 1, standard });

const RLS = { protocol: 'rls', beaconType: 'EPIRB', tac: 1042, serialNumber: 5 };
const ELT_DT = { protocol: 'elt-dt', aircraftAddress: 'A1B2C3' };
const ITU = { standard: 'itu633', protocol: 'maritime-location', mmsi: 5 };

// Each pattern is written from the standard's text.
test.each<[string, Partial<EncodeRequest>, number, string]>([
  ['normal sync', {}, 1, '111111111111111 000101111 1 0 0100000001 1110'],
  ['self-test sync', { selfTest: true }, 16, '011010000'],
  [
    'a right-justified call sign',
    { protocol: 'maritime-user', callSign: 'a-1/', beaconNumber: 'z', homing: 'sart' },
    37,
    '010 100100 100100 111000 011000 011101 010111 110001 00 10',
  ],
  [
    'a call sign with BCD',
    { protocol: 'radio-call-sign-user', callSign: 'ABC123' },
    37,
    '110 111000 110011 101110 011101 0010 0011 1010 001101 00',
  ],
  [
    'a maritime emergency',
    { protocol: 'maritime-user', mmsi: 1, emergencyCode: 'abandoning' },
    107,
    '1 0 1000',
  ],
  [
    'a non-maritime emergency',
    { protocol: 'aviation-user', registration: 'N1', fire: true, disabled: true },
    107,
    '1 0 1 0 1 0',
  ],
  [
    'a serial operator',
    { protocol: 'serial-user', operator: 'ZGA', serialNumber: 4095, tac: 3 },
    37,
    '011 001 1 110001 101011 111000 111111111111 0000000011',
  ],
  [
    'the user-location default',
    { protocol: 'test-user', format: 'long' },
    107,
    '1 0 1111111 0000 0 11111111 0000',
  ],
  [
    'minutes that round into the degrees',
    { protocol: 'test-user', position: '10 58 S 20 57 59 W' },
    108,
    '1 0001011 0000 1 00010100 1110',
  ],
  ['the standard default', {}, 65, '0 111111111 0 1111111111'],
  ['the standard default offset', {}, 107, '1101 1 0 1 00000 1111 1 00000 1111'],
  [
    'ship security',
    { protocol: 'standard-ship-security', mmsi: '257000009' },
    37,
    '1100 00000000000000001001 0000',
  ],
  [
    'a standard operator',
    { protocol: 'standard-elt-operator', operator: 'zga', serialNumber: 511 },
    37,
    '0101 10001 01011 11000 111111111',
  ],
  ['offsets in the west and south', { position: '10 02 S 99 58 W' }, 113, '1 00010 0000 0 00010 0000'],
  ['a zero offset with a plus sign', { position: '-10, -100' }, 113, '1 00000 0000 1 00000 0000'],
  [
    '2 seconds rounded up, less rounded down',
    { position: '1 0 2 N 1 0 1.999 E' },
    113,
    '1 00000 0001 1 00000 0000',
  ],
  [
    'the coarse position nearest the actual, not the rounded',
    { position: '0 7 29.9 N 0 7 30 E' },
    65,
    '0 000000000 0 0000000001',
  ],
  [
    'the national default',
    { protocol: 'national-plb', serialNumber: 1 },
    59,
    '0 1111111 00000 0 11111111 00000',
  ],
  [
    'the national default offset',
    { protocol: 'national-plb', serialNumber: 1 },
    107,
    '110 1 1 0 1 00 1111 1 00 1111 000000',
  ],
  ['RLS certificate 1042', RLS, 37, '1101 01 0000101010 00000000000101 0 11111111 0 111111111'],
  ['RLS data', { ...RLS, rlmType1Received: true, homing: true }, 107, '1 1 10 10 01 1 0000 1111 1 0000 1111'],
  [
    'RLS with an MMSI',
    { protocol: 'rls', beaconType: 'second-EPIRB', mmsi: 3 },
    41,
    '01 1111 00000000000000000011',
  ],
  ['an ELT(DT) address', ELT_DT, 37, '1001 00 1010 0001 1011 0010 1100 0011'],
  [
    'an ELT(DT) operator',
    { protocol: 'elt-dt', operator: 'ZGA', serialNumber: 1 },
    41,
    '01 10001 01011 11000 000000001',
  ],
  [
    'an ELT(DT) certificate',
    { protocol: 'elt-dt', tac: 1023, serialNumber: 2 },
    41,
    '10 1111111111 00000000000010',
  ],
  ['an ELT(DT) without a position', ELT_DT, 107, '00 1111 01 1 0000 1111 1 0000 1111'],
  [
    'an ELT(DT) in flight',
    { ...ELT_DT, activation: 'external', altitudeM: 2200, position: '1 14 N 1 16 E' },
    107,
    '10 0100 11 1 1110 0000 0 1110 0000',
  ],
  ['an altitude just over a limit', { ...ELT_DT, position: '1, 1', altitudeM: 10_000.1 }, 109, '1110'],
  [
    'the rotating 3LD',
    { ...ELT_DT, position: '1, 1', freshness: 'rotating' },
    113,
    '00 000 10001 01011 11000',
  ],
  ['a cancellation in PDF-1', { ...ELT_DT, cancellation: true }, 67, '1 11111010 1 111111010'],
  ['a cancellation in PDF-2', { ...ELT_DT, cancellation: true }, 107, '00111100 0 1111 0000 0 1111 0000'],
  [
    'Rec. 633-1 maritime/location',
    { ...ITU, position: '3 5 S 4 6 E' },
    25,
    '0 0 0100000001 00000000000000000101 0000011 000101 1 00000100 000110 0',
  ],
  ['Rec. 633-1 without a position', ITU, 57, '1111111 0000000 11111111 0000000'],
  [
    'Rec. 633-1 course, speed and time',
    {
      ...ITU,
      courseDegrees: 359,
      speedKnots: 12,
      activationDay: 'saturday',
      activationHour: 23,
      activationMinute: 59,
    },
    113,
    '101100111 01100 110 10111 11101 00000',
  ],
  [
    'Rec. 633-1 long user message',
    { standard: 'itu633', position: '1 2 N 3 4 W' },
    113,
    '00 0000001 000010 0 00000011 000100 1 0',
  ],
])('encodes %s', (_, fields, firstBit, pattern) => {
  const bits = bitsOf(fields);
  expect(spacedLike(bits, firstBit, pattern)).toBe(pattern);
  expect(findingsOf(read(bits, fields.standard))).toEqual([]);
});

const HERE = { position: '10 N 20 E' };
const AVIATION = { protocol: 'aviation-user', registration: 'N1' };
const SERIAL = { protocol: 'serial-user', beaconType: 'EPIRB-float-free', serialNumber: 1 };
const MMSI = { protocol: 'standard-epirb-mmsi', mmsi: 1 };

test.each<[string, Partial<EncodeRequest>, Record<number, string>, string]>([
  ['a wrong bit sync', {}, { 3: '0' }, 'error bitSync 1-15'],
  ['a wrong frame sync', {}, { 24: '0' }, 'error frameSync 16-24'],
  ['an unassigned country', MMSI, { 27: '0011001000' }, 'error countryCode 27-36'],
  ['an unassigned country in a test', {}, { 27: '0011001000' }, 'warning countryCode 27-36'],
  ['a spare location protocol', {}, { 37: '0001' }, 'error unassignedCode 37-40'],
  ["the second generation's protocol code", AVIATION, { 37: '101' }, 'error unassignedCode 37-39'],
  ['a spare serial type', SERIAL, { 40: '101' }, 'error unassignedCode 40-42'],
  ['a manual float-free EPIRB', SERIAL, { 108: '0' }, 'error floatFreeActivation 108-108'],
  ['a spare emergency code', SERIAL, { 107: '1 1 1001' }, 'error unassignedCode 109-112'],
  ['a spare bit', { protocol: 'maritime-user', mmsi: 1 }, { 83: '1' }, 'error spareBits 82-83'],
  ['an illegal character', AVIATION, { 76: '000000' }, 'error illegalCharacter 40-81'],
  ['a left-justified registration', AVIATION, { 76: '100100' }, 'error justification 40-81'],
  ['a blank registration', AVIATION, { 70: '100100 100100' }, 'error blank 40-81'],
  [
    'an illegal BCD digit',
    { protocol: 'radio-call-sign-user', callSign: 'ABCD' },
    { 64: '1011' },
    'error illegalCharacter 40-75',
  ],
  ['an MMSI of seven digits', MMSI, { 41: '11110100001001000000' }, 'error range 41-60'],
  ['a wrong fixed bit', {}, { 109: '1' }, 'error fixedBits 107-110'],
  [
    'homing in a ship security beacon',
    { ...MMSI, protocol: 'standard-ship-security' },
    { 112: '1' },
    'error shipSecurityHoming 112-112',
  ],
  ['a latitude of 90.25°', HERE, { 66: '101101001' }, 'error positionRange 65-74'],
  ['an offset past the pole', { position: '90, 0' }, { 113: '1 00000 0001' }, 'error positionRange 65-132'],
  ['60 seconds', HERE, { 113: '1 00001 1111' }, 'error positionRange 113-122'],
  ['60 minutes', { ...AVIATION, ...HERE }, { 116: '1111' }, 'error positionRange 108-119'],
  ['half a default position', {}, { 113: '1 00000 0000' }, 'error positionDefault 65-132'],
  ['a coarse position that is not the nearest', HERE, { 123: '1 00111 1001' }, 'warning oldFormat 123-132'],
  ['a zero offset with a minus sign', HERE, { 113: '0' }, 'warning oldFormat 113-122'],
  [
    'the same in RLS, which has no old format',
    { ...RLS, ...HERE },
    { 115: '1 1111 0001' },
    'error positionOffset 115-123',
  ],
  ['a short location message', { format: 'short' }, {}, 'warning oldFormat 25-25'],
  ['a self-test with a position', { ...HERE, selfTest: true }, {}, 'warning selfTestPosition 65-132'],
  [
    'a short flag on 144 bits',
    { ...AVIATION, format: 'long' },
    { 25: '0', 107: '000000' },
    'error formatFlag 25-25',
  ],
  ['an unallocated RLS number', RLS, { 43: '1110110110' }, 'error range 43-52'],
  ['an RLS beacon that takes no RLM', RLS, { 109: '00' }, 'error rlmRequest 109-110'],
  ['a spare RLS provider', RLS, { 113: '00' }, 'error unassignedCode 113-114'],
  ['GLONASS in an operational beacon', RLS, { 113: '10' }, 'warning rlsProvider 113-114'],
  ['a reserved ELT(DT) identity', ELT_DT, { 41: '11' }, 'error unassignedCode 41-42'],
  ['a fresh default position', ELT_DT, { 113: '11' }, 'error freshness 113-114'],
  ['an altitude without a position', ELT_DT, { 109: '0000' }, 'error altitudeDefault 109-112'],
  [
    'the same in a self-test',
    { ...ELT_DT, selfTest: true },
    { 109: '0000' },
    'warning altitudeDefault 109-112',
  ],
  ['the type-approval number in an operational beacon', RLS, { 43: '1110110101' }, 'warning tacRange 43-52'],
  [
    'an MMSI padded with spaces',
    { protocol: 'maritime-user', mmsi: 1234 },
    { 40: '100100 100100' },
    'warning mmsi 40-75',
  ],
  ['a spare rotating field', ELT_DT, { 113: '00 001' }, 'error unassignedCode 115-117'],
  ['a broken cancellation', { ...ELT_DT, cancellation: true }, { 115: '1' }, 'error fixedBits 115-123'],
])('finds %s', (_, fields, changes, finding) => {
  expect(findingsOf(read(recoded(bitsOf(fields), changes)))).toEqual([finding]);
});

test('a long orbitography message needs no BCH-2 (C/S G.005 3.2.7)', () => {
  const bits = bitsOf({ protocol: 'orbitography', orbitographyData: 1, format: 'long' });
  expect(read(bits.slice(0, 106) + '10'.repeat(19))).toMatchObject({
    checks: { bch1: true, bch2: null },
    findings: [],
  });
});

test('Rec. 633-1: the identification field may hold a position', () => {
  const id = bitsOf({ ...ITU, ...HERE }).slice(25, 85);
  expect(decode(id, { standard: 'itu633' })).toMatchObject({
    position: { latitude: 10, longitude: 20 },
    findings: [],
  });
});

test('a blanked ELT(DT) message is no fault when bits 107-112 are zeros too', () => {
  const { hex } = read(bitsOf({ ...ELT_DT, ...HERE, activation: 'manual', altitudeM: 0 }));
  expect(findingsOf(decode(`${hex.slice(0, 22)}00000000`))).toEqual(['warning blanked 113-144']);
});

test('RLS has no short format', () => {
  expect(findingsOf(read(recoded(bitsOf(RLS).slice(0, 112), { 25: '0' })))).toEqual([
    'error formatFlag 25-25',
  ]);
});

test('Rec. 633-1: the parity bit takes the place of BCH-2', () => {
  const bits = bitsOf({ standard: 'itu633', position: '1 2 N 3 4 W' });
  const message = read(`${bits.slice(0, 143)}1`, 'itu633');
  expect(findingsOf(message)).toEqual(['error parity 144-144']);
  expect(message.checks.bch2).toBeNull();
  expect(message.position).toEqual({ latitude: 1 + 2 / 60, longitude: -(3 + 4 / 60) });
});

test('the Hex ID is the same with a position, without one, and in a cancellation', () => {
  const ids = [{}, HERE, { cancellation: true }].map((extra) => read(bitsOf({ ...ELT_DT, ...extra })));
  expect(new Set(ids.map(({ hexId }) => hexId)).size).toBe(1);
  expect(ids.map(({ cancellation }) => cancellation)).toEqual([false, false, true]);
});

test.each<[Partial<EncodeRequest>, boolean]>([
  [{ protocol: 'test-user' }, true],
  [{ protocol: 'national-test', serialNumber: 1 }, true],
  [{ ...RLS, beaconType: 'test' }, true],
  [{ ...ELT_DT, aircraftAddress: '000000' }, true],
  [{ protocol: 'elt-dt', identityType: 'tac', testPattern: 'ones' }, true],
  [RLS, false],
  [ELT_DT, false],
  [{ ...MMSI, selfTest: true }, false],
])('%j is test coding: %s', (fields, expected) => {
  expect(read(bitsOf(fields))).toMatchObject({ testProtocol: expected });
});

describe('a long message that stops at bit 112', () => {
  const cut = (fields: Partial<EncodeRequest>) => read(bitsOf(fields).slice(0, 112));

  test('is allowed in a self-test', () => {
    const message = cut({ selfTest: true });
    expect(findingsOf(message)).toEqual(['note shortSelfTest 25-25']);
    expect(message.checks).toMatchObject({ bch1: true, bch2: null });
    expect(valuesOf(cut({ ...AVIATION, format: 'long', selfTest: true }))).toMatchObject({ latitude: null });
  });

  test('shows a user-location position by the start of its latitude', () => {
    const selfTest = { ...AVIATION, format: 'long', selfTest: true };
    expect(findingsOf(cut(selfTest))).toEqual(['note shortSelfTest 25-25']);
    expect(findingsOf(cut({ ...selfTest, ...HERE }))).toContain('warning selfTestPosition 108-112');
  });

  test('fails otherwise, and always for an ELT(DT)', () => {
    expect(findingsOf(cut({}))).toEqual(['error formatFlag 25-25']);
    expect(findingsOf(cut({ ...ELT_DT, selfTest: true }))).toEqual(['error formatFlag 25-25']);
  });

  test('is in doubt when pasted without its sync', () => {
    expect(findingsOf(decode(cut({}).hex))).toEqual(['warning formatFlag 25-25']);
  });
});

test.each<[Partial<EncodeRequest>, number | undefined]>([
  [{}, 500],
  [RLS, 500],
  [{ protocol: 'national-elt', serialNumber: 1 }, 500],
  [AVIATION, 5250],
  [ELT_DT, 200],
  [{ ...ELT_DT, rotatingOperator: 'AFR' }, undefined],
  [{ format: 'short' }, undefined],
])('%j may be off by %s m', (fields, maxM) => {
  expect(positionLimit(read(bitsOf({ ...fields, ...HERE })))?.maxM).toBe(maxM);
});
