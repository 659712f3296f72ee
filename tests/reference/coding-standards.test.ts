import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BCH_1, BCH_2 } from '../../src/coding/bch.js';
import { hexToBits } from '../../src/coding/bits.js';
import { moffset } from '../../src/coding/checksums.js';
import { decode, encode, registrationChecksum, type EncodeRequest } from '../../src/coding/index.js';
import { errorsOf, findingsOf, spacedLike, valuesOf } from '../../src/coding/testing/messages.js';
import { SHARED } from '../support/cli.js';

interface Example {
  number: number;
  hex: string;
  hexId?: string;
  fields: Partial<EncodeRequest>;
  /** As encoded, if that is not what went in. */
  position?: [latitude: number, longitude: number];
  /** The coarse position is not the nearest, so today's rule codes the message differently. */
  old?: string;
}

const dms = (degrees: number, minutes: number, seconds = 0) => degrees + minutes / 60 + seconds / 3600;
const MMSI = {
  protocol: 'standard-epirb-mmsi',
  countryCode: 257,
  beaconNumber: 2,
  positionSource: 'external',
  homing: true,
};
const NATIONAL = {
  protocol: 'national-epirb',
  countryCode: 257,
  serialNumber: 10_753,
  positionSource: 'external',
  homing: false,
  nationalUse: 42,
};

// The text is OCR output: a letter O in its hex stands for zero.
const EXAMPLES: Example[] = [
  {
    number: 1,
    hex: '5014E14806CBAC8D2DAA00',
    hexId: 'A029C2900D97591',
    fields: {
      protocol: 'maritime-user',
      countryCode: 257,
      mmsi: '743921',
      beaconNumber: '2',
      homing: '121.5',
      activation: 'manual',
    },
  },
  {
    number: 2,
    hex: '4DBDBDBC46554E8C8BD710',
    hexId: '9B7B7B788CAA9D1',
    fields: {
      protocol: 'radio-call-sign-user',
      countryCode: 219,
      callSign: 'XPAO2',
      beaconNumber: '1',
      homing: '121.5',
      activation: 'automatic',
    },
  },
  {
    number: 3,
    hex: '5F7601AC6E00000E4A0910',
    hexId: 'BEEC0358DC00001',
    fields: {
      protocol: 'serial-user',
      countryCode: 503,
      beaconType: 'ELT',
      serialNumber: 54_839,
      homing: '121.5',
      activation: 'automatic',
    },
  },
  {
    number: 4,
    hex: '53C32497380BA60FD0F526',
    hexId: 'A786492E70174C1',
    fields: {
      protocol: 'aviation-user',
      countryCode: 316,
      registration: 'C7518',
      beaconNumber: 0,
      homing: '121.5',
      activation: 'manual',
      fire: false,
      medicalHelp: true,
      disabled: true,
    },
  },
  // Printed with the ending CC, but its text says that bits 109-112 are not used.
  {
    number: 5,
    hex: '511781A82200000BB4E2C0',
    hexId: 'A22F03504400001',
    fields: {
      protocol: 'serial-user',
      countryCode: 273,
      beaconType: 'PLB',
      serialNumber: 54_289,
      homing: '121.5',
      activation: 'manual',
    },
  },
  // The data are groups of five ones and five zeros; the printed binary row has lost some.
  {
    number: 6,
    hex: '6D5FF07C1F07C1E02121C0',
    hexId: 'DABFE0F83E0F83C',
    fields: {
      protocol: 'test-user',
      countryCode: 725,
      testData: 0b11111_00000_11111_00000_11111_00000_11111_00000_1111_00,
      activation: 'manual',
    },
  },
  {
    number: 7,
    hex: 'DDD6AF7252000C8C236CA570017151',
    position: [dms(43, 32), dms(1, 28)],
    fields: {
      protocol: 'serial-user',
      countryCode: 477,
      beaconType: 'EPIRB-float-free',
      serialNumber: 506_153,
      tac: 100,
      homing: '121.5',
      positionSource: 'internal',
      position: '43 32 N 1 28 E',
    },
  },
  {
    number: 8,
    hex: '90127B92922BC02B4968F50450220B',
    position: [dms(43, 43, 56), dms(0, 58, 52)],
    old: '123-132',
    fields: { ...MMSI, mmsi: '506153' },
  },
  {
    number: 9,
    hex: '901A0A804AE001769AC9B4028AA140',
    hexId: '20341500BF81FE0',
    position: [dms(43, 31, 56), dms(1, 25, 52)],
    old: '120-126',
    fields: NATIONAL,
  },
  {
    number: 10,
    hex: '90127B92722BC00FF7B3B50443CA54',
    hexId: '2024F724E4FFBFF',
    position: [dms(43, 43, 56), dms(0, 11, 12)],
    fields: { ...MMSI, mmsi: '506151', position: `43° 43' 56" N, 0° 11'10" E` },
  },
  {
    number: 11,
    hex: '901A0A804AEA0002F3B3F4A142A843',
    hexId: '20341500BF81FE0',
    position: [dms(43, 43), dms(0, 1)],
    fields: { ...NATIONAL, position: '43° 42′ 58″ N, 0° 0′ 58″ E' },
  },
];

