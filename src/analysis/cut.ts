import type { IqCapture } from '../captures/capture.js';
import { captureOf, readSamples, type SampleStream } from '../captures/recording.js';
import { fullScaleOf } from '../captures/samples.js';
import { decimate, lowPassTaps, shiftFrequency } from '../dsp/filters.js';
import { clamp } from '../dsp/statistics.js';
import { MAX_PLAIN_RATE_HZ, type Sighting } from './finder.js';

export interface Cut {
  capture: IqCapture;
  /** Of the burst from the capture's centre, where it is known. */
  offsetHz: number | null;
  /** Some values were not numbers, and are now zero. */
  damaged: boolean;
}

/** The least rates that keep the whole band around any carrier in it, and a spread signal's skirts. */
const NARROW_RATE_HZ = 300e3;
const WIDE_RATE_HZ = 600e3;
/** The flat part of the band, as a share of the rate: of the filter here, and at best of a receiver's. */
const FLAT = 0.8;
const RECEIVER_FLAT = 0.9;
const BLOCK_SAMPLES = 5000;

/** Notes what was wrong with the samples as they were stored, which filtering would hide. */
class Inspector {
  damaged = false;
  private clipped = 0;
  private counted = 0;

  constructor(private readonly stream: SampleStream) {}

  inspect(samples: Float32Array): Float32Array {
    if (this.stream.encoding.type.startsWith('f')) this.clearNonNumbers(samples);
    else this.countClipped(samples);
    return samples;
  }

  get clipping(): Pick<IqCapture, 'clippedFraction'> {
    const known = this.counted > 0 && this.stream.clippedFraction === undefined;
    return known ? { clippedFraction: this.clipped / this.counted } : {};
  }

  private clearNonNumbers(samples: Float32Array): void {
    for (let i = 0; i < samples.length; i += 2) {
      if (Number.isFinite(samples[i] + samples[i + 1])) continue;
      this.damaged = true;
      samples.fill(0, i, i + 2);
    }
  }

  private countClipped(samples: Float32Array): void {
    // Symmetric converters stop one step short of the most negative integer.
    const limit = 1 - Math.max(1.25 / fullScaleOf(this.stream.encoding), 1e-4);
    // A prime stride does not keep step with the carrier.
    const stride = 2 * (samples.length > 40_000 ? 11 : 1);
    for (let i = 0; i < samples.length; i += stride) {
      this.counted++;
      if (Math.abs(samples[i]) >= limit || Math.abs(samples[i + 1]) >= limit) this.clipped++;
    }
  }
}

/** The capture of a sighting: as recorded, or moved and decimated if the recording is much wider than the band. */
export function cutBurst(
  stream: SampleStream,
  sighting: Sighting,
  allocate?: (values: number) => Float32Array,
): Cut {
  const inspector = new Inspector(stream);
  const { from, to, offsetHz, wide } = sighting;
  if (offsetHz === null || stream.sampleRateHz <= MAX_PLAIN_RATE_HZ) {
    const samples = inspector.inspect(readSamples(stream, from, to - from, allocate?.(2 * (to - from))));
    return {
      capture: { ...captureOf(stream, from, samples), ...inspector.clipping },
      offsetHz,
      damaged: inspector.damaged,
    };
  }
  const factor = Math.floor(stream.sampleRateHz / (wide ? WIDE_RATE_HZ : NARROW_RATE_HZ));
  const sampleRateHz = stream.sampleRateHz / factor;
  // Whole cycles a block, so that the blocks join without a step in phase.
  const gridHz = sampleRateHz / BLOCK_SAMPLES;
  const shiftHz = gridHz * Math.round(offsetHz / gridHz);
  const { first, samples } = downconvert(stream, sighting, { shiftHz, factor }, inspector);
  const roomHz = (stream.usableBandwidthHz ?? RECEIVER_FLAT * stream.sampleRateHz) - 2 * Math.abs(shiftHz);
  const { centerFrequencyHz } = stream;
  const capture: IqCapture = {
    ...captureOf(stream, first, samples),
    ...inspector.clipping,
    sampleRateHz,
    usableBandwidthHz: clamp(roomHz, 0.1 * sampleRateHz, FLAT * sampleRateHz),
    ...(centerFrequencyHz !== null && {
      centerFrequencyHz: centerFrequencyHz + shiftHz,
      dcSpikeHz: stream.dcSpikeHz ?? centerFrequencyHz,
    }),
  };
  return { capture, offsetHz: offsetHz - shiftHz, damaged: inspector.damaged };
}

/** Block by block, so that a second at any rate needs little memory. */
function downconvert(
  stream: SampleStream,
  { from, to }: Sighting,
  { shiftHz, factor }: { shiftHz: number; factor: number },
  inspector: Inspector,
): { first: number; samples: Float32Array } {
  const taps = factor === 1 ? Float64Array.of(1) : lowPassTaps(FLAT / 2 / factor, (1 - FLAT / 2) / factor);
  // Output samples at each end of a block that the filter has not seen whole.
  const rim = Math.ceil(taps.length / 2 / factor);
  const buffer = new Float32Array(2 * factor * (BLOCK_SAMPLES + 2 * rim));
  const output = new Float32Array(2 * Math.ceil((to - from) / factor));
  let filled = 0;
  for (let first = from; first < to; first += factor * BLOCK_SAMPLES) {
    const block = inspector.inspect(
      readSamples(stream, first, Math.min(buffer.length / 2, to - first), buffer),
    );
    const filtered = decimate(shiftFrequency(block, -shiftHz / stream.sampleRateHz, block), taps, factor);
    const settled = filtered.subarray(2 * rim, -2 * rim);
    output.set(settled, filled);
    filled += settled.length;
  }
  return { first: from + factor * rim, samples: output.slice(0, filled) };
}
