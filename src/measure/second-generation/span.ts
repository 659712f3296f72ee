import { mean, median, quantile, strongestRun } from '../../dsp/statistics.js';
import type { Baseband } from './baseband.js';

/** Seconds into the capture. */
export interface Span {
  fromS: number;
  toS: number;
}

const BLOCK_S = 0.5e-3;
/** A power's rise or fall is over by then, even a slow one. */
export const SETTLING_S = 5e-3;

/** The mean power of each whole block of `size` samples. */
export function blockPowers(samples: Float32Array, size: number): Float64Array {
  const powers = new Float64Array(Math.floor(samples.length / 2 / size));
  for (let block = 0; block < powers.length; block++) {
    let sum = 0;
    for (let i = 2 * block * size, end = i + 2 * size; i < end; i++) sum += samples[i] * samples[i];
    powers[block] = sum / size;
  }
  return powers;
}

/** What a capture holds before and after a burst, `guardS` away from it. */
export function silencesAround(burst: Span, durationS: number, guardS: number): Span[] {
  return [
    { fromS: 0, toS: burst.fromS - guardS },
    { fromS: burst.toS + guardS, toS: durationS },
  ].filter(({ fromS, toS }) => toS > fromS);
}

export function samplesOver(samples: Float32Array, rateHz: number, { fromS, toS }: Span): Float32Array {
  return samples.subarray(
    2 * Math.max(0, Math.ceil(fromS * rateHz)),
    2 * Math.max(0, Math.floor(toS * rateHz)),
  );
}

/**
 * Where the power is on, to about a millisecond, and the baseband's noise power beside it (null if there is
 * no silence). The code says where the burst should be; this says where it is.
 * @param coded where the code was held, and the power found in it. Without it the capture must be clean.
 */
export function findSpan(
  baseband: Baseband,
  coded: (Span & { power: number }) | null,
): Span & { noise: number | null } {
  const { points, rateHz, durationS } = baseband;
  const size = Math.round(BLOCK_S * rateHz);
  const powersOver = (span: Span): Float64Array => blockPowers(samplesOver(points, rateHz, span), size);
  const powers = powersOver({ fromS: 0, toS: durationS });
  const total = coded ? mean(powersOver(coded)) : quantile(powers, 0.9);
  const { from, to } = strongestRun(powers, total - 0.5 * (coded?.power ?? total));
  const span = { fromS: (from * size) / rateHz, toS: (to * size) / rateHz };
  const quiet = silencesAround(span, durationS, SETTLING_S).flatMap((silence) => [...powersOver(silence)]);
  return { ...span, noise: quiet.length >= 8 ? median(quiet) : null };
}
