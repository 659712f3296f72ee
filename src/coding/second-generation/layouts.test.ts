import { expect, test } from 'vitest';
import { invert } from '../bits.js';
import { decode, decodeBits, encode, positionLimit, type EncodeRequest } from '../index.js';
import { findingsOf, recoded, spacedLike, valuesOf } from '../testing/messages.js';

const BEACON = { generation: 2, tac: 10_001, serialNumber: 7, countryCode: 257, beaconType: 'PLB' } as const;
const bitsOf = (fields: Partial<EncodeRequest>) => encode({ ...BEACON, ...fields }).bits;
const read = (bits: string) => decodeBits(bits, { generation: 2 });

const HERE = { position: '10, 20' };
const TRACKING = { beaconType: 'ELT(DT)', rotatingField: 1 };
const RLS = { rls: true, rotatingField: 2 };

// Each pattern is written from the standard's text.
test.each<[string, Partial<EncodeRequest>, number, string]>([
  ['the identity', { homing: true }, 1, '0010011100010001 00000000000111 0100000001 1 0 1'],
  ['no fix', {}, 44, '0 1111111 000001111100000 0 11111111 111110000011111'],
  [
    'no position source',
    { position: 'not-equipped' },
    44,
    '1 1111111 000001111100000 1 11111111 111110000011111',
  ],
  [
    'a fraction that carries',
    { position: '-9.99999, 179.99999' },
    44,
    '1 0001010 000000000000000 0 10110100 000000000000000',
  ],
  [
    'fractions rounded, not truncated',
    { position: { latitude: 0.6 / 2 ** 15, longitude: 0.4 / 2 ** 15 } },
    44,
    '0 0000000 000000000000001 0 00000000 000000000000000',
  ],
  ['the default MMSI', { vesselIdType: 'mmsi' }, 91, '001 000000000000011011001000000111 10101010101010'],
  ['an AIS identity', { mmsi: 257_000_001, aisId: 974_120_005 }, 124, '00000000000101'],
  ['the call sign NONE', { callSign: 'NONE' }, 94, '100110 100011 100110 110000'],
  ['a call sign', { callSign: 'AB1' }, 91, '010 111000 110011 011101 100100 100100 100100 100100 00'],
  ['a registration', { registration: 'AB1' }, 91, '011 100100 100100 100100 100100 111000 110011 011101 00'],
  [
    'an address alone',
    { aircraftAddress: 'F0000F' },
    91,
    '100 111100000000000000001111 00000000000000000000',
  ],
  ['an address with a 3LD', { aircraftAddress: 'F0000F', operator: 'ZGA' }, 118, '10001 01011 11000 00000'],
  [
    'an operator',
    { operator: 'ZGA', operatorSerial: 2 },
    91,
    '101 10001 01011 11000 000000000010 11111111111111111',
  ],
  [
    'field #0 with nothing known',
    {},
    138,
    '010 11111111111111 0000 000000 11111111111 1111111111 1111 1111 00 111 00 00',
  ],
  [
    'field #0 at its limits',
    {
      ...HERE,
      elapsedHours: 70,
      positionAgeMinutes: 3000,
      altitudeM: 20_000,
      hdop: 8,
      vdop: 50.1,
      batteryPercent: 5,
    },
    159,
    '111111 11111111110 1111111110 0111 1110 00 000 10',
  ],
  ['-384 m', { ...HERE, altitudeM: -384 }, 176, '0000000001'],
  ['a height that rounds to sea level', { ...HERE, altitudeM: -7 }, 176, '0000011001'],
  [
    'field #1',
    {
      ...TRACKING,
      ...HERE,
      positionTime: '23:59:59',
      altitudeM: -500,
      trigger: 'g-switch',
      batteryPercent: 67,
    },
    138,
    '011 11111111111111 0001 10101000101111111 0000000000 0100 10 10 000000000',
  ],
  [
    'field #2',
    { ...RLS, rlmType1Received: true, rlmCopy: '0x80001' },
    155,
    '0010 00 100000 001 1 0 10000000000000000001 00000000000',
  ],
  ['field #3', { nationalUse: 1 }, 155, `0011 ${'0'.repeat(43)}1`],
  [
    'field #4',
    { rls: true, databaseVersion: 3, rlmType3Received: true, questionA: 1, answerB: 2, questionC: 127 },
    155,
    '0100 001 00011 1 00 0000001 0000 0000000 0010 1111111 0000',
  ],
  [
    'a cancellation',
    { cancellation: true, deactivation: 'external' },
    141,
    `00000000000000 1111 ${'1'.repeat(42)} 01`,
  ],
])('encodes %s', (_, fields, firstBit, pattern) => {
  const bits = bitsOf(fields);
  expect(spacedLike(bits, firstBit, pattern)).toBe(pattern);
  expect(findingsOf(read(bits))).toEqual([]);
});

