import { type FieldValue, declarableIds } from '../coding/index.js';
import { digitsOf } from '../coding/pasted.js';
import { InputError } from '../errors.js';
import type { Beacon } from '../inputs/beacon.js';
import { type Column, type Row, readTable } from '../inputs/table.js';
import { parseLabel } from './label.js';

const MAX_RANGE = 100_000;
/** In a table "Serial number" is the unit's, so the message's field of that name goes by this one. */
const CODED_SERIAL = 'codedSerial';

const WHOLE_NUMBERS = [CODED_SERIAL, 'countryCode', 'tac', 'mmsi'];

const COLUMNS: Record<string, Column> = {
  serial: { names: ['serial number', 'serial no', 'S/N', 'unit serial', 'first serial', '序列号'] },
  lastSerial: { optional: true },
  lot: { optional: true, names: ['batch', 'lot number', 'lot no', '批次', '批号'] },
  hexId: { optional: true, names: ['15 Hex ID', '23 Hex ID', 'Hex ID 15', '15 Hex', 'UIN'] },
  [CODED_SERIAL]: { optional: true, names: ['coded serial number'] },
};

/** What one unit must be. */
export interface OrderLine {
  serial: string;
  lot: string | null;
  hexId: string | null;
  /** Message fields by id, over those of the beacon file. */
  coding: Record<string, FieldValue>;
}

export interface WorkOrder {
  /** What is checked, for whoever starts the station. */
  summary: string;
  /** Refuses a serial that the order does not hold. */
  lineOf(serial: string): OrderLine;
}

/** A barcode reader types other letters when Caps Lock is on, and wide ones under a Chinese keyboard. */
function keyOf(serial: string): string {
  return serial.normalize('NFKC').toUpperCase();
}

function orderOf(lines: Map<string, OrderLine>, checked: string[]): WorkOrder {
  return {
    summary: `The work order holds ${lines.size} serials, and gives their ${checked.join(', ')}.`,
    lineOf(serial) {
      const line = lines.get(keyOf(serial));
      if (line) return line;
      throw new InputError(
        `Serial ${serial} is not in the work order. Scan it again, or set the unit aside.`,
      );
    },
  };
}

export const OPEN_ORDER: WorkOrder = {
  summary:
    "There is no work order: any serial is taken, and no unit's Hex ID is held against an expected one.",
  lineOf: (serial) => ({ serial, lot: null, hexId: null, coding: {} }),
};

/** Counts the serial's last number up, and the coded serial number with it. */
function expand(first: OrderLine, lastSerial: string, model: Beacon): OrderLine[] {
  const [from, to] = [first.serial, lastSerial].map((serial) => /^(.*?)(\d{1,15})(\D*)$/.exec(serial));
  const count =
    from && to && from[1] === to[1] && from[3] === to[3] ? Number(to[2]) - Number(from[2]) + 1 : 0;
  if (!from || count < 1 || count > MAX_RANGE) {
    throw new InputError(
      `${first.serial} to ${lastSerial} is no range. The two must differ only in their last number, which counts up through at most ${MAX_RANGE} serials.`,
    );
  }
  const [, prefix, digits, suffix] = from;
  const firstCoded = String(first.coding.serialNumber ?? model.coding.serialNumber ?? digits);
  if (first.hexId !== null || !/^\d{1,15}$/.test(firstCoded))
    throw new InputError(
      'a range takes no Hex ID, but the coded serial number of its first unit, as a whole number.',
    );
  return Array.from({ length: count }, (_, step) => ({
    ...first,
    serial: prefix + String(Number(digits) + step).padStart(digits.length, '0') + suffix,
    coding: { ...first.coding, serialNumber: Number(firstCoded) + step },
  }));
}

/** `EX-0001..EX-0500`. */
export function rangeOrder(range: string, model: Beacon): WorkOrder {
  const ends = range.split('..');
  if (ends.length !== 2) throw new InputError('Write --serials as FIRST..LAST, like EX-0001..EX-0500.');
  const [first, last] = ends.map((serial) => parseLabel(serial, 'serial'));
  const lines = expand(OPEN_ORDER.lineOf(first), last, model);
  const coded = [lines[0], lines[lines.length - 1]].map(({ coding }) => coding.serialNumber).join(' to ');
  return orderOf(new Map(lines.map((line) => [keyOf(line.serial), line])), [`serialNumber, ${coded}`]);
}

