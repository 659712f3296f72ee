import { InputError } from '../../errors.js';
import { parseQuantity } from '../../inputs/quantity.js';
import { parseTable, type Row } from '../../inputs/table.js';
import { readText } from '../../inputs/text.js';
import { ANTENNA_TYPES, type AntennaTable } from '../paperwork.js';
import { cellsOf, Facts } from './facts.js';

type Quantity = AntennaTable['quantity'];
type Point = AntennaTable['points'][number];

const COLUMNS = {
  azimuth: { names: ['az', 'azimuth angle', '方位角'] },
  elevation: { names: ['el', 'elev', 'elevation angle', '俯仰角', '仰角'] },
  gain: { names: ['antenna gain', 'total gain', '增益'], optional: true },
  eirp: { optional: true },
};
const UNITS = { gain: 'dBi', eirp: 'dBm' };
/** No beacon's antenna has more, so such a value is an EIRP under the wrong heading. */
const MAX_GAIN_DBI = 20;
const MAX_TITLE_LINES = 100;
const ANGLE = /^[+−-]?\d+([.,]\d+)?(e[+-]?\d+)?\s*(°|deg)?$/i;

/** A point as it is written, and the way to complain of it. */
interface Entry extends Point {
  line: number;
  complain(complaint: string): InputError;
}

interface Layout {
  quantity: Quantity;
  entries: Entry[];
  titleLines: string[];
}

/** Gain or EIRP: one row a point, or a grid of elevation by azimuth. */
export function readAntennaFile(path: string): AntennaTable {
  const text = readText(path, 'antenna table');
  const lines = text.split('\n');
  const grid = findGrid(lines);
  const { quantity, entries, titleLines } = grid ? readGrid(lines, path, grid) : readList(text, path);
  const facts = new Facts(titleLines, path, { type: ['Antenna type'] });
  const points = pointsOf(entries, quantity);
  return { ...(facts.has('type') && { type: facts.choice('type', ANTENNA_TYPES) }), quantity, points };
}

function readList(text: string, path: string): Layout {
  const table = parseTable(text, path, COLUMNS);
  const { titleLines } = table;
  if (!table.has('gain') && !table.has('eirp')) {
    throw new InputError(
      `${path}, line ${titleLines.length + 1}: no column is headed gain or EIRP. Head the values "Gain (dBi)" or "EIRP (dBm)".`,
    );
  }
  const quantity = table.has('gain') ? 'gain' : 'eirp';
  const entries = table.rows.map((row) =>
    entryOf(
      row,
      path,
      row.number('azimuth', 'deg'),
      row.number('elevation', 'deg'),
      row.number(quantity, UNITS[quantity]),
    ),
  );
  return { quantity, entries, titleLines };
}

function entryOf(
  { line }: Pick<Row<string>, 'line'>,
  path: string,
  azimuthDeg: number,
  elevationDeg: number,
  value: number,
): Entry {
  const complain = (complaint: string): InputError =>
    new InputError(`${path}, line ${line}, azimuth ${azimuthDeg}°, elevation ${elevationDeg}°: ${complaint}`);
  return { line, azimuthDeg, elevationDeg, value, complain };
}

interface Grid {
  headerIndex: number;
  delimiter: string;
  corner: string;
  angles: string[];
}

/** A grid's header is a corner that holds no number, and then angles; a list has no such line. */
function findGrid(lines: string[]): Grid | null {
  for (const [headerIndex, line] of lines.slice(0, MAX_TITLE_LINES).entries()) {
    for (const delimiter of ['\t', ';', ',', '|']) {
      const [corner = '', ...cells] = cellsOf(line.normalize('NFKC'), delimiter);
      const angles = cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
      const count = angles.filter((cell) => ANGLE.test(cell)).length;
      const heads = (start: RegExp): boolean => [corner, ...cells].some((cell) => start.test(cell));
      // The rows of a list may start with a word too, such as the name of a cut.
      if (count === 0 && heads(/^(az|方位)/i) && heads(/^(el|俯仰|仰角)/i)) return null;
      if (count > 3 && count >= angles.length - 1)
        return /^[+−-]?\d/.test(corner) ? null : { headerIndex, delimiter, corner, angles };
    }
  }
  return null;
}

