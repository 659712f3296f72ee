import { InputError, messageOf } from '../errors.js';
import { fold } from '../inputs/names.js';
import { convert, parseQuantity } from '../inputs/quantity.js';

/** Instruments export text as blocks: lines of settings, then rows of numbers. */
export interface Block {
  /** The cells after each setting's name, by that name folded. A block inherits those of the blocks before. */
  settings: Map<string, string[]>;
  /** The last few lines above the numbers, nearest first. */
  above: { line: number; cells: string[] }[];
  width: number;
  /** Row after row. */
  numbers: number[];
  /** The first line after the numbers that is not empty, if there is one. */
  endedAt: { line: number; text: string } | null;
}

const DELIMITERS = ['\t', ';', ',', ' '];
const MAX_SETTINGS_LINES = 2000;
const MAX_LINE_LENGTH = 10_000;
const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;

/** With a decimal point or comma; NaN if it is anything else. */
export function numberIn(cell: string | undefined): number {
  const text = cell?.replace('−', '-') ?? '';
  return NUMBER.test(text) ? Number(text.replace(',', '.')) : NaN;
}

/** csv-parse needs seconds for the rows of one burst, and these files have no line ends inside cells. */
function cellsOf(line: string, delimiter: string): string[] {
  if (line.length > MAX_LINE_LENGTH) return [line.slice(0, 80)];
  const parts = delimiter === ' ' ? line.trim().split(/\s+/) : splitOutsideQuotes(line, delimiter);
  const cells = parts.map((cell) => cell.trim());
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

function splitOutsideQuotes(line: string, delimiter: string): string[] {
  if (!line.includes('"')) return line.split(delimiter);
  const marked = line
    .split('"')
    .map((piece, index) => (index % 2 === 1 ? piece : piece.replaceAll(delimiter, '\n')));
  return marked.join('').split('\n');
}

/** The numbers that a line begins with; remarks may follow them. */
function numbersOf(cells: string[]): number[] | null {
  const numbers = cells.map(numberIn);
  const end = numbers.findIndex((number) => !Number.isFinite(number));
  if (end >= 0) numbers.length = end;
  return numbers.length >= 2 ? numbers : null;
}

function* linesOf(text: string): Generator<string> {
  for (let from = 0; from < text.length;) {
    const end = text.indexOf('\n', from);
    const to = end < 0 ? text.length : end;
    yield text.slice(from, to);
    from = to + 1;
  }
}

/** The delimiter that makes the most rows of the first lines that begin like a number. */
function delimiterOf(text: string): string | undefined {
  const rows = text
    .split('\n', MAX_SETTINGS_LINES)
    .filter((line) => /^[\s"]*[-−+.,\d]/.test(line))
    .slice(0, 50);
  const counts = DELIMITERS.map((each) => rows.filter((line) => numbersOf(cellsOf(line, each))).length);
  const most = Math.max(...counts);
  return most > 0 ? DELIMITERS[counts.indexOf(most)] : undefined;
}

/** No blocks if the text has no rows of two or more numbers. */
export function parseBlocks(text: string, name: string): Block[] {
  const delimiter = delimiterOf(text);
  if (delimiter === undefined) return [];
  const blocks: Block[] = [];
  const settings = new Map<string, string[]>();
  let above: Block['above'] = [];
  let open: Block | null = null;
  let line = 0;
  let settingsLines = 0;
  for (const content of linesOf(text)) {
    line++;
    const cells = cellsOf(content, delimiter);
    if (cells.length === 0) continue;
    const row = numbersOf(cells);
    if (open && row?.length !== open.width) {
      open.endedAt = { line, text: content.slice(0, 60) };
      open = null;
    }
    if (row && !open) {
      open = { settings: new Map(settings), above, width: row.length, numbers: [], endedAt: null };
      blocks.push(open);
    }
    if (row) {
      open?.numbers.push(...row);
    } else {
      settings.set(fold(cells[0]), cells.slice(1));
      above = [{ line, cells }, ...above.slice(0, 4)];
      settingsLines++;
    }
    if (settingsLines + blocks.length > MAX_SETTINGS_LINES) break;
  }
  if (blocks.length > 1 && settingsLines + blocks.length > MAX_SETTINGS_LINES)
    throw brokenRow(name, blocks[0]);
  return blocks;
}

export function column({ numbers, width }: Block, index: number): Float64Array {
  return Float64Array.from({ length: numbers.length / width }, (_, row) => numbers[row * width + index]);
}

/** The cells of the first of these settings that the block has. */
export function setting(block: Block, ...names: string[]): string[] {
  return names.map((name) => block.settings.get(fold(name))).find((cells) => cells?.length) ?? [];
}

/** A setting that is a frequency, with its unit in the next cell or else in hertz. Zero means that it is not set. */
export function hertzIn(name: string, block: Block, ...names: string[]): number | undefined {
  const [value, unit = 'Hz'] = setting(block, ...names);
  if (value === undefined) return undefined;
  try {
    return (
      (Number.isNaN(numberIn(value)) ? parseQuantity(value, 'Hz') : convert(numberIn(value), unit, 'Hz')) ||
      undefined
    );
  } catch (error) {
    throw new InputError(
      `${name}, ${names.find((each) => setting(block, each).length > 0)}: ${messageOf(error)}`,
    );
  }
}

export function brokenRow(name: string, { endedAt, width }: Block): InputError {
  return new InputError(
    `${name}, line ${endedAt?.line}: "${endedAt?.text}" is not a row of ${width} numbers like those above it. Mend that row, or export the file again.`,
  );
}

/** The step of an evenly spaced axis, or null if a value lies half a step or more off it. */
export function evenStep(values: Float64Array): number | null {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  return step > 0 && values.every((value, i) => Math.abs(value - values[0] - i * step) < step / 2)
    ? step
    : null;
}
