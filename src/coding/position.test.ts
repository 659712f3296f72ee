import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../errors.js';
import { parsePosition } from './parse-position.js';
import { distanceM, formatPosition } from './position.js';
import { SEEDED } from './testing/messages.js';

test.each([
  '-33.755, 151.2525',
  '-33.755 +151.2525',
  '-33.755,151.2525',
  '−33,755; 151,2525',
  '-33,755 151,2525',
  '-33.755° 151.2525°',
  '33.755 S, 151.2525 E',
  '33,755S 151,2525E',
  'S33.755 E151.2525',
  '151.2525e 33.755s',
  `33°45'18"S 151°15'09"E`,
  '33º 45′ 18″ S, 151º 15′ 9″ E',
  `-33° 45' 18" 151° 15' 9"`,
  '33 45.3 S 151 15.15 E',
  '33-45.3S 151-15.15E',
  '-33:45:18, 151:15:09',
  '3345.300, S, 15115.150, E',
  '$GPGGA,120000,3345.300,S,15115.150,E,1,08,0.9,5.0,M,,M,,',
  '$GNRMC,120000,A,3345.300,S,15115.150,E,0,0,010125,,',
  '$GPGLL,3345.300,S,15115.150,E,120000,A',
])('reads %s', (text) => {
  expect(parsePosition(text)).toEqual({
    latitude: expect.closeTo(-33.755, 9),
    longitude: expect.closeTo(151.2525, 9),
  });
});

test('takes a sentence whose checksum is the exclusive or of its characters', () => {
  const body = 'GPGLL,0030.0,N,00030.0,W,,A';
  const sum = Buffer.from(body).reduce((total, byte) => total ^ byte);
  expect(parsePosition(`$${body}*${sum.toString(16)}`)).toEqual({ latitude: 0.5, longitude: -0.5 });
  expect(() => parsePosition(`$${body}*${(sum ^ 1).toString(16)}`)).toThrow('checksum');
});

test.each([
  ['43.5', 'one latitude and one longitude'],
  ['43,5,1,2', 'one latitude and one longitude'],
  ['1e-5, 3', 'one latitude and one longitude'],
  ['43 30 1 15', 'one latitude and one longitude'],
  ['151.2, -33.8', 'latitude must be from -90 to 90'],
  ['43 60 N 1 E', 'below 60'],
  ['43.5 30 N 1 E', 'latitude is not clear'],
  ['-43 S 1 E', 'latitude is not clear'],
  ['43 N 1 N', 'longitude is not clear'],
  ['$GPRMC,120000,V,3345.300,S,15115.150,E', 'no fix'],
  ['$GPGGA,120000,,,,,0', 'no fix'],
  ['$GPGSV,3,1', 'holds no position'],
])('refuses %s', (text, complaint) => {
  expect(() => parsePosition(text)).toThrow(complaint);
});

test('reads back what it prints', () => {
  const seconds = (limit: number) =>
    fc.integer({ min: -limit * 3600, max: limit * 3600 }).map((count) => count / 3600);
  fc.assert(
    fc.property(seconds(90), seconds(180), (latitude, longitude) => {
      expect(
        distanceM(parsePosition(formatPosition({ latitude, longitude })), { latitude, longitude }),
      ).toBeLessThan(1e-3);
    }),
    SEEDED,
  );
});

test('any text is a position on the earth or is refused as input', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...`0159.,; -NSEW°'$*`) }), (text) => {
      try {
        expect(Math.abs(parsePosition(text).latitude)).toBeLessThanOrEqual(90);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

test('distances follow WGS 84', () => {
  const radians = (0.01 * Math.PI) / 180;
  // At the equator, the radii of curvature are 6378137 m east-west and 6335439 m north-south.
  expect(distanceM({ latitude: 0, longitude: 179.995 }, { latitude: 0, longitude: -179.995 })).toBeCloseTo(
    6_378_137 * radians,
    2,
  );
  expect(distanceM({ latitude: 0, longitude: 0 }, { latitude: 0.01, longitude: 0 })).toBeCloseTo(
    6_335_439 * radians,
    2,
  );
});