test.each<[string, Partial<EncodeRequest>, Record<number, string>, string]>([
  ['a certificate number that is not issued', { tac: 230, testProtocol: false }, {}, 'warning tacRange 1-16'],
  ['a latitude just beyond the pole', { position: '90, 0' }, { 66: '1' }, 'error positionRange 44-66'],
  ['mixed default patterns', {}, { 67: '1' }, 'error positionDefault 44-90'],
  [
    'a wrong default fraction',
    {},
    { 52: '1', 76: '0' },
    'error positionRange 44-66,error positionRange 67-90',
  ],
  ['a spare vessel ID', {}, { 91: '110' }, 'error unassignedCode 91-93'],
  [
    'system testing without the test flag',
    { testProtocol: false },
    { 91: '111' },
    'error systemTesting 91-93',
  ],
  ["a locating device's identity", { mmsi: 974_001_234 }, {}, 'error mmsi 94-123'],
  ['five AIS digits', { mmsi: 257_000_001 }, { 124: '10011100010000' }, 'error range 124-137'],
  ['a right-justified call sign', { registration: 'AB' }, { 91: '010' }, 'error justification 94-135'],
  ['a spare beacon type', {}, { 138: '100' }, 'error unassignedCode 138-140'],
  ['cancellation spare bits in an alert', {}, { 141: '0'.repeat(14) }, 'error spareBits 141-154'],
  [
    'alert spare bits in a cancellation',
    { cancellation: true },
    { 141: '1'.repeat(14) },
    'error spareBits 141-154',
  ],
  ['a spare rotating field', { nationalUse: 0 }, { 155: '0101' }, 'error unassignedCode 155-158'],
  ['a height without a position', { altitudeM: 0 }, {}, 'error altitudeDefault 176-185'],
  ['a height with a 2D fix', { ...HERE, altitudeM: 0 }, { 199: '01' }, 'error altitudeDefault 176-185'],
  [
    'the same in flight',
    { ...TRACKING, ...HERE, altitudeM: 0 },
    { 190: '01' },
    'error altitudeDefault 176-185',
  ],
  ['a height with no fix', { ...HERE, altitudeM: 0 }, { 199: '00' }, 'warning altitudeDefault 176-185'],
  ['a fix without a position', {}, { 199: '10' }, 'warning fixWithoutPosition 199-200'],
  ['an age without a position', {}, { 165: '00000000000' }, 'warning fixWithoutPosition 165-175'],
  ['a time without a position', TRACKING, { 159: '0'.repeat(17) }, 'warning fixWithoutPosition 159-175'],
  ['an ELT(DT) without a navigation device', TRACKING, { 44: '1', 67: '1' }, 'error positionDefault 44-51'],
  ["a system beacon's number in a PLB", { tac: 65_521, testProtocol: false }, {}, 'error tacRange 1-16'],
  ['no fault in a system beacon', { tac: 65_521, testProtocol: false }, { 138: '111' }, ''],
  ['an MMSI without its MID', { mmsi: 123_456, testProtocol: false }, {}, 'error mmsi 94-123'],
  ['the same in a test', { mmsi: 123_456 }, {}, 'warning mmsi 94-123'],
  ["no fault in the MMSI of a ship's craft", { mmsi: 982_571_234, testProtocol: false }, {}, ''],
  ['a reserved battery code', {}, { 196: '110' }, 'error unassignedCode 196-198'],
  ['second 86400', { ...TRACKING, ...HERE }, { 159: '10101000110000000' }, 'error range 159-175'],
  ['field #1 from a PLB', { rotatingField: 1 }, {}, 'error rotatingField 155-158'],
  ['field #0 from an ELT(DT)', { beaconType: 'ELT(DT)' }, {}, 'error rotatingField 155-158'],
  ['field #2 without RLS', { rotatingField: 2 }, {}, 'error rotatingField 155-158'],
  ['an ELT(DT) with RLS', { ...TRACKING, rls: true }, {}, 'error trackingWithRls 42-42'],
  ['no RLM accepted', RLS, { 161: '00' }, 'error rlmRequest 161-162'],
  ['Type-2 feedback', RLS, { 171: '1' }, 'error rlmFeedback 170-191'],
  ['an RLM copy before an RLM', RLS, { 191: '1' }, 'error rlmFeedback 170-191'],
  ['feedback to BDS', RLS, { 167: '011 1' }, 'error rlmFeedback 170-191'],
])('finds %s', (_, fields, changes, findings) => {
  expect(findingsOf(read(recoded(bitsOf(fields), changes))).join()).toBe(findings);
});

test('six wrong bits are named, and seven are not', () => {
  const { bits, hexId } = encode(BEACON);
  const wrong = [1, 17, 43, 158, 203, 250];
  expect(read(invert(bits, wrong))).toMatchObject({ hexId, correctedBits: wrong, checks: { bch: false } });
  expect(read(invert(bits, [...wrong, 99]))).toMatchObject({ correctedBits: [], checks: { bch: false } });
});

test('the first of the 63 digits tells a self-test', () => {
  const [normal, selfTest] = [false, true].map((flag) => encode({ ...BEACON, selfTest: flag }).hex);
  expect([normal[0], selfTest[0], selfTest.slice(1)]).toEqual(['0', '8', normal.slice(1)]);
  expect([normal, selfTest].map((hex) => decode(hex).selfTest)).toEqual([false, true]);
});

test('51 digits have no BCH to check', () => {
  const { hex } = encode(BEACON);
  expect(decode(hex.slice(0, 51))).toMatchObject({ hex, checks: { bch: null }, findings: [] });
});

test('a 15 Hex ID of the second generation is told from one of the first', () => {
  const hexId = encode({ ...BEACON, mmsi: 257_000_001 }).hexId.slice(0, 15);
  const message = decode(hexId);
  expect(message).toMatchObject({ generation: 2, hexId, hex: '', findings: [] });
  expect(valuesOf(message)).toMatchObject({ tac: 10_001, serialNumber: 7, vesselIdType: 'mmsi', mmsi: null });
});

test('the position limit depends on the source', () => {
  const message = read(bitsOf(HERE));
  expect([positionLimit(message)?.maxM, positionLimit(message, 'external')?.maxM]).toEqual([30, 20]);
});