describe('G.005 Annex B', () => {
  test.each(EXAMPLES)('example $number decodes', ({ hex, hexId, fields, position, old }) => {
    const message = decode(hex);
    expect({ ...valuesOf(message), position: fields.position }).toMatchObject(fields);
    expect(message.position).toEqual(
      position
        ? { latitude: expect.closeTo(position[0], 9), longitude: expect.closeTo(position[1], 9) }
        : null,
    );
    expect(findingsOf(message)).toEqual(old ? [`warning oldFormat ${old}`] : []);
    if (hexId) expect(message.hexId).toBe(hexId);
  });

  test.each(EXAMPLES.filter(({ old }) => !old))('example $number encodes', ({ hex, fields }) => {
    expect(encode({ generation: 1, ...fields }).hex).toBe(hex);
  });

  test('example 3 as scanned is refused with its mend', () => {
    expect(() => decode('BEECO 358DC 00001')).toThrow('Did you mean BEEC0358DC00001?');
  });
});

test('G.005 Annex E: the 25 checksums', () => {
  const text = readFileSync(join(SHARED, 'standards/g005.txt'), 'utf8');
  const rows = [...text.slice(text.indexOf('Table E.3 - Example')).matchAll(/^\d+\t(\S{15})\t(\S{5})\s*$/gm)];
  expect(rows).toHaveLength(25);
  // Checksum 4 starts with a Cyrillic letter.
  expect(rows.map(([, hexId]) => registrationChecksum(hexId))).toEqual(
    rows.map((row) => row[2].replace('В', 'B')),
  );
});

describe('T.001 Annex B', () => {
  test('B1: the 21-bit BCH code', () => {
    const hex = '56E6804002202009655250';
    expect(BCH_1.parity(hexToBits(hex).slice(0, 61))).toBe('001011001010101001001');
    const message = decode(hex);
    expect(message).toMatchObject({ hexId: 'ADCD00800440401', countryCode: 366, findings: [] });
    expect(valuesOf(message)).toMatchObject({
      beaconType: 'EPIRB-float-free',
      homing: '121.5',
      activation: 'automatic',
    });
  });

  test('B2: the 12-bit BCH code, from the actual position', () => {
    const pattern = '10 0101 0111 0000 0000 0001 0111 0001 0101 0001';
    const { bits } = encode({
      generation: 1,
      protocol: 'test-user',
      countryCode: 227,
      position: "43°33.63' N 001°28.85' E",
    });
    expect(spacedLike(bits, 107, pattern)).toBe(pattern);
    expect(BCH_2.parity('10010101110000000000010111')).toBe('000101010001');
  });

  test('B3: Moffset', () => {
    expect(decode('193BFCE031BFDFF').moffset).toBe(52);
  });
});

describe('T.018', () => {
  const GROUND_SEGMENT = '0039823D32618658622811F0000000000003FFF004030680258';

  test('Appendix B: message, BCH code and Hex ID', () => {
    const { bits, hex, hexId } = encode({
      ...{
        generation: 2,
        tac: 230,
        serialNumber: 573,
        countryCode: 201,
        homing: true,
        testProtocol: false,
        beaconType: 'ELT',
      },
      position: '48,793153539336956 °N 69,00875866413116 °E',
      ...{
        elapsedHours: 1 + 27 / 60,
        positionAgeMinutes: 6.4,
        altitudeM: 430.24,
        hdop: 0.9,
        vdop: 1.9,
        batteryPercent: 80,
      },
    });
    expect(hex.slice(0, 51)).toBe(GROUND_SEGMENT);
    expect(bits.slice(202)).toBe('010010010010101001001111110001010111101001001001');
    expect(hexId).toBe('9934039823D000000000000');
  });

  test('Appendix B: its other hex form, with the filler bits last', () => {
    const message = decode('00E608F4C986196188A047C000000000000FFFC0100C1A00960');
    expect(message.fields).toEqual(decode(GROUND_SEGMENT).fields);
    expect(findingsOf(message)).toContain('warning padding 1-202');
  });

  test('Appendix C: a position from NMEA', () => {
    const { bits } = encode({
      generation: 2,
      tac: 1,
      serialNumber: 1,
      countryCode: 201,
      beaconType: 'ELT',
      position: '3546.295, N, 14821.291, W',
    });
    // The longitude is not worked there: 21.291 / 60 * 2^15 = 11627.7, which rounds up to 11628.
    const pattern = '0 0100011 110001011000011 1 10010100 010110101101100';
    expect(spacedLike(bits, 44, pattern)).toBe(pattern);
  });

  test('Appendix F: Moffset', () => {
    expect(moffset('9934039823D8000')).toBe(7);
  });
});

test('the synthetic recordings carry messages that break no rule', () => {
  const truth = readFileSync(join(SHARED, 'reference/synthetic/truth.json'), 'utf8');
  const messages = new Set([...truth.matchAll(/"hex": "(\w+)"/g)].map(([, hex]) => hex));
  expect(messages.size).toBeGreaterThan(3);
  expect([...messages].flatMap((hex) => errorsOf(decode(hex)))).toEqual([]);
});
