import { createRequire } from 'node:module';
import type * as MathJs from 'mathjs';
import { InputError } from '../errors.js';

const SECONDS = {
  ns: 1e-9,
  us: 1e-6,
  μs: 1e-6,
  ms: 1e-3,
  s: 1,
  sec: 1,
  min: 60,
  h: 3600,
  hr: 3600,
  hours: 3600,
};
const FRACTIONS = { ppb: 1e-9, ppm: 1e-6, '%': 1e-2 };
const RATES = { 'S/s': 1, sps: 1, 'kS/s': 1e3, ksps: 1e3, 'MS/s': 1e6, msps: 1e6, k: 1e3, M: 1e6 };

/** Units that convert into each other, with their sizes. */
const FAMILIES: Record<string, number>[] = [
  { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9, ...RATES },
  SECONDS,
  FRACTIONS,
  { V: 1, mV: 1e-3 },
  { A: 1, mA: 1e-3 },
  { m: 1, km: 1e3 },
  { rad: 1, mrad: 1e-3, deg: Math.PI / 180, '°': Math.PI / 180, degrees: Math.PI / 180 },
  { '°C': 1, C: 1, degC: 1 },
];

/** Which mark is the decimal one, where the rest of the file shows it. */
export type DecimalMark = '.' | ',' | 'unknown';

const NUMBER = /^([+-]?(?:\d[\d.,'’_ ]*|[.,]\d+))(?:[eE]([+-]?\d+))?\s*(.*)$/s;

/** A number as people write it, in `unit`: "406.031 MHz", "30,5 dB", "−20 °C". A bare number is in `unit`. */
export function parseQuantity(input: string | number, unit: string, mark: DecimalMark = 'unknown'): number {
  const text = String(input).normalize('NFKC').replace(/[−–‐]/g, '-').trim();
  const match = text.length <= 80 ? NUMBER.exec(text) : null;
  const value = match ? Number(`${plainDigits(match[1].trim(), mark)}e${match[2] ?? 0}`) : NaN;
  if (!match || !Number.isFinite(value)) {
    throw new InputError(
      `"${text.slice(0, 80)}" is not a number. Write it like 12.5${unit && ` or "12.5 ${unit}"`}.`,
    );
  }
  return match[3] === '' ? value : convert(value, match[3], unit);
}

function plainDigits(written: string, mark: DecimalMark): string {
  const digits = written.replace(/(?<=\d)['’_ ](?=\d{3}(?!\d))/g, '');
  const marks: string[] = digits.match(/[.,]/g) ?? [];
  const last = marks.at(-1);
  if (last === undefined) return digits;
  if (marks.length === 1) {
    const mayGroupThousands = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(digits);
    if (mayGroupThousands && last !== (mark === 'unknown' ? '.' : mark)) {
      const [decimal, whole] = [digits.replace(',', '.'), digits.replace(last, '')];
      throw new InputError(
        `"${written}" may mean ${decimal} or ${whole}. Write it without a thousands mark, with one kind of decimal mark.`,
      );
    }
    return digits.replace(',', '.');
  }
  const group = marks[0];
  const [whole, fraction = '0'] = last === group ? [digits] : digits.split(last);
  const wellGrouped = new RegExp(`^[+-]?\\d{1,3}(\\${group}\\d{3})+$`).test(whole);
  const oneDecimalMark = last === group || marks.indexOf(last) === marks.length - 1;
  return wellGrouped && oneDecimalMark ? `${whole.replaceAll(group, '')}.${fraction}` : 'NaN';
}

/** Converts between units; letter case is ignored where the family has no two units that differ only in it. */
export function convert(value: number, from: string, to: string): number {
  const written = from.normalize('NFKC').replace(/\s/g, '').toLowerCase();
  if (written === to.normalize('NFKC').toLowerCase()) return value;
  if (to === 'dBm' && (written === 'w' || written === 'mw') && value > 0) {
    return 10 * Math.log10(value) + (written === 'w' ? 30 : 0);
  }
  const family = FAMILIES.find((sizes) => Object.hasOwn(sizes, to));
  const size = Object.entries(family ?? {}).find(([name]) => name.toLowerCase() === written)?.[1];
  // 15 digits, so that 406.031 MHz is 406031000 Hz and not a hair beside it.
  if (family && size !== undefined) return Number(((value * size) / family[to]).toPrecision(15));
  const isCommon = FAMILIES.some((sizes) => Object.hasOwn(sizes, from));
  const converted = family && !isCommon ? convertRareUnit(value, from, to) : undefined;
  if (converted !== undefined) return converted;
  throw new InputError(
    `"${from}" is not a unit that fits here. ${to ? `Give the value in ${to}.` : 'Give a bare number.'}`,
  );
}

/** Days, kelvins, °F and the like. mathjs takes a second to load, so the common units do without it. */
function convertRareUnit(value: number, from: string, to: string): number | undefined {
  if (!/^°?[A-Za-z]{1,12}$/.test(from)) return undefined;
  const math = createRequire(import.meta.url)('mathjs') as typeof MathJs;
  try {
    return math.unit(value, from.replace('°', 'deg')).toNumber(to.replace('°', 'deg'));
  } catch {
    return undefined;
  }
}

/** A channel's centre in hertz. A bare number may be in MHz, kHz or Hz: only one of them lies in the band. */
export function parseChannel(input: string | number): number {
  // 406,031 is the same channel whether its comma marks decimals or thousands.
  const value = parseQuantity(String(input).replace(/^(\s*406),(\d{3}\s*mhz|\d{3})\s*$/i, '$1.$2'), 'Hz');
  const scales = /hz/i.test(String(input)) ? [1] : [1, 1e3, 1e6];
  const hertz = scales.map((scale) => Math.round(value * scale)).find((hz) => hz >= 406.0e6 && hz <= 406.1e6);
  if (hertz === undefined) {
    throw new InputError(
      `"${input}" is outside the band of 406.0 to 406.1 MHz. Write the channel like 406.031 MHz.`,
    );
  }
  return hertz;
}
