import type { Sheet } from './sheet.js';
import { naturalWidth, wrap } from './text.js';
import { COLORS, lineHeight, PAGE, STYLES, TEXT_WIDTH, type Align, type TextStyle } from './theme.js';

export interface StyledCell extends Partial<TextStyle> {
  text: string;
  /** A smaller line below the text. */
  detail?: string | null;
  shade?: string;
}
export type Cell = string | StyledCell;

export type Row = Cell[] | { cells: Cell[]; shade: string | undefined };

export interface Column {
  title?: string;
  detail?: string;
  align?: Align;
  /** Takes the room that is left over. If no column does, all share it. */
  grow?: boolean;
  width?: number;
}

export interface Table {
  columns: Column[];
  rows: Row[];
  size?: number;
  /** Of a cell. The default keeps any row within a page. */
  maxLines?: number;
  /** Goes to a new page rather than be split. */
  unsplit?: boolean;
  x?: number;
  width?: number;
}

interface LaidRow {
  cells: { style: TextStyle; lines: string[]; details: string[]; shade?: string }[];
  widths: number[];
  height: number;
  shade?: string;
}

const PAD_X = 3.5;
const PAD_Y = 2.2;
const MAX_LINES = 24;
const UNSPLIT_HEIGHT = 180;

function styled(cell: Cell): StyledCell {
  return typeof cell === 'string' ? { text: cell } : cell;
}

function styleOf(cell: StyledCell, table: Table): TextStyle {
  const { face = 'regular', color = COLORS.ink, size = table.size ?? STYLES.cell.size } = cell;
  return { face, color, size };
}

function detailStyle({ size }: TextStyle): TextStyle {
  return { ...STYLES.note, size: Math.min(size - 0.7, STYLES.note.size) };
}

function cellsOf(row: Row): Cell[] {
  return Array.isArray(row) ? row : row.cells;
}

function headerOf({ columns }: Table): Row | null {
  if (columns.every((column) => column.title === undefined)) return null;
  const cells = columns.map(({ title = '', detail }): Cell => ({ text: title, detail, face: 'bold' }));
  return { cells, shade: COLORS.shade };
}

/** Text that starts at the left needs more air after text that ends at the right. */
function indentOf({ columns }: Table, index: number): number {
  const facing = index > 0 && columns[index - 1].align === 'right' && columns[index].align === undefined;
  return facing ? 2.5 * PAD_X : PAD_X;
}

/** Narrow columns get all that they want, so that numbers never wrap; the wide ones share the rest. */
function columnWidths(table: Table): number[] {
  const { columns, width: total = TEXT_WIDTH } = table;
  const widths = columns.map(() => 0);
  for (const row of [headerOf(table) ?? [], ...table.rows]) {
    cellsOf(row)
      .map(styled)
      .forEach((cell, index) => {
        const style = styleOf(cell, table);
        const wanted = Math.max(
          naturalWidth(cell.text, style),
          naturalWidth(cell.detail ?? '', detailStyle(style)),
        );
        widths[index] =
          columns[index].width ?? Math.max(widths[index], indentOf(table, index) + wanted + PAD_X);
      });
  }
  let left = total;
  const narrowFirst = [...widths.keys()].sort((a, b) => widths[a] - widths[b]);
  narrowFirst.forEach((index, placed) => {
    widths[index] = Math.min(widths[index], left / (widths.length - placed));
    left -= widths[index];
  });
  const growing = columns.some((column) => column.grow) ? columns.filter((column) => column.grow) : columns;
  // Every column gets some air before any grows.
  const air = columns.filter((column) => column.width === undefined);
  const share = Math.min(8, left / Math.max(1, air.length));
  left -= share * air.length;
  return columns.map(
    (column, index) =>
      widths[index] +
      (air.includes(column) ? share : 0) +
      (growing.includes(column) ? left / growing.length : 0),
  );
}

function layRow(row: Row, table: Table, widths: number[]): LaidRow {
  const cells = cellsOf(row)
    .map(styled)
    .map((cell, index) => {
      const style = styleOf(cell, table);
      const room = [widths[index] - indentOf(table, index) - PAD_X, table.maxLines ?? MAX_LINES] as const;
      const details = cell.detail ? wrap(cell.detail, detailStyle(style), ...room) : [];
      return { style, lines: wrap(cell.text, style, ...room), details, shade: cell.shade };
    });
  const heights = cells.map(
    ({ style, lines, details }) =>
      lines.length * lineHeight(style) + details.length * lineHeight(detailStyle(style)),
  );
  return {
    cells,
    widths,
    height: Math.max(...heights) + 2 * PAD_Y,
    shade: 'shade' in row ? row.shade : undefined,
  };
}

function drawRow(sheet: Sheet, row: LaidRow, table: Table): void {
  const { x: left = PAGE.left, width: total = TEXT_WIDTH } = table;
  const shade = (x: number, width: number, color?: string): void => {
    if (color) sheet.fill({ x, y: sheet.y + 0.35, width, height: row.height - 0.35 }, color);
  };
  shade(left, total, row.shade);
  let x = left;
  row.cells.forEach((cell, index) => {
    shade(x, row.widths[index], cell.shade);
    const indent = indentOf(table, index);
    const { align } = table.columns[index];
    const place = { x: x + indent, y: sheet.y + PAD_Y, width: row.widths[index] - indent - PAD_X, align };
    place.y += sheet.lines(cell.lines, cell.style, place);
    sheet.lines(cell.details, detailStyle(cell.style), place);
    x += row.widths[index];
  });
  sheet.y += row.height;
  sheet.rule(sheet.y, COLORS.rule, 0.3, left, total);
}

function layOut(table: Table): { header: LaidRow | null; rows: LaidRow[] } {
  const widths = columnWidths(table);
  const header = headerOf(table);
  return {
    header: header && layRow(header, table, widths),
    rows: table.rows.map((row) => layRow(row, table, widths)),
  };
}

function heightOf(rows: (LaidRow | null)[]): number {
  return rows.reduce((sum, row) => sum + (row?.height ?? 0), 0);
}

export function tableHeight(table: Table): number {
  const { header, rows } = layOut(table);
  return heightOf([header, ...rows]);
}

/** Rows are never split; the header is repeated on each page. */
export function drawTable(sheet: Sheet, table: Table): void {
  const { header, rows } = layOut(table);
  const start = (): void => {
    sheet.rule(sheet.y, COLORS.accent, 0.7, table.x, table.width);
    if (header) drawRow(sheet, header, table);
  };
  const whole = heightOf([header, ...rows]);
  sheet.reserve(
    table.unsplit || whole < UNSPLIT_HEIGHT
      ? whole
      : Math.max(UNSPLIT_HEIGHT / 2, heightOf([header, rows[0]])),
  );
  start();
  rows.forEach((row, index) => {
    // The last row does not stand alone on a page.
    const keptTogether = index === rows.length - 2 ? rows.slice(index) : [row];
    if (index > 0 && sheet.reserve(heightOf(keptTogether))) start();
    drawRow(sheet, row, table);
  });
  sheet.y += 7;
}
