import { expect, test } from 'vitest';
import type { SampleStream } from '../captures/recording.js';
import { findBursts } from './finder.js';
import { OFFSET_HZ, type Scene, streamOf, type Transmission } from './testing/scene.js';

function sight(scene: Scene, overrides?: Partial<SampleStream>) {
  const sightings = [...findBursts(streamOf(scene, overrides), () => {})];
  return sightings.map(({ from, to, ...rest }) => ({
    fromS: from / scene.rateHz,
    toS: to / scene.rateHz,
    ...rest,
  }));
}

/** Each burst is sighted once, whole, and with a margin. */
function expectWhole(scene: Scene, bursts: Transmission[], overrides?: Partial<SampleStream>) {
  const sightings = sight(scene, overrides);
  expect(sightings).toHaveLength(bursts.length);
  bursts.forEach(({ atS, kind, offsetHz }, index) => {
    const { fromS, toS, wide } = sightings[index];
    expect(wide).toBe(kind === 'second-generation');
    for (const marginS of [atS - fromS, toS - atS - (wide ? 1 : 0.52)]) {
      expect(marginS).toBeGreaterThan(0.015);
      expect(marginS).toBeLessThan(0.6);
    }
    expect(Math.abs(sightings[index].offsetHz! - (offsetHz ?? (wide ? 0 : OFFSET_HZ)))).toBeLessThan(
      wide ? 15e3 : 300,
    );
  });
  return sightings;
}

test('bursts are found once each, on and around the seams of the search', () => {
  const transmissions = [0.1, 3.9, 4.99, 7.7, 9.001, 11.9, 13.3].map((atS) => ({ atS }));
  expectWhole({ rateHz: 50e3, seconds: 14, transmissions }, transmissions);
});

test('a first-generation burst at 0 dB in 250 kHz is found past a DC spike and a stronger steady carrier', () => {
  const bursts = [{ atS: 2.3 }];
  const carrier = { kind: 'carrier', atS: -1, forS: 9, offsetHz: 30e3, magnitude: 2 } as const;
  expectWhole({ rateHz: 250e3, seconds: 4, snrDb: 0, dc: 1, transmissions: [...bursts, carrier] }, bursts);
});

test('a burst on the DC spike is found', () => {
  const transmissions = [{ atS: 2.3, offsetHz: 0 }];
  expectWhole({ rateHz: 50e3, seconds: 4, snrDb: 20, dc: 0.1, transmissions }, transmissions);
});

test.each([-10, -3, 3, 10, 50])('a second-generation burst at %i dB in 100 kHz is found', (snrDb) => {
  const transmissions = [{ atS: 2.13, kind: 'second-generation' as const }];
  expectWhole({ rateHz: 100e3, seconds: 5, snrDb, transmissions }, transmissions);
});

test('noise alone gives nothing', () => {
  expect(sight({ rateHz: 100e3, seconds: 30, snrDb: 0, dc: 0.3, transmissions: [] })).toEqual([]);
});

test('bursts that fill nine tenths of the time are told apart', () => {
  const transmissions = [0, 1, 2, 3, 4, 5].map((index) => ({ atS: 0.03 + 0.587 * index }));
  expectWhole({ rateHz: 50e3, seconds: 3.55, transmissions }, transmissions);
});

test('digital silence between the bursts is no obstacle', () => {
  const transmissions = [{ atS: 1 }, { atS: 3 }];
  expectWhole({ rateHz: 50e3, seconds: 4, snrDb: Infinity, transmissions }, transmissions);
});

test('a burst outside the band is found too', () => {
  const transmissions = [
    { atS: 1, offsetHz: 110e3 },
    { atS: 2.5, offsetHz: -3e3 },
  ];
  expectWhole({ rateHz: 250e3, seconds: 4, snrDb: 30, transmissions }, transmissions);
});

test('two beacons that overlap in time are both sighted, as crowded; a spur is part of its burst', () => {
  const bursts = [{ atS: 1 }, { atS: 1.2, offsetHz: -10e3, magnitude: 0.1 }, { atS: 3 }];
  const spur = { kind: 'carrier', atS: 3, forS: 0.52, offsetHz: 12e3, magnitude: 0.05 } as const;
  const sightings = expectWhole({ rateHz: 50e3, seconds: 4, transmissions: [...bursts, spur] }, bursts);
  expect(sightings.map(({ crowded }) => crowded)).toEqual([true, true, false]);
});

test('a carrier that stays on is reported, and hides no burst', () => {
  const carrier = { kind: 'carrier', atS: 1, forS: 4, offsetHz: 10e3, magnitude: 2 } as const;
  const sightings = sight({
    rateHz: 50e3,
    seconds: 6,
    transmissions: [carrier, { atS: 2 }],
  });
  expect(sightings).toMatchObject([
    { offsetHz: expect.closeTo(10e3, -3), overlong: true },
    { offsetHz: expect.closeTo(OFFSET_HZ, -3), crowded: true },
  ]);
});

test('bursts that the ends of the recording cut are sighted too', () => {
  const sightings = sight({ rateHz: 50e3, seconds: 4, transmissions: [{ atS: -0.1 }, { atS: 3.6 }] });
  expect(sightings).toMatchObject([{ fromS: 0 }, { fromS: expect.closeTo(3.5, 1) }]);
});

test('a wide recording that is all burst is taken whole, at the frequency of the burst', () => {
  const scene = { rateHz: 1e6, seconds: 0.51, transmissions: [{ atS: -0.005, offsetHz: 300e3 }] };
  const sightings = sight(scene, { centerFrequencyHz: null });
  expect(sightings).toMatchObject([{ fromS: 0, offsetHz: expect.closeTo(300e3, -3) }]);
  expect(sightings[0].toS).toBeGreaterThan(0.51);
});
