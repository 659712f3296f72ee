import type { Limit } from '../src/standards/result.js';

/** The unit in which a value is shown, and its size in the record's unit. */
export interface Scale {
  unit: string;
  size: number;
}

/** Each scale serves magnitudes from `from` up. 1 s ± 1 ms reads best in milliseconds. */
const SCALES = new Map<string, (Scale & { from: number })[]>([
  [
    's',
    [
      { unit: 'h', size: 3600, from: 7200 },
      { unit: 's', size: 1, from: 2 },
      { unit: 'ms', size: 1e-3, from: 1e-3 },
      { unit: 'µs', size: 1e-6, from: 1e-12 },
    ],
  ],
  [
    'Hz',
    [
      { unit: 'MHz', size: 1e6, from: 1e6 },
      { unit: 'kHz', size: 1e3, from: 1e4 },
    ],
  ],
]);

/** Units whose values are all shown to the same step. */
const RESOLUTIONS = new Map([
  ['Hz', 0.1],
  ['m', 0.1],
  ['dB', 0.01],
  ['dBm', 0.01],
  ['dBi', 0.01],
  ['bit/s', 0.01],
  ['chip/s', 0.01],
  ['rad', 0.001],
  ['ppb', 0.001],
  ['ppb/min', 0.001],
]);

const MAX_DECIMALS = 16;

export function scaleFor(unit: string, magnitude: number): Scale {
  return SCALES.get(unit)?.find(({ from }) => Math.abs(magnitude) >= from) ?? { unit, size: 1 };
}

export function boundsOf(limit: Limit | null | undefined): number[] {
  return [limit?.min, limit?.max].filter((bound) => bound !== undefined);
}

/** With a true minus sign, and no sign on zero. */
export function fixed(value: number, decimals: number): string {
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && /[^0.]/.test(digits) ? `−${digits}` : digits;
}

export function withUnit(digits: string, unit: string): string {
  return unit === '' ? digits : `${digits} ${unit}`;
}

/** The decimals that show so many significant digits. */
export function significantDecimals(value: number, digits: number): number {
  if (value === 0 || !Number.isFinite(value)) return 0;
  const exponent = Math.floor(Math.log10(Math.abs(Number(value.toPrecision(digits)))));
  return Math.min(MAX_DECIMALS, Math.max(0, digits - 1 - exponent));
}

/** The fewest decimals that show a round value in full. One that has no end gets five digits. */
export function exactDecimals(value: number): number {
  const shown = Number(value.toPrecision(13));
  for (let decimals = 0; decimals <= significantDecimals(value, 10); decimals++) {
    if (Number(shown.toFixed(decimals)) === shown) return decimals;
  }
  return significantDecimals(value, 5);
}

export function hasResolution(unit: string): boolean {
  return RESOLUTIONS.has(unit);
}

/** The finest step worth showing of values of this magnitude, in the record's unit. */
export function resolutionOf(magnitude: number, unit: string, scale: Scale): number {
  const scaled = Math.abs(magnitude) / scale.size;
  return (
    RESOLUTIONS.get(unit) ??
    scale.size * 10 ** -significantDecimals(scaled, scaled < 1 ? 3 : scaled < 10 ? 4 : 5)
  );
}

/** Two significant digits of the uncertainty, as the GUM advises, but none finer than the resolution. */
export function decimalsFor(resolution: number, scale: Scale, uncertainty?: number | null): number {
  const most = significantDecimals(resolution / scale.size, 1);
  return uncertainty ? Math.min(most, significantDecimals(uncertainty / scale.size, 2)) : most;
}

/** At least `decimals`, and enough that rounding moves the value neither onto a bound nor across it. */
export function decimalsApart(value: number, bounds: number[], decimals: number): number {
  const tidy = (number: number): number => Number(number.toPrecision(15));
  const keepsSide = (bound: number): boolean =>
    Math.sign(Number(value.toFixed(decimals)) - tidy(bound)) === Math.sign(tidy(value) - tidy(bound));
  while (decimals < MAX_DECIMALS && !bounds.every(keepsSide)) decimals++;
  return decimals;
}