function readGrid(lines: string[], path: string, { headerIndex, delimiter, corner, angles }: Grid): Layout {
  const where = `${path}, line ${headerIndex + 1}`;
  const titleLines = lines.slice(0, headerIndex);
  const quantity = quantityNamedIn(corner) ?? quantityNamedIn(titleLines.join(' '));
  if (!quantity) {
    throw new InputError(
      `${where}: the grid does not say whether it holds gain or EIRP. Write "Gain (dBi)" or "EIRP (dBm)" in its corner.`,
    );
  }
  if (/theta|θ|zenith|dBd|dBW/i.test(`${corner} ${titleLines.join(' ')}`)) {
    throw new InputError(
      `${where}: the grid must give elevation above the horizon, and dBi or dBm. Convert it, and its headings.`,
    );
  }

  const stray = angles.find((angle) => !ANGLE.test(angle));
  if (stray !== undefined)
    throw new InputError(`${where}: the heading "${stray}" is no angle. Mend it, or delete its column.`);

  // Under plain names, the columns are read like those of any table.
  const keys = ['1', ...angles.map((_, i) => String(i + 2))];
  const header = keys.map((key) => `column${key}`).join(delimiter);
  const columns = Object.fromEntries(keys.map((key) => [key, { names: [`column${key}`] }]));
  const { rows } = parseTable(
    [...titleLines.map(() => ''), header, ...lines.slice(headerIndex + 1)].join('\n'),
    path,
    columns,
  );

  const across = angles.map((angle) => parseQuantity(angle.replace(',', '.'), 'deg'));
  const down = rows.map((row) => row.number('1', 'deg'));
  const [azimuthsAcross, azimuthsDown] = [across, down].map((axis) =>
    axis.some((angle) => Math.abs(angle) > 90),
  );
  if (azimuthsAcross === azimuthsDown) {
    throw new InputError(
      `${where}: the angles do not show which is the azimuth. Give azimuths round the circle one way, and elevations up to 90° the other.`,
    );
  }
  const entries = rows.flatMap((row, i) =>
    across.flatMap((angle, j) => {
      const key = keys[j + 1];
      const [azimuthDeg, elevationDeg] = azimuthsAcross ? [angle, down[i]] : [down[i], angle];
      return row.text(key) === ''
        ? []
        : entryOf(row, path, azimuthDeg, elevationDeg, row.number(key, UNITS[quantity]));
    }),
  );
  return { quantity, entries, titleLines };
}

function quantityNamedIn(text: string): Quantity | null {
  const [gain, eirp] = [/gain|dBi|增益/i, /EIRP/i].map((word) => word.test(text.normalize('NFKC')));
  return gain === eirp ? null : gain ? 'gain' : 'eirp';
}

/** With azimuths from 0° to under 360°. */
function pointsOf(entries: Entry[], quantity: Quantity): Point[] {
  const seen = new Map<string, Entry>();
  return entries.flatMap((entry) => {
    const { elevationDeg, value } = entry;
    if (Math.abs(elevationDeg) > 90)
      throw entry.complain('an elevation lies within 90° of the horizon. Check the order of the columns.');
    if (Math.abs(entry.azimuthDeg) > 360)
      throw entry.complain('an azimuth lies within 360°. Give it in degrees.');
    if (quantity === 'gain' && value > MAX_GAIN_DBI)
      throw entry.complain(
        `${value} dBi is no gain of a beacon's antenna. If the values are EIRP, head them "EIRP (dBm)".`,
      );

    const azimuthDeg = entry.azimuthDeg < 0 ? entry.azimuthDeg + 360 : entry.azimuthDeg % 360;
    const key = `${azimuthDeg} ${elevationDeg}`;
    const twin = seen.get(key);
    // A turn that ends where it began, at 360° or at 180°, is counted once.
    if (twin && twin.azimuthDeg !== entry.azimuthDeg) return [];
    if (twin)
      throw entry.complain(
        `line ${twin.line} gives this direction too. Keep one frequency, and the total of both polarisations.`,
      );
    seen.set(key, entry);
    return { azimuthDeg, elevationDeg, value };
  });
}
