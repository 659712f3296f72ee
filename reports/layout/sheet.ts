import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { runsOf, widthOf, wrap } from './text.js';
import {
  COLORS,
  lineHeight,
  PAGE,
  STYLES,
  TEXT_WIDTH,
  type Align,
  type Box,
  type TextStyle,
} from './theme.js';

export interface Placement {
  x: number;
  /** The top of the first line. */
  y: number;
  width: number;
  align?: Align;
  maxLines?: number;
}

const ALIGNMENT = { left: 0, center: 0.5, right: 1 };

/** A PDF of A4 pages that fills from top to bottom. */
export class Sheet {
  readonly pdf: PDFKit.PDFDocument;
  /** Where the next block starts. */
  y = PAGE.top;
  /** The section being drawn, which a new page names at its top. */
  section: string | null = null;
  private figures = 0;
  private headings: { height: number; draw: () => void }[] = [];

  constructor(info: PDFKit.DocumentInfo) {
    // Pages stay open until the end, when their number is known. An empty font spares loading Helvetica.
    const options = { size: 'A4', margin: 0, bufferPages: true, font: '', lang: 'en', displayTitle: true };
    this.pdf = new PDFDocument({ ...options, pdfVersion: '1.7', info });
  }

  get pageCount(): number {
    return this.pdf.bufferedPageRange().count;
  }

  nextFigure(): number {
    return ++this.figures;
  }

  newPage(): void {
    this.pdf.addPage();
    this.y = PAGE.top;
  }

  /** A heading waits for the block below it, so that it never ends a page. */
  heading(height: number, draw: () => void): void {
    this.headings.push({ height, draw });
  }

  /** Makes room for a block, on a new page if need be. Says whether the page was turned. */
  reserve(height: number): boolean {
    const headings = this.headings.splice(0);
    const needed = headings.reduce((sum, heading) => sum + heading.height, height);
    const turn = this.y + needed > PAGE.bottom && this.y > PAGE.top;
    if (turn) this.newPage();
    const before = this.section;
    for (const heading of headings) heading.draw();
    if (turn && before !== null && this.section === before) {
      this.text(`${before} (continued)`, STYLES.note, {
        x: PAGE.left,
        y: PAGE.top - 12.5,
        width: TEXT_WIDTH,
        maxLines: 1,
      });
    }
    return turn;
  }

  /** One line of printable text; `x` is its left end, middle or right end. */
  line(text: string, style: TextStyle, x: number, y: number, align: Align = 'left'): void {
    let left = x - ALIGNMENT[align] * widthOf(text, style);
    this.pdf.fillColor(style.color);
    for (const run of runsOf(text, style.face)) {
      // PDFKit takes an opened font, which its typings do not know yet.
      this.pdf.font(run.font as unknown as Buffer, style.size);
      this.pdf.text(run.text, left, y + style.size, { lineBreak: false, baseline: 'alphabetic' });
      left += run.width * style.size;
    }
  }

  /** Lines from `wrap`. Returns their height. */
  lines(lines: string[], style: TextStyle, { x, y, width, align = 'left' }: Placement): number {
    lines.forEach((line, index) =>
      this.line(line, style, x + ALIGNMENT[align] * width, y + index * lineHeight(style), align),
    );
    return lines.length * lineHeight(style);
  }

  /** Any text at a fixed place. Returns its height. */
  text(text: string, style: TextStyle, place: Placement): number {
    return this.lines(wrap(text, style, place.width, place.maxLines), style, place);
  }

  /** Running text, which may go on over the page's end. A marker, such as a bullet, hangs before it. */
  paragraph(text: string, style: TextStyle = STYLES.body, marker = ''): void {
    const indent = marker === '' ? 0 : Math.max(12, widthOf(marker, style) + 4);
    const lines = wrap(text, style, TEXT_WIDTH - indent);
    this.reserve(Math.min(lines.length, 3) * lineHeight(style));
    this.line(marker, style, PAGE.left, this.y);
    for (const line of lines) {
      this.reserve(lineHeight(style));
      this.line(line, style, PAGE.left + indent, this.y);
      this.y += lineHeight(style);
    }
    this.y += marker === '' ? style.size * 0.6 : 2;
  }

  /** A short key to the block below it, from which it is never parted. */
  key(text: string): void {
    const lines = wrap(text, STYLES.note, TEXT_WIDTH, 20);
    this.heading(lines.length * lineHeight(STYLES.note) + 4, () => {
      this.y += this.lines(lines, STYLES.note, { x: PAGE.left, y: this.y, width: TEXT_WIDTH }) + 4;
    });
  }

  /** A small unnumbered heading. */
  label(text: string, color = COLORS.ink): void {
    this.heading(lineHeight(STYLES.label) + 8, () => {
      this.y += 5;
      const place = { x: PAGE.left, y: this.y, width: TEXT_WIDTH, maxLines: 1 };
      this.y += this.text(text, { ...STYLES.label, color }, place) + 3;
    });
  }

  rule(y: number, color = COLORS.rule, thickness = 0.4, x = PAGE.left, width = TEXT_WIDTH): void {
    this.pdf.moveTo(x, y).lineTo(x + width, y);
    this.pdf.lineWidth(thickness).stroke(color);
  }

  fill({ x, y, width, height }: Box, color: string): void {
    this.pdf.rect(x, y, width, height).fill(color);
  }

  finish(): Promise<Buffer> {
    this.pdf.end();
    return buffer(this.pdf);
  }
}
