import { InputError } from '../errors.js';
import type { LossPoint } from './path-loss.js';

const HERTZ: Record<string, number> = { HZ: 1, KHZ: 1e3, MHZ: 1e6, GHZ: 1e9 };
const GAIN_DB: Record<string, (first: number, second: number) => number> = {
  DB: (decibels) => decibels,
  MA: (magnitude) => 20 * Math.log10(magnitude),
  RI: (real, imaginary) => 20 * Math.log10(Math.hypot(real, imaginary)),
};
/** A frequency and four pairs. */
const VALUES_PER_POINT = 9;
const VALUES_PER_NOISE_POINT = 5;

interface Options {
  unit: string;
  format: string;
}

/** The loss from port 1 to port 2 in a two-port Touchstone file, version 1 or 2. */
export function parseTouchstone(text: string, name: string): LossPoint[] {
  const points: LossPoint[] = [];
  let options: Options | null = null;
  let s21Index = 3;
  let values: number[] = [];
  for (const [index, raw] of text.split('\n').entries()) {
    const line = raw.split('!', 1)[0].trim().toUpperCase();
    const refuse = (complaint: string): InputError =>
      new InputError(`${name}, line ${index + 1}: ${complaint}`);
    if (/^\[(NOISE DATA|END)\]/.test(line)) break;
    if (/^\[TWO-PORT DATA ORDER\]\s*12_21/.test(line)) s21Index = 5;
    if (/^\[(NUMBER OF PORTS\]\s*(?!2$)\d|MATRIX FORMAT\]\s*[LU]|MIXED-MODE)/.test(line)) {
      throw refuse('this is not a full two-port matrix. Save the path as .s2p.');
    }
    if (line.startsWith('#')) options ??= parseOptions(line, refuse);
    if (line === '' || line.startsWith('#') || line.startsWith('[')) continue;
    if (!options) throw refuse('data comes before the option line. Add one, such as "# MHz S DB R 50".');

    const numbers = parseRow(line, refuse);
    const frequencyHz = (values[0] ?? numbers[0]) * HERTZ[options.unit];
    const stepsBack = values.length === 0 && frequencyHz <= (points.at(-1)?.frequencyHz ?? -1);
    if (stepsBack && numbers.length === VALUES_PER_NOISE_POINT) break;
    // A line that goes on with a point holds whole pairs; in a one-port file each line starts with a frequency.
    if (numbers.length % 2 !== (values.length === 0 ? 1 : 0))
      throw refuse('this is not two-port data. Save the path as .s2p.');
    values = [...values, ...numbers];
    if (values.length > VALUES_PER_POINT)
      throw refuse('a two-port has 9 numbers to a frequency. Save the path as .s2p.');
    if (values.length < VALUES_PER_POINT) continue;
    points.push({ frequencyHz, lossDb: -GAIN_DB[options.format](values[s21Index], values[s21Index + 1]) });
    values = [];
  }
  if (values.length > 0 || points.length === 0) {
    throw new InputError(`${name} ends before its data does. Check that it was saved whole, as .s2p.`);
  }
  return points;
}

function parseOptions(line: string, refuse: (complaint: string) => InputError): Options {
  const options = { unit: 'GHZ', format: 'MA' };
  const words = line.slice(1).split(/\s+/).filter(Boolean);
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (Object.hasOwn(HERTZ, word)) options.unit = word;
    else if (Object.hasOwn(GAIN_DB, word)) options.format = word;
    else if (word === 'R') {
      if (parseRow(words[++i] ?? '?', refuse)[0] !== 50)
        throw refuse('the reference is not 50 Ω. Save the file for 50 Ω.');
    } else if (word !== 'S') {
      throw refuse(
        `"${word.slice(0, 20)}" is not an option of an S-parameter file. Write the line like "# MHz S DB R 50".`,
      );
    }
  }
  return options;
}

/** Software in some locales writes decimal commas. Touchstone has no other use for a comma. */
function parseRow(line: string, refuse: (complaint: string) => InputError): number[] {
  return line.split(/\s+/).map((word) => {
    const decimal = word.replace(',', '.');
    if (word.length < 50 && /^[+-]?(\d+\.?\d*|\.\d+)(E[+-]?\d+)?$/.test(decimal)) return Number(decimal);
    throw refuse(`"${word.slice(0, 20)}" is not a number. Start a comment with "!".`);
  });
}
