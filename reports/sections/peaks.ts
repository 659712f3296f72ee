import type { Curve } from '../../src/measure/measurement.js';
import { fixed } from '../numbers.js';

export interface Peak {
  offsetHz: number;
  levelDbc: number;
  /** Under the mask; negative above it. */
  roomDb: number;
}

/** A point is a peak if none this many places to either side is higher. */
const NEIGHBOURS = 8;

/** The peaks that the mask limits, the nearest to it first. Around the carrier, at 0 dBc, it limits none. */
export function peaksUnderMask(spectrum: Curve, mask: Curve): Peak[] {
  const peaks = spectrum.x.flatMap((offsetHz, index): Peak[] => {
    const levelDbc = spectrum.y[index];
    const corner = mask.x.findIndex((from, place) => from <= offsetHz && offsetHz < mask.x[place + 1]);
    if (corner < 0) return [];
    const share = (offsetHz - mask.x[corner]) / (mask.x[corner + 1] - mask.x[corner]);
    const maskDbc = mask.y[corner] + share * (mask.y[corner + 1] - mask.y[corner]);
    return maskDbc < 0 && Number.isFinite(levelDbc)
      ? [{ offsetHz, levelDbc, roomDb: maskDbc - levelDbc }]
      : [];
  });
  const nearest = (peak: Peak, index: number): boolean =>
    peaks
      .slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1)
      .every((other) => other.roomDb >= peak.roomDb);
  return peaks.filter(nearest).sort((a, b) => a.roomDb - b.roomDb);
}

export function describePeak({ offsetHz, levelDbc }: Peak): string {
  return `${fixed(levelDbc, 1)} dBc at ${offsetHz > 0 ? '+' : ''}${fixed(offsetHz / 1e3, 1)} kHz`;
}
