import { bytesPerInstant, readSamples, type SampleStream } from './recording.js';

/** What the two channels of a WAV file show about themselves. */
export interface StereoContent {
  /** Null if it could be either. */
  signal: 'iq' | 'audio' | null;
  louderChannel: 0 | 1;
}

const BLOCK_S = 0.02;
const MAX_BLOCKS = 4000;
const MAX_SAMPLES = 4e6;
/** No receiver writes audio faster than this. */
const MAX_AUDIO_RATE_HZ = 96e3;

/** Means over a block, of the left channel x and the right channel y. */
type Moments = Record<'x' | 'y' | 'xx' | 'yy' | 'xy' | 'powerSquared' | 'turn', number>;

/** Looks at the loudest parts of a stream that is laid out as I/Q; of a pipe, at its beginning. */
export function examineStereo(stream: SampleStream): StereoContent {
  const blocks = sampleBlocks(stream);
  const varianceOf = ({ x, y, xx, yy }: Moments): number => xx - x * x + yy - y * y;
  const loudest = Math.max(...blocks.map(varianceOf));
  const loud = blocks.filter((block) => varianceOf(block) > loudest / 4);
  const mean = (of: (block: Moments) => number): number =>
    loud.reduce((sum, block) => sum + of(block), 0) / loud.length;

  const left = mean(({ x, xx }) => xx - x * x);
  const right = mean(({ y, yy }) => yy - y * y);
  const shared = mean(({ x, y, xy }) => xy - x * y);
  // 0 where one channel is empty or a copy of the other, 1 where they are equal and independent.
  const roundness = (4 * (left * right - shared * shared)) / (left + right) ** 2;
  const steadyEnvelope = mean((block) => block.powerSquared / (block.xx + block.yy) ** 2) < 1.3;
  // Only I/Q can have more power on one side of zero frequency than on the other.
  const rotates = Math.abs(mean((block) => block.turn)) > 0.1 * (left + right);

  const louderChannel = right > left ? 1 : 0;
  if (roundness < 0.02) return { signal: 'audio', louderChannel };
  const isIq = steadyEnvelope || rotates || (roundness > 0.9 && stream.sampleRateHz > MAX_AUDIO_RATE_HZ);
  return { signal: isIq ? 'iq' : null, louderChannel };
}

function sampleBlocks(stream: SampleStream): Moments[] {
  const length = Math.min(1000, Math.ceil(BLOCK_S * stream.sampleRateHz));
  const total = stream.bytes.size === null ? MAX_SAMPLES : stream.bytes.size / bytesPerInstant(stream);
  const step = Math.max(length, Math.ceil(total / MAX_BLOCKS));
  const blocks: Moments[] = [];
  for (let first = 0; first < total; first += step) {
    const samples = readSamples(stream, first, length);
    if (samples.length < 2 * length) break;
    blocks.push(momentsOf(samples));
  }
  return blocks.filter((block) => Number.isFinite(block.powerSquared));
}

function momentsOf(samples: Float32Array): Moments {
  const sums: Moments = { x: 0, y: 0, xx: 0, yy: 0, xy: 0, powerSquared: 0, turn: 0 };
  const weight = 1 / (samples.length / 2 - 1);
  for (let i = 2; i < samples.length; i += 2) {
    const x = samples[i];
    const y = samples[i + 1];
    sums.x += weight * x;
    sums.y += weight * y;
    sums.xx += weight * x * x;
    sums.yy += weight * y * y;
    sums.xy += weight * x * y;
    sums.powerSquared += weight * (x * x + y * y) ** 2;
    sums.turn += weight * (samples[i - 2] * y - samples[i - 1] * x);
  }
  return sums;
}
