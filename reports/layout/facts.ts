import type { Sheet } from './sheet.js';
import { drawTable, tableHeight, type Cell, type Table } from './table.js';
import { COLORS, lineHeight, PAGE, STYLES, TEXT_WIDTH } from './theme.js';

/** A name and its value. One without a value is left out. */
export type Fact = [name: string, value: Cell | null | undefined];

const GUTTER = 17;

function factTable(facts: Fact[], nameWidth: number): Table {
  return {
    columns: [{ width: nameWidth }, { grow: true }],
    rows: facts.flatMap(([name, value]) => (value ? [[{ text: name, color: COLORS.muted }, value]] : [])),
    size: 8,
  };
}

export function drawFacts(sheet: Sheet, facts: Fact[]): void {
  drawTable(sheet, factTable(facts, 122));
}

/** Two titled lists side by side. Their cells are kept short, so that both fit on one page. */
export function drawFactColumns(sheet: Sheet, lists: Record<string, Fact[]>, maxLines = 4): void {
  const width = (TEXT_WIDTH - GUTTER) / 2;
  const tables = Object.values(lists).map((facts, index) => ({
    ...factTable(facts, 72),
    x: PAGE.left + index * (width + GUTTER),
    width,
    maxLines,
  }));
  const titleHeight = lineHeight(STYLES.label) + 3;
  sheet.reserve(titleHeight + Math.max(...tables.map(tableHeight)));
  const top = sheet.y;
  const ends = Object.keys(lists).map((title, index) => {
    sheet.line(title, STYLES.label, tables[index].x, top);
    sheet.y = top + titleHeight;
    drawTable(sheet, tables[index]);
    return sheet.y;
  });
  sheet.y = Math.max(...ends);
}
