import { InputError } from '../errors.js';
import { readTable } from '../inputs/table.js';
import { readText } from '../inputs/text.js';
import { parseTouchstone } from './touchstone.js';

export const BAND_HZ = { low: 406.0e6, centre: 406.05e6, high: 406.1e6 };
export const MAX_LOSS_DB = 120;
/** A single calibration point stands for the band if it lies this near. */
const NEAR_HZ = 1e6;

export interface LossPoint {
  frequencyHz: number;
  lossDb: number;
}

export interface PathLoss {
  /** One figure, or points in rising order that reach the band. */
  lossDb: number | LossPoint[];
  /** Standard uncertainty; null if unknown. */
  uncertaintyDb: number | null;
}

/** Straight lines between the points, in decibels. */
export function lossAt({ lossDb }: PathLoss, frequencyHz: number): number {
  if (typeof lossDb === 'number') return lossDb;
  const index = lossDb.findIndex((point) => point.frequencyHz >= frequencyHz);
  if (index <= 0) return lossDb[index === 0 ? 0 : lossDb.length - 1].lossDb;
  const [below, above] = [lossDb[index - 1], lossDb[index]];
  const share = (frequencyHz - below.frequencyHz) / (above.frequencyHz - below.frequencyHz);
  return below.lossDb + share * (above.lossDb - below.lossDb);
}

export function readLossFile(path: string): LossPoint[] {
  if (/\.(s\d+p|ts)$/i.test(path)) return parseTouchstone(readText(path, 'Touchstone file'), path);
  const table = readTable(path, 'path loss table', {
    frequency: { names: ['freq', 'f'] },
    loss: { names: ['path loss', 'attenuation', 'insertion loss'] },
  });
  return table.rows.map((row) => ({
    frequencyHz: row.number('frequency', 'Hz'),
    lossDb: row.number('loss', 'dB'),
  }));
}

/** Sorts the points, and refuses those that cannot give the loss at 406 MHz. */
export function tabulate(points: LossPoint[], name: string): LossPoint[] {
  const sorted = points.toSorted((a, b) => a.frequencyHz - b.frequencyHz);
  const twin = sorted.find(
    (point, i) => point.frequencyHz === sorted[i - 1]?.frequencyHz && point.lossDb !== sorted[i - 1].lossDb,
  );
  if (twin) throw new InputError(`${name} gives two path losses at ${twin.frequencyHz / 1e6} MHz. Keep one.`);
  const [lowHz, highHz] = [sorted[0].frequencyHz, sorted[sorted.length - 1].frequencyHz];
  if (lowHz > BAND_HZ.centre + NEAR_HZ || highHz < BAND_HZ.centre - NEAR_HZ) {
    throw new InputError(
      `${name} gives the path loss from ${lowHz} to ${highHz} Hz, which leaves out 406 MHz. Add a point there, or give the frequencies' unit, such as MHz.`,
    );
  }
  const lossDb = lossAt({ lossDb: sorted, uncertaintyDb: null }, BAND_HZ.centre);
  if (!(lossDb >= 0 && lossDb <= MAX_LOSS_DB)) {
    throw new InputError(
      `${name} gives a path loss of ${lossDb.toFixed(2)} dB at 406 MHz. A loss is positive and at most ${MAX_LOSS_DB} dB: check its sign and the ports.`,
    );
  }
  return sorted;
}
