import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../errors.js';
import { type DateOrder, dateOrderOf, parseDateTime } from './dates.js';
import { fold } from './names.js';
import { type DecimalMark, convert, parseQuantity } from './quantity.js';
import { readText } from './text.js';

const DELIMITERS = ['\t', ';', ',', '|', ' '];
/** The header must lie within this many lines of the top. */
const MAX_TITLE_LINES = 100;

export interface Column {
  /** Other headers that mean this column, beside its key. Letter case, spaces and a unit are ignored. */
  names?: readonly string[];
  optional?: boolean;
}

export interface Row<Key extends string> {
  line: number;
  /** Trimmed; empty if the cell or the column is missing. */
  text(key: Key): string;
  /** In `unit`. The cell's own unit counts first, then the header's; a bare number is taken to be in `unit`. */
  number(key: Key, unit: string): number;
  /** Seconds since the Unix epoch. */
  dateTime(key: Key): number;
  /** An error that names the file, line and column. */
  complain(key: Key, complaint: string): InputError;
}

export interface Table<Key extends string> {
  rows: Row<Key>[];
  has(key: Key): boolean;
  /** What the header gives in brackets, as in "Gain (dBi)". */
  unitOf(key: Key): string | null;
  /** The lines above the header. */
  titleLines: string[];
}

type Places<Key extends string> = Map<Key, { index: number; unit: string | null }>;

/** Reads a table as spreadsheets and instruments export it: any delimiter, decimal commas, title and empty rows. */
export function readTable<Key extends string>(
  path: string,
  what: string,
  columns: Record<Key, Column>,
): Table<Key> {
  return parseTable(readText(path, what), path, columns);
}

export function parseTable<Key extends string>(
  text: string,
  name: string,
  columns: Record<Key, Column>,
): Table<Key> {
  const lines = text.split('\n');
  const { headerIndex, delimiter, places, width } = findHeader(lines, name, columns);
  const records = splitRecords(
    lines.slice(headerIndex + 1).join('\n'),
    delimiter,
    name,
    headerIndex + 1,
  ).filter(({ cells }) => cells.some((cell) => cell !== ''));
  if (records.length === 0)
    throw new InputError(`${name} has a header but no rows. Check that it was saved whole.`);
  const long = records.find(({ cells }) => cells.slice(width).some((cell) => cell !== ''));
  if (long) {
    throw new InputError(
      `${name}, line ${long.line}: the row has more cells than the header. Put a cell that holds "${delimiter}" in quotes.`,
    );
  }
  const used = records.flatMap(({ cells }) => [...places.values()].map(({ index }) => cells[index] ?? ''));
  const mark = decimalMarkOf(used, delimiter);
  const orders = new Set(used.map(dateOrderOf).filter((order) => order !== 'unknown'));
  const order = orders.size === 1 ? [...orders][0] : 'unknown';
  return {
    rows: records.map(({ line, cells }) => new TableRow(line, cells, { name, places, mark, order })),
    has: (key) => places.has(key),
    unitOf: (key) => places.get(key)?.unit ?? null,
    titleLines: lines.slice(0, headerIndex),
  };
}

class TableRow<Key extends string> implements Row<Key> {
  constructor(
    readonly line: number,
    private readonly cells: string[],
    private readonly table: { name: string; places: Places<Key>; mark: DecimalMark; order: DateOrder },
  ) {}

  text(key: Key): string {
    return this.cells[this.table.places.get(key)?.index ?? -1] ?? '';
  }

  number(key: Key, unit: string): number {
    const headerUnit = this.table.places.get(key)?.unit;
    return this.read(key, (cell) => {
      if (!headerUnit || !/\p{Nd}$/u.test(cell)) return parseQuantity(cell, unit, this.table.mark);
      return convert(parseQuantity(cell, '', this.table.mark), headerUnit, unit);
    });
  }

  dateTime(key: Key): number {
    return this.read(key, (cell) => parseDateTime(cell, this.table.order));
  }

  complain(key: Key, complaint: string): InputError {
    return new InputError(`${this.table.name}, line ${this.line}, column ${key}: ${complaint}`);
  }

  private read(key: Key, parseCell: (cell: string) => number): number {
    if (this.text(key) === '') throw this.complain(key, 'the cell is empty. Fill it in, or delete the row.');
    try {
      return parseCell(this.text(key));
    } catch (error) {
      throw error instanceof InputError ? this.complain(key, error.message) : error;
    }
  }
}

