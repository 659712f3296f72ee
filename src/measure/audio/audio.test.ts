import { expect, test } from 'vitest';
import type { AudioCapture } from '../../captures/capture.js';
import { measure } from '../index.js';
import { type Beacon, SELF_TEST_SYNC, messageBits, transmit } from '../testing/beacon.js';
import { gaussian, seeded } from '../testing/random.js';

/** An FM discriminator with the squelch open: loud noise before and after the burst. */
function discriminate(changes: Partial<Beacon>): AudioCapture {
  const {
    samples: iq,
    sampleRateHz,
    start,
  } = transmit({ rateHz: 22_050, offsetHz: 150, snrDb: 28, trailS: 0.15, ...changes }).capture;
  const samples = Float32Array.from({ length: iq.length / 2 - 1 }, (_, n) => {
    const [a, b, c, d] = iq.subarray(2 * n, 2 * n + 4);
    return Math.atan2(d * a - c * b, c * a + d * b) / Math.PI;
  });
  return { kind: 'audio', samples, sampleRateHz, start };
}

function lowPass({ samples, sampleRateHz }: AudioCapture, cornerHz: number) {
  const gain = 1 - Math.exp((-2 * Math.PI * cornerHz) / sampleRateHz);
  let state = 0;
  return samples.map((value) => (state += gain * (value - state)));
}

function throughVoiceFilter(capture: AudioCapture): AudioCapture {
  const deemphasised = { ...capture, samples: lowPass(capture, 200) };
  const bass = lowPass(deemphasised, 300);
  return { ...capture, samples: deemphasised.samples.map((value, i) => value - bass[i]) };
}

const bitsIn = (capture: AudioCapture) => measure(capture).map((burst) => burst.bits);

test.each<[string, Partial<Beacon>]>([
  ['a long message', {}],
  ['a short message', { bits: messageBits(112, 2) }],
  ['a self-test cut to 112 bits', { bits: messageBits(144, 3, SELF_TEST_SYNC).slice(0, 112) }],
  ['the other polarity', { sense: -1 }],
  ['340 bit/s', { bitRate: 340 }],
  ['8 kS/s', { rateHz: 8000 }],
  ['96 kS/s', { rateHz: 96_000 }],
  ['a wrong sync bit', { bits: messageBits(144, 4, '111111011111111000101111') }],
  ['a message that is nearly all zeros', { bits: '1111111111111110001011110' + '0'.repeat(84) + '101' }],
])('reads %s, bare and through a voice filter', (_, changes) => {
  const capture = discriminate(changes);
  const bits = changes.bits ?? messageBits();
  expect(bitsIn(capture)).toEqual([bits]);
  expect(bitsIn(throughVoiceFilter(capture))).toEqual([bits]);
});

test('finds several bursts, with their times and no values', () => {
  const sent = [messageBits(144, 5), messageBits(112, 6, SELF_TEST_SYNC)];
  const [first, second] = sent.map((bits) => discriminate({ bits, leadS: 0.2 }));
  const bursts = measure({ ...first, samples: Float32Array.from([...first.samples, ...second.samples]) });
  expect(bursts).toMatchObject([
    { bits: sent[0], selfTest: false, bitsDoubt: null, values: {} },
    { bits: sent[1], selfTest: true, bitsDoubt: null, values: {} },
  ]);
  expect(bursts[0].start?.timeS).toBeCloseTo(1000.2, 2);
  expect(bursts[1].start?.timeS).toBeCloseTo(1000.2 + first.samples.length / 22_050, 2);
  expect(bursts[0].unmeasured.bitRate).toMatch(/message only/);
});

test('a wrong bit in noisy audio is in doubt', () => {
  const bursts = [1, 2, 3, 4, 5, 6].flatMap((seed) => measure(discriminate({ snrDb: 7, seed })));
  expect(bursts.length).toBeGreaterThan(0);
  expect(bursts.filter((burst) => burst.bits !== messageBits() && burst.bitsDoubt === null)).toEqual([]);
});

test('a message that the file cuts has no bits', () => {
  const capture = discriminate({});
  const bursts = measure({ ...capture, samples: capture.samples.subarray(0, 0.5 * 22_050) });
  expect(bursts).toMatchObject([{ bits: null, bitsDoubt: expect.stringMatching(/ends before/) }]);
});

const noise = gaussian(seeded(1));
test.each<[string, (timeS: number) => number]>([
  ['noise', noise],
  ['silence', () => 0],
  ['a tone at the bit rate', (timeS) => Math.sin(2 * Math.PI * 400 * timeS) + 0.2 * noise()],
  ['a homing sweep', (timeS) => Math.sin(2 * Math.PI * (1600 * (timeS % 0.4) - 1600 * (timeS % 0.4) ** 2))],
])('%s is no burst', (_, valueAt) => {
  const samples = Float32Array.from({ length: 3 * 22_050 }, (_, n) => valueAt(n / 22_050));
  expect(measure({ kind: 'audio', samples, sampleRateHz: 22_050, start: null })).toEqual([]);
});
