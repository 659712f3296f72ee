import type { Profile } from '../beacon/profile.js';
import type { Papers } from '../beacon/traits.js';

const steps = (first: number, last: number, step: number): number[] =>
  Array.from({ length: (last - first) / step + 1 }, (_, index) => first + index * step);

const AZIMUTHS_DEG = steps(0, 350, 10);
/** C/S T.018 2.4.2 asks more of the elevations below this. */
const HIGH_FROM_DEG = 55;
const HIGH_SHARE = 7 / 16;
const WEAK_EIRP_DBM = 30;

/** Whether an azimuth lies in a notch of the pattern that takes this share of the circle. */
const inNotch = (azimuthDeg: number, share: number): boolean =>
  azimuthDeg < 10 * Math.round(AZIMUTHS_DEG.length * share);
const shareOutside = (percentWithin = 100): number => 1 - percentWithin / 100;
const cosine = (degrees: number): number => Math.cos((degrees * Math.PI) / 180);

function gainDbi({ type }: Profile, papers: Papers, azimuthDeg: number, elevationDeg: number): number {
  if (papers.antennaGain !== undefined) {
    // Close to the limit on both sides, so that the notch adds little to the variation with azimuth.
    const lowestDbi = type === 'ELT(DT)' ? -2 : -3;
    return lowestDbi + (inNotch(azimuthDeg, shareOutside(papers.antennaGain)) ? -0.5 : 0.5);
  }
  return (
    0.8 * cosine(4 * (elevationDeg - 25)) +
    ((papers.antennaAzimuthVariation ?? 1) / 2) * cosine(2 * azimuthDeg)
  );
}

function eirpDbm(papers: Papers, azimuthDeg: number, elevationDeg: number): number {
  const notch =
    elevationDeg < HIGH_FROM_DEG
      ? shareOutside(papers.eirpLowElevation)
      : shareOutside(papers.eirp) / HIGH_SHARE;
  return inNotch(azimuthDeg, notch)
    ? WEAK_EIRP_DBM
    : 39 + cosine(2 * (elevationDeg - 20)) + 0.5 * cosine(2 * azimuthDeg);
}

/** The antenna range's table: gain for the first generation, EIRP for the second. */
export function antennaTable(profile: Profile, papers: Papers): string {
  const second = profile.generation === 2;
  const rows = AZIMUTHS_DEG.flatMap((azimuthDeg) =>
    steps(10, second ? 85 : 55, 5).map((elevationDeg) => {
      const value = second
        ? eirpDbm(papers, azimuthDeg, elevationDeg)
        : gainDbi(profile, papers, azimuthDeg, elevationDeg);
      return `${azimuthDeg},${elevationDeg},${value.toFixed(2)}\n`;
    }),
  );
  return `Azimuth (deg),Elevation (deg),${second ? 'EIRP (dBm)' : 'Gain (dBi)'}\n${rows.join('')}`;
}
