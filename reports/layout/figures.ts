import { drawChart, MAX_POINTS, type Chart } from './chart.js';
import type { Sheet } from './sheet.js';
import { naturalWidth, wrap } from './text.js';
import { COLORS, lineHeight, PAGE, STYLES, TEXT_WIDTH, type TextStyle } from './theme.js';

export interface Figure {
  title: string;
  chart: Chart;
  /** Short statements, of which none is split if it fits a line. */
  caption?: string[];
  /** Further lines of the caption, in red. */
  failures?: string[];
  /** Shares its row with the next figure, if that is narrow too. */
  narrow?: boolean;
  height?: number;
}

const GUTTER = 13;
const HEIGHT = 118;
const SPACING = 8;
const TITLE: TextStyle = { ...STYLES.cell, face: 'bold' };
const FAILURE: TextStyle = { ...STYLES.note, face: 'bold', color: COLORS.fail };

function captionLinesOf(statements: string[], width: number): string[] {
  const lines: string[] = [];
  for (const statement of statements) {
    const joined = `${lines.at(-1)}   •   ${statement}`;
    if (lines.length > 0 && naturalWidth(joined, STYLES.note) <= width) lines[lines.length - 1] = joined;
    else lines.push(statement);
  }
  return lines.flatMap((line) => wrap(line, STYLES.note, width, 3));
}

/** Thinned dots look like two bands, which needs saying. */
function thinningOf({ series }: Chart): string[] {
  const thinned = series.some(({ stroke, x }) => stroke === 'dots' && x.length > MAX_POINTS);
  return thinned ? ['Only the lowest and highest of each stretch are drawn'] : [];
}

interface LaidRow {
  figures: (Figure & { plain: string[]; red: string[] })[];
  width: number;
  chartHeight: number;
  height: number;
}

function layRow(row: Figure[]): LaidRow {
  const width = row.length > 1 || row[0].chart.square ? (TEXT_WIDTH - GUTTER) / 2 : TEXT_WIDTH;
  const chartHeight = Math.max(...row.map((figure) => figure.height ?? HEIGHT));
  const figures = row.map((figure) => ({
    ...figure,
    plain: captionLinesOf([...(figure.caption ?? []), ...thinningOf(figure.chart)], width),
    red: (figure.failures ?? []).flatMap((failure) => wrap(failure, FAILURE, width, 3)),
  }));
  const captionHeight =
    Math.max(...figures.map(({ plain, red }) => plain.length + red.length)) * lineHeight(STYLES.note);
  return { figures, width, chartHeight, height: lineHeight(TITLE) + 2 + chartHeight + captionHeight };
}

function layOut(figures: Figure[]): LaidRow[] {
  if (figures.length === 0) return [];
  const count = figures[0].narrow && figures.at(1)?.narrow ? 2 : 1;
  return [layRow(figures.slice(0, count)), ...layOut(figures.slice(count))];
}

function drawRow(sheet: Sheet, { figures, width, chartHeight, height }: LaidRow): void {
  sheet.reserve(height);
  figures.forEach(({ title, chart, plain, red }, index) => {
    const place = { x: PAGE.left + index * (width + GUTTER), y: sheet.y, width, maxLines: 1 };
    place.y += sheet.text(`Figure ${sheet.nextFigure()}.  ${title}`, TITLE, place) + 2;
    drawChart(sheet, chart, { ...place, height: chartHeight });
    place.y += chartHeight;
    place.y += sheet.lines(plain, STYLES.note, place);
    sheet.lines(red, FAILURE, place);
  });
  sheet.y += height + SPACING;
}

/** Numbered, titled and captioned; on one page where they fit, since they are read together. */
export function drawFigures(sheet: Sheet, figures: Figure[]): void {
  const rows = layOut(figures);
  sheet.reserve(rows.reduce((sum, row) => sum + row.height + SPACING, -SPACING));
  for (const row of rows) drawRow(sheet, row);
}
