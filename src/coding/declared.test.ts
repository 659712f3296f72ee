import { expect, test } from 'vitest';
import { checkDeclared, decodeBits, encode, type EncodeRequest, type FieldValue } from './index.js';
import { findingsOf } from './testing/messages.js';

function check(request: EncodeRequest, coding: Record<string, FieldValue>, length?: number) {
  const message = decodeBits(encode(request).bits.slice(0, length), request);
  return findingsOf({ findings: checkDeclared(message, coding) });
}

const EPIRB = { generation: 1, protocol: 'standard-epirb-mmsi', mmsi: 257_012_345, homing: true } as const;
const PLB = { generation: 2, tac: 10_001, serialNumber: 7, countryCode: 257, beaconType: 'PLB' } as const;

test('a declaration may use any spelling of key and value', () => {
  const coding = {
    Protocol: 'Standard EPIRB MMSI',
    country_code: '257',
    MMSI: '257012345',
    homing: 'yes',
    testProtocol: false,
  };
  expect(check(EPIRB, coding)).toEqual([]);
  expect(check(EPIRB, { mmsi: 12_345 })).toEqual([]);
});

test.each<[Record<string, FieldValue>, string]>([
  [{ mmsi: 12_346 }, '41-60'],
  [{ mmsi: 258_012_345 }, '41-60'],
  [{ homing: false }, '112-112'],
  [{ countryCode: 'Norway?' }, '27-36'],
  [{ protocol: 'rls' }, '37-40'],
  [{ testProtocol: true }, '25-85'],
  [{ callSign: 'LAXY' }, '25-85'],
  [{ mmssi: 12_345 }, '25-85'],
])('%j is contradicted', (coding, bits) => {
  expect(check(EPIRB, coding)).toEqual([`error declared ${bits}`]);
});

test('a field that only another burst carries is a note', () => {
  expect(check(PLB, { rlsProvider: 'Galileo' })).toEqual(['note declaredNotShown 1-202']);
  const selfTest = {
    generation: 1,
    protocol: 'national-test',
    countryCode: 257,
    serialNumber: 1,
    selfTest: true,
  } as const;
  expect(check(selfTest, { nationalUse: 3 }, 112)).toEqual(['note declaredNotShown 25-85']);
});

test('another kind of identity, or a missing position source, is an error', () => {
  expect(check(PLB, { mmsi: 257_012_345 })).toEqual(['error declared 1-202']);
  expect(
    check({ generation: 1, protocol: 'test-user', countryCode: 257 }, { positionSource: 'internal' }),
  ).toEqual(['error declared 25-85']);
});