function splitRecords(
  text: string,
  delimiter: string,
  name: string,
  linesAbove: number,
): { line: number; cells: string[] }[] {
  const records: { line: number; cells: string[] }[] = [];
  try {
    parse(delimiter === ' ' ? text.replace(/ +/g, ' ').replace(/^ /gm, '') : text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== ' ' && delimiter !== '\t',
      comment: '# ',
      comment_no_infix: true,
      on_record: (cells: string[], { lines }) => {
        records.push({ line: linesAbove + lines, cells: cells.map((cell) => cell.trim()) });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = (records.at(-1)?.line ?? linesAbove) + 1;
    throw new InputError(
      `${name}, line ${line}: a quotation mark is not closed where its cell ends. Mend that row.`,
    );
  }
  return records;
}

interface Header<Key extends string> {
  headerIndex: number;
  delimiter: string;
  places: Places<Key>;
  width: number;
}

function findHeader<Key extends string>(
  lines: string[],
  name: string,
  columns: Record<Key, Column>,
): Header<Key> {
  const keys = Object.keys(columns) as Key[];
  const required = keys.filter((key) => !columns[key].optional);
  let nearest: Header<Key> | undefined;
  for (const [headerIndex, line] of lines.slice(0, MAX_TITLE_LINES).entries()) {
    const [best] = DELIMITERS.map((delimiter): Header<Key> => {
      const cells = headerCells(line, delimiter);
      return { headerIndex, delimiter, places: placeColumns(cells, columns), width: cells.length };
    })
      // A title in words must not be taken for a header of words that spaces separate.
      .filter(({ delimiter, places, width }) => delimiter !== ' ' || places.size === width)
      .sort((a, b) => b.places.size - a.places.size);
    if (best.places.size > 0 && required.every((key) => best.places.has(key))) {
      refuseTwins(headerCells(line, best.delimiter), columns, `${name}, line ${headerIndex + 1}`);
      return best;
    }
    if (best.places.size > (nearest?.places.size ?? 0)) nearest = best;
  }
  const missing = (required.length > 0 ? required : keys).filter((key) => !nearest?.places.has(key));
  const where = nearest ? `${name}, line ${nearest.headerIndex + 1}` : name;
  throw new InputError(
    `${where}: no column is headed ${missing.join(' or ')}. Give the table a header row with: ${keys.join(', ')}.`,
  );
}

function headerCells(line: string, delimiter: string): string[] {
  const text = line.slice(0, 10_000).replace(/^#\s*/, '');
  if (delimiter === ' ') return text.trim().split(/ +(?![ ([])/);
  try {
    return splitRecords(text, delimiter, '', 0)[0]?.cells ?? [];
  } catch {
    return [];
  }
}

/** The column that a header names, and its unit: "Gain (dBi)", "gain [dBi]", "Gain / dBi" or "gain_dbi". */
function columnOf<Key extends string>(
  header: string,
  columns: Record<Key, Column>,
): { key: Key; unit: string | null } | null {
  const keyOf = (label: string): Key | undefined =>
    (Object.keys(columns) as Key[]).find((key) =>
      [key, ...(columns[key].names ?? [])].some((name) => fold(name) === fold(label)),
    );
  const text = header.normalize('NFKC').trim().slice(0, 200);
  const bracketed = /^(.+?)\s*[([](.*)[)\]]$/.exec(text);
  const trailing = /^(.+?)[\s_/,]+(?:in\s)?(dB[a-z]{0,2}|[kMG]?Hz|m?s|deg|°C?|ppb|ppm)$/i.exec(text);
  for (const [, label, unit] of [bracketed, trailing, ['', text, '']].filter((match) => match !== null)) {
    const key = keyOf(label);
    if (key) return { key, unit: unit.trim() || null };
  }
  return null;
}

function placeColumns<Key extends string>(cells: string[], columns: Record<Key, Column>): Places<Key> {
  const places: Places<Key> = new Map();
  cells.forEach((cell, index) => {
    const column = columnOf(cell, columns);
    if (column) places.set(column.key, { index, unit: column.unit });
  });
  return places;
}

function refuseTwins<Key extends string>(cells: string[], columns: Record<Key, Column>, where: string): void {
  const keys = cells.flatMap((cell) => columnOf(cell, columns)?.key ?? []);
  const twin = keys.find((key, index) => keys.indexOf(key) !== index);
  if (twin) throw new InputError(`${where}: two columns give the ${twin}. Rename or delete one.`);
}

/** A cell such as 0,5 or 12.25 shows the mark. If none does, semicolons mean decimal commas where there are any. */
function decimalMarkOf(cells: string[], delimiter: string): DecimalMark {
  const numbers = cells.filter((cell) => /^[+−-]?\d+[.,]\d+(?![\d.,])/.test(cell));
  const telling = numbers.filter((cell) => !/^[+−-]?[1-9]\d{0,2}[.,]\d{3}(?!\d)/.test(cell));
  if (telling.length > 0) return telling.every((cell) => cell.includes(',')) ? ',' : '.';
  return delimiter === ';' && numbers.some((cell) => cell.includes(',')) ? ',' : 'unknown';
}
