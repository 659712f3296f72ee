import { readFileSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import PDFDocument from 'pdfkit';
import { codeOf } from '../../src/errors.js';
import type { Sheet } from './sheet.js';
import { COLORS, lineHeight, PAGE, STYLES, TEXT_WIDTH, type Box } from './theme.js';

export interface Photo {
  path: string;
  caption: string;
}

const MAX_BYTES = 25e6;
/** A PNG with transparency is unpacked in memory. */
const MAX_PNG_PIXELS = 40e6;
const PER_ROW = 3;
const GUTTER = 10;
const HEIGHT = 118;

/** The picture, or why it cannot be shown. */
function load(path: string): Buffer | string {
  try {
    const file = statSync(path);
    if (!file.isFile()) return 'it is no file';
    if (file.size > MAX_BYTES) return `it is larger than ${MAX_BYTES / 1e6} MB`;
    const bytes = readFileSync(path);
    if (
      bytes.toString('latin1', 1, 4) === 'PNG' &&
      bytes.readUInt32BE(16) * bytes.readUInt32BE(20) > MAX_PNG_PIXELS
    ) {
      return `it has more than ${MAX_PNG_PIXELS / 1e6} million pixels`;
    }
    // A picture that fails half-way leaves its document unable to end, so it is tried on a spare one.
    new PDFDocument({ font: '' }).image(bytes, 0, 0, { fit: [1, 1] });
    return bytes;
  } catch (error) {
    return codeOf(error) === 'ENOENT' ? 'the file is missing' : 'it is no readable JPEG or PNG';
  }
}

function drawPhoto(sheet: Sheet, picture: Buffer | string, { x, y, width, height }: Box): void {
  sheet.fill({ x, y, width, height }, COLORS.shade);
  if (typeof picture === 'string') {
    const place = { x: x + 8, y: y + height / 2 - 9, width: width - 16, align: 'center' as const };
    sheet.text(`Photo not shown:\n${picture}`, STYLES.note, place);
  } else sheet.pdf.image(picture, x, y, { fit: [width, height], align: 'center', valign: 'center' });
}

/** In rows, each with its caption and file name. Paths are relative to the folder. */
export function drawPhotos(sheet: Sheet, photos: Photo[], folder: string): void {
  const width = (TEXT_WIDTH - (PER_ROW - 1) * GUTTER) / PER_ROW;
  const rowHeight = HEIGHT + 3 * lineHeight(STYLES.note) + 8;
  for (let first = 0; first < photos.length; first += PER_ROW) {
    sheet.reserve(rowHeight);
    photos.slice(first, first + PER_ROW).forEach(({ path, caption }, column) => {
      const box = { x: PAGE.left + column * (width + GUTTER), y: sheet.y, width, height: HEIGHT };
      drawPhoto(sheet, load(resolve(folder, path)), box);
      const y = box.y + HEIGHT + 2;
      const used = sheet.text(caption, { ...STYLES.note, color: COLORS.ink }, { ...box, y, maxLines: 2 });
      sheet.text(basename(path), STYLES.note, { ...box, y: y + used, maxLines: 1 });
    });
    sheet.y += rowHeight;
  }
}
