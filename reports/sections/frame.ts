import type { RunRecord } from '../../src/record/record.js';
import { Sheet } from '../layout/sheet.js';
import { COLORS, PAGE, STYLES, TEXT_WIDTH, type TextStyle } from '../layout/theme.js';

const HEADER_Y = 36;
const FOOTER_Y = PAGE.bottom + 16;
const SIMULATED: TextStyle = { face: 'bold', size: 8, color: '#ffffff' };

export function openSheet(record: RunRecord, title: string): Sheet {
  const finished = new Date(record.finishedAt);
  return new Sheet({
    Title: `${record.simulated ? 'SIMULATED: ' : ''}${title} ${record.id}`,
    Author: record.setup.laboratory.name ?? '',
    Creator: `${record.software.name} ${record.software.version}`,
    // The same record always gives the same file.
    CreationDate: Number.isNaN(finished.getTime()) ? new Date(0) : finished,
  });
}

export function drawTitle(sheet: Sheet, record: RunRecord, title: string): void {
  const place = { x: PAGE.left, width: TEXT_WIDTH, maxLines: 2 };
  sheet.y += sheet.text(title, STYLES.title, { ...place, y: sheet.y }) + 2;
  const subject = `406 MHz distress beacon${record.beacon ? `: ${record.beacon.maker}, ${record.beacon.model}` : ''}`;
  sheet.y += sheet.text(subject, STYLES.subtitle, { ...place, y: sheet.y }) + 12;
}

/** What every page carries, so that a loose one can be placed. Comes last, when the pages are counted. */
export function drawFrames(sheet: Sheet, record: RunRecord, subject: string): void {
  const side = { width: TEXT_WIDTH / 2 - (record.simulated ? 50 : 8), maxLines: 1 };
  const middle = PAGE.left + TEXT_WIDTH / 2;
  const software = `${record.software.name} ${record.software.version}`;
  for (let page = 1; page <= sheet.pageCount; page++) {
    sheet.pdf.switchToPage(page - 1);
    sheet.text(record.setup.laboratory.name ?? software, STYLES.note, { ...side, x: PAGE.left, y: HEADER_Y });
    sheet.text(subject, STYLES.note, { ...side, x: PAGE.right - side.width, y: HEADER_Y, align: 'right' });
    sheet.rule(HEADER_Y + 15);
    sheet.rule(FOOTER_Y - 4);
    sheet.text(`Run ${record.id}`, STYLES.note, {
      x: PAGE.left,
      y: FOOTER_Y,
      width: TEXT_WIDTH - 80,
      maxLines: 1,
    });
    sheet.line(`page ${page} of ${sheet.pageCount}`, STYLES.note, PAGE.right, FOOTER_Y, 'right');
    if (record.simulated) {
      sheet.fill({ x: middle - 40, y: HEADER_Y - 3, width: 80, height: 14 }, COLORS.ink);
      sheet.line('SIMULATED', SIMULATED, middle, HEADER_Y - 1.1, 'center');
    }
  }
}
