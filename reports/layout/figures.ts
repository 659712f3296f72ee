import { drawChart, type Chart } from './chart.js';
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
const HEIGHT = 124;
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

function drawRow(sheet: Sheet, row: Figure[]): void {
  const width = row.length > 1 || row[0].chart.square ? (TEXT_WIDTH - GUTTER) / 2 : TEXT_WIDTH;
  const height = Math.max(...row.map((figure) => figure.height ?? HEIGHT));
  const captions = row.map(({ caption = [], failures = [] }) => ({
    plain: captionLinesOf(caption, width),
    failure: failures.flatMap((failure) => wrap(failure, FAILURE, width, 3)),
  }));
  const captionLines = Math.max(...captions.map(({ plain, failure }) => plain.length + failure.length));
  const total = lineHeight(TITLE) + 2 + height + captionLines * lineHeight(STYLES.note);
  sheet.reserve(total);
  row.forEach((figure, index) => {
    const place = { x: PAGE.left + index * (width + GUTTER), y: sheet.y, width, maxLines: 1 };
    place.y += sheet.text(`Figure ${sheet.nextFigure()}.  ${figure.title}`, TITLE, place) + 2;
    drawChart(sheet, figure.chart, { ...place, height });
    place.y += height;
    place.y += sheet.lines(captions[index].plain, STYLES.note, place);
    sheet.lines(captions[index].failure, FAILURE, place);
  });
  sheet.y += total + 9;
}

/** Numbered, titled and captioned. */
export function drawFigures(sheet: Sheet, figures: Figure[]): void {
  for (let index = 0; index < figures.length;) {
    const count = figures[index].narrow && figures[index + 1]?.narrow ? 2 : 1;
    drawRow(sheet, figures.slice(index, index + count));
    index += count;
  }
}
