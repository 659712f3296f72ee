import type { RunRecord } from '../../src/record/record.js';
import { drawFacts } from '../layout/facts.js';
import type { Section } from '../layout/outline.js';
import type { Sheet } from '../layout/sheet.js';
import { COLORS, PAGE, STYLES, TEXT_WIDTH } from '../layout/theme.js';

const GUTTER = 17;
const LINE_SPACING = 26;
const LINES = ['Name', 'Date', 'Signature'];

/** Two blocks side by side; a name that is known is filled in. */
function drawSignatureBlocks(sheet: Sheet, signers: Record<string, string | null>): void {
  const width = (TEXT_WIDTH - GUTTER) / 2;
  const height = 12 + LINES.length * LINE_SPACING;
  sheet.reserve(height);
  Object.entries(signers).forEach(([role, name], column) => {
    const x = PAGE.left + column * (width + GUTTER);
    sheet.line(role, STYLES.label, x, sheet.y);
    LINES.forEach((label, row) => {
      const y = sheet.y + 8 + (row + 1) * LINE_SPACING;
      sheet.line(label, STYLES.note, x, y - 9);
      sheet.rule(y, COLORS.muted, 0.5, x + 42, width - 42);
    });
    sheet.text(name ?? '', STYLES.body, {
      x: x + 44,
      y: sheet.y + LINE_SPACING - 5,
      width: width - 44,
      maxLines: 1,
    });
  });
  sheet.y += height + 8;
}

export function signaturesSection(record: RunRecord): Section {
  const { manifestSha256: digest, software } = record;
  return {
    title: 'Evidence and signatures',
    keep: 235,
    draw(sheet) {
      drawFacts(sheet, [
        ['Run', record.id],
        ['Software', `${software.name} ${software.version}, record format ${record.formatVersion}`],
        [
          'Manifest, SHA-256',
          digest === null ? 'None: no evidence was stored' : { text: digest, face: 'mono' },
        ],
      ]);
      if (digest !== null) {
        sheet.paragraph(
          'The manifest in the run folder lists the evidence with its digests. “bench406 verify” finds any file ' +
            'that was altered or is missing, and computes the values again from the stored samples.',
          STYLES.note,
        );
      }
      sheet.paragraph(
        record.simulated
          ? 'This report was made from SIMULATED data. It must not be signed or submitted as a test of a beacon.'
          : 'The results relate only to the beacon that was tested, in the state in which it was tested. ' +
              'This report is valid only when signed, and may be reproduced only in full.',
      );
      sheet.y += 10;
      drawSignatureBlocks(sheet, { 'Tested by': record.setup.laboratory.engineer, 'Approved by': null });
      sheet.line('End of report', STYLES.note, PAGE.left + TEXT_WIDTH / 2, sheet.y + 4, 'center');
    },
  };
}
