import type { IqCapture } from '../../captures/capture.js';
import { fft, fftSize } from '../../dsp/fft.js';

/** The mask's margin the plain way: a Gaussian window slid over the capture in small steps. */
export function slowMargin(
  { samples, sampleRateHz, centerFrequencyHz }: IqCapture,
  carrierHz: number,
  amplitude: number,
) {
  const sigma = (Math.sqrt(Math.LN2) / (Math.PI * 100)) * sampleRateHz;
  const half = Math.round(4.5 * sigma);
  const window = Array.from({ length: 2 * half + 1 }, (_, i) => Math.exp(-0.5 * ((i - half) / sigma) ** 2));
  const gain = amplitude * window.reduce((sum, value) => sum + value);
  const size = fftSize(sampleRateHz / 10);
  const [frame, spectrum] = [new Float32Array(2 * window.length), new Float32Array(2 * size)];
  const peaks = new Float64Array(size);
  for (let at = 0; 2 * at + frame.length <= samples.length; at += Math.round(sampleRateHz / 1000)) {
    for (let i = 0; i < frame.length; i++) frame[i] = window[i >> 1] * samples[2 * at + i];
    fft(frame, spectrum);
    for (let k = 0; k < size; k++)
      peaks[k] = Math.max(peaks[k], spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2);
  }
  return peaks.reduce((least, peak, k) => {
    const hz = centerFrequencyHz! + ((k < size / 2 ? k : k - size) * sampleRateHz) / size;
    const away = Math.abs(hz - carrierHz);
    if (away < 3e3 || hz < 406e6 || hz > 406.1e6) return least;
    const dbc = away < 7e3 ? -20 : away < 12e3 ? -30 : away < 24e3 ? -35 : -40;
    return Math.min(least, dbc - 10 * Math.log10(peak / gain ** 2));
  }, Infinity);
}
