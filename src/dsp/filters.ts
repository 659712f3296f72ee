/** Frequencies here are in cycles a sample; complex samples are I, Q, I, Q ... */

/** Moves the spectrum up by `frequency`. The first sample keeps its phase. */
export function shiftFrequency(
  samples: Float32Array,
  frequency: number,
  output: Float32Array = new Float32Array(samples.length),
): Float32Array {
  const stepRe = Math.cos(2 * Math.PI * frequency);
  const stepIm = Math.sin(2 * Math.PI * frequency);
  // In double precision the rotation strays by less than 1e-8 in 1e8 samples.
  let re = 1;
  let im = 0;
  for (let i = 0; i < samples.length; i += 2) {
    const x = samples[i];
    const y = samples[i + 1];
    output[i] = x * re - y * im;
    output[i + 1] = x * im + y * re;
    const next = re * stepRe - im * stepIm;
    im = re * stepIm + im * stepRe;
    re = next;
  }
  return output;
}

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** A linear-phase low-pass filter (Kaiser window) of odd length and unit gain. */
export function lowPassTaps(passEdge: number, stopEdge: number, attenuationDb = 80): Float64Array {
  const half = Math.ceil((attenuationDb - 7.95) / (14.36 * (stopEdge - passEdge)) / 2);
  const beta = 0.1102 * (attenuationDb - 8.7);
  const taps = Float64Array.from({ length: 2 * half + 1 }, (_, i) => {
    const x = Math.PI * (passEdge + stopEdge) * (i - half);
    return (x === 0 ? 1 : Math.sin(x) / x) * besselI0(beta * Math.sqrt(1 - ((i - half) / half) ** 2));
  });
  const gain = taps.reduce((sum, tap) => sum + tap);
  return taps.map((tap) => tap / gain);
}

/**
 * Filters complex samples and keeps one in `factor`, without delay: output n lies at input n · factor.
 * The first and last samples stand in for those beyond the ends, which so do not look like edges.
 */
export function decimate(samples: Float32Array, taps: Float64Array, factor: number): Float32Array {
  const count = samples.length / 2;
  const half = (taps.length - 1) / 2;
  const output = new Float32Array(2 * Math.ceil(count / factor));
  for (let n = 0; 2 * n < output.length; n++) {
    const first = n * factor - half;
    const inside = first >= 0 && first + taps.length <= count;
    let re = 0;
    let im = 0;
    for (let k = 0; k < taps.length; k++) {
      const i = 2 * (inside ? first + k : Math.min(count - 1, Math.max(0, first + k)));
      re += taps[k] * samples[i];
      im += taps[k] * samples[i + 1];
    }
    output[2 * n] = re;
    output[2 * n + 1] = im;
  }
  return output;
}
