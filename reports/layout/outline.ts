import type { Sheet } from './sheet.js';
import { widthOf, wrap } from './text.js';
import { COLORS, lineHeight, PAGE, STYLES, TEXT_WIDTH, type TextStyle } from './theme.js';

/** A numbered section. It is declared before it is drawn, so that the contents know their length. */
export interface Section {
  title: string;
  draw?: (sheet: Sheet) => void;
  parts?: Section[];
  /** The height that it wants in one piece. */
  keep?: number;
}

/** A single part needs no heading of its own. Null if there are no parts. */
export function sectionOf(title: string, parts: Section[], key?: string): Section | null {
  if (parts.length === 0) return null;
  const only = parts.length === 1 ? parts[0] : null;
  return {
    title,

    parts: only ? [] : parts,
    draw(sheet) {
      if (key) sheet.key(key);
      if (only?.keep) sheet.reserve(only.keep);
      only?.draw?.(sheet);
    },
  };
}

interface Entry {
  number: string;
  title: string;
  depth: number;
}

/** Where a line of the contents stands. */
interface Slot extends Entry {
  page: number;
  x: number;
  y: number;
}

const CONTENTS_DEPTH = 2;
const CONTENTS_WIDTH = (TEXT_WIDTH - 24) / 2;
const CONTENTS_LINE = 12;

function numbered(prefix: string, index: number): string {
  return prefix === '' ? `${index + 1}` : `${prefix}.${index + 1}`;
}

function entriesOf(sections: Section[], prefix = '', depth = 0): Entry[] {
  if (depth === CONTENTS_DEPTH) return [];
  return sections.flatMap(({ title, parts = [] }, index) => {
    const number = numbered(prefix, index);
    return [{ number, title, depth }, ...entriesOf(parts, number, depth + 1)];
  });
}

/** Leaves room for the contents, in two columns. */
function reserveContents(sheet: Sheet, entries: Entry[]): Slot[] {
  sheet.heading(38, () => {
    if (sheet.y > PAGE.top) sheet.y += 14;
    sheet.pdf.outline.addItem('Contents');
    sheet.line('Contents', STYLES.section, PAGE.left, sheet.y);
    sheet.y += 24;
  });
  const slots: Slot[] = [];
  const perPage = 2 * Math.floor((PAGE.bottom - PAGE.top - 24) / CONTENTS_LINE);
  for (let first = 0; first < entries.length; first += perPage) {
    const block = entries.slice(first, first + perPage);
    const half = Math.ceil(block.length / 2);
    // The second column starts with a section, if one starts near the middle.
    const section = block.slice(half, half + 3).findIndex(({ depth }) => depth === 0);
    const rows = block.length < perPage / 2 ? half + Math.max(0, section) : half;
    sheet.reserve(rows * CONTENTS_LINE);
    block.forEach((entry, index) => {
      const x = index < rows ? PAGE.left : PAGE.right - CONTENTS_WIDTH;
      slots.push({ ...entry, page: sheet.pageCount, x, y: sheet.y + (index % rows) * CONTENTS_LINE });
    });
    sheet.y += rows * CONTENTS_LINE;
  }
  return slots;
}

function drawContentsLine(sheet: Sheet, { number, title, depth, page, x, y }: Slot, target: number): void {
  const style: TextStyle = { ...STYLES.cell, size: 8, face: depth === 0 ? 'bold' : 'regular' };
  const [numberX, titleX] = depth === 0 ? [x, x + 16] : [x + 16, x + 42];
  const right = x + CONTENTS_WIDTH;
  const [line] = wrap(title, style, right - titleX - 24, 1);
  const leaderX = titleX + widthOf(line, style) + 4;
  sheet.pdf.switchToPage(page - 1);
  sheet.line(number, style, numberX, y);
  sheet.line(line, style, titleX, y);
  sheet.line(`${target}`, style, right, y, 'right');
  sheet.pdf.save().dash(0.6, { space: 2 });
  sheet.rule(y + style.size, COLORS.muted, 0.5, leaderX, right - 16 - leaderX);
  sheet.pdf.restore().goTo(x, y, CONTENTS_WIDTH, CONTENTS_LINE, `section-${number}`);
}

/** Draws the contents and the sections, and gives each a bookmark. */
export function drawSections(sheet: Sheet, sections: Section[]): void {
  const slots = reserveContents(sheet, entriesOf(sections));
  // The cover shares its page with the contents at most.
  if (sheet.pageCount === 1) sheet.newPage();
  const pages = new Map<string, number>();
  const bookmarks = new Map([['', sheet.pdf.outline]]);

  const draw = (list: Section[], prefix: string): void =>
    list.forEach((section, index) => {
      const number = numbered(prefix, index);
      const [style, above] = prefix === '' ? [STYLES.section, 16] : [STYLES.part, 8];
      const indent = Math.max(24, widthOf(number, style) + 9);
      const lines = wrap(section.title, style, TEXT_WIDTH - indent, 2);
      sheet.heading(above + lines.length * lineHeight(style) + 5, () => {
        if (sheet.y > PAGE.top) sheet.y += above;
        pages.set(number, sheet.pageCount);
        sheet.section = `${number} ${lines.join(' ')}`;
        sheet.pdf.addNamedDestination(`section-${number}`, 'XYZ', 0, sheet.y - 8, 0);
        bookmarks.set(number, (bookmarks.get(prefix) ?? sheet.pdf.outline).addItem(sheet.section));
        sheet.line(number, style, PAGE.left, sheet.y);
        sheet.y += sheet.lines(lines, style, { x: PAGE.left + indent, y: sheet.y, width: 0 }) + 5;
      });
      if (section.keep) sheet.reserve(section.keep);
      section.draw?.(sheet);
      draw(section.parts ?? [], number);
    });
  draw(sections, '');
  for (const slot of slots) drawContentsLine(sheet, slot, pages.get(slot.number) ?? sheet.pageCount);
}