function linesOf(row: Row<string>, fields: string[], model: Beacon): OrderLine[] {
  const read = <T>(key: string, parse: (cell: string) => T): T => {
    try {
      return parse(row.text(key));
    } catch (error) {
      throw error instanceof InputError ? row.complain(key, error.message) : error;
    }
  };
  const given = fields.filter((key) => row.text(key) !== '');
  const line: OrderLine = {
    serial: read('serial', (cell) => parseLabel(cell, 'serial')),
    lot: read('lot', (cell) => (cell ? parseLabel(cell, 'lot') : null)),
    hexId: read('hexId', (cell) => (cell ? parseHexId(cell, model) : null)),
    coding: Object.fromEntries(
      given.map((key) => [
        key === CODED_SERIAL ? 'serialNumber' : key,
        read(key, (cell) => parseField(key, cell)),
      ]),
    ),
  };
  if (row.text('lastSerial')) return read('lastSerial', (last) => expand(line, last, model));
  // Such a unit would pass with any identity.
  if (line.hexId === null && given.length === 0)
    throw row.complain(
      'hexId',
      'the row gives no coding. Give the Hex ID, or a field such as codedSerial or mmsi.',
    );
  return [line];
}

/** A cell that a spreadsheet has spoiled must stop the station, not fail a good unit. */
function parseField(key: string, cell: string): string {
  const text = cell.normalize('NFKC');
  if (/^(#|nan$|n\/a$)/i.test(text))
    throw new InputError(`"${cell}" is no value. Fill it in, or empty the cell.`);
  if (!WHOLE_NUMBERS.includes(key)) return text;
  const [, digits] = /^(\d+)(?:[.,]00?)?$/.exec(text.replace(/\s/g, '')) ?? [];
  if (digits) return digits;
  throw new InputError(`"${cell}" is no whole number. Write it in plain digits, without a thousands mark.`);
}

function parseHexId(cell: string, { generation }: Beacon): string {
  if (/^\d[.,]\d+E\+\d+$/i.test(cell))
    throw new InputError(
      `a spreadsheet has rounded this Hex ID to ${cell}. Format the column as text, and fill it again.`,
    );
  const [digits, due] = [digitsOf(cell), generation === 1 ? 15 : 23];
  if (digits.length === due) return digits;
  throw new InputError(
    `it has ${digits.length} digits. Give the ${due} of a generation ${generation} beacon.`,
  );
}

/** A table with a row for each serial, or for each range of them. */
export function readWorkOrder(path: string, model: Beacon): WorkOrder {
  const ids = declarableIds(model.generation).filter((id) => id !== 'serialNumber');
  const columns = { ...Object.fromEntries(ids.map((id) => [id, { optional: true }])), ...COLUMNS };
  const table = readTable<string>(path, 'work order', columns);
  const fields = [...ids, CODED_SERIAL].filter((key) => table.has(key));

  const lines = new Map<string, OrderLine>();
  const owners = new Map<string, string>();
  for (const row of table.rows) {
    for (const line of linesOf(row, fields, model)) {
      if (lines.has(keyOf(line.serial)))
        throw row.complain('serial', `${line.serial} is listed twice. Delete one.`);
      lines.set(keyOf(line.serial), line);
      // This also shows a column of identities whose header was not recognised.
      const identity = line.hexId ?? JSON.stringify(line.coding);
      const owner = owners.get(identity);
      if (owner)
        throw row.complain(
          'hexId',
          `${line.serial} is coded like ${owner}. Give each its own Hex ID, or a field such as codedSerial or mmsi.`,
        );
      owners.set(identity, line.serial);
    }
  }
  const ranges = table.has('lastSerial') && !table.has(CODED_SERIAL) ? [CODED_SERIAL] : [];
  return orderOf(lines, [...(table.has('hexId') ? ['hexId'] : []), ...fields, ...ranges]);
}
