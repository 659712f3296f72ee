import { registrationChecksum } from '../src/coding/index.js';
import type { RunRecord } from '../src/record/record.js';
import type { Result } from '../src/standards/result.js';
import type { CertificateDetails } from './index.js';
import { describeFailure } from './format.js';
import { drawFactColumns, type Fact } from './layout/facts.js';
import type { Sheet } from './layout/sheet.js';
import { drawTable, tableHeight, type Table } from './layout/table.js';
import { COLORS, PAGE, STYLES, TEXT_WIDTH, type TextStyle } from './layout/theme.js';
import { simulationNotice } from './sections/cover.js';
import { drawFrames, drawTitle, openSheet } from './sections/frame.js';
import { BY_URGENCY, drawVerdictBox, MARGINAL, tally } from './sections/marks.js';
import { resultTables } from './sections/result-tables.js';
import { hexIdsOf } from './sections/subject.js';
import { channelName, dateTime, listed } from './wording.js';

const CODE: TextStyle = { face: 'mono', size: 15, color: COLORS.ink };
/** What follows the results: their key and the signatures. */
const FOOT_HEIGHT = 76;
const MOST_RESULTS = 40;

function statement(record: RunRecord): string {
  const first = record.results.find(
    (result) => result.verdict === (record.verdict === 'fail' ? 'fail' : 'not-measured'),
  );
  const outcome = {
    pass: 'This unit met every requirement of its production test. This is not a type approval.',
    fail: 'This unit failed its production test, and is not certified.',
    incomplete: 'The test of this unit is incomplete, and it is not certified.',
  }[record.verdict];
  const cause =
    first && record.verdict !== 'pass' ? ` ${first.title}: ${describeFailure(first).slice(0, 200)}` : '';
  return outcome + simulationNotice(record) + (cause && `\n${cause.trim()}`);
}

/** What the owner copies to the registration form. */
function drawRegistration(sheet: Sheet, hexId: string): void {
  // The second generation's 15 Hex ID is the start of its 23 Hex ID.
  const shortId = hexId.slice(0, 15);
  const codes = [
    ...(hexId === shortId ? [] : [['23 Hex ID', hexId]]),
    ['15 Hex ID', shortId],
    [
      hexId === shortId ? 'Registration checksum' : 'Checksum of the 15 Hex ID',
      registrationChecksum(shortId),
    ],
  ];
  const style = codes.length > 2 ? { ...CODE, size: 12 } : CODE;
  const columns = codes.length > 2 ? [12, 210, 380] : [12, 271];
  sheet.fill({ x: PAGE.left, y: sheet.y, width: TEXT_WIDTH, height: 42 }, COLORS.shade);
  codes.forEach(([label, code], index) => {
    sheet.line(label, STYLES.note, PAGE.left + columns[index], sheet.y + 6);
    sheet.line(code, style, PAGE.left + columns[index], sheet.y + 17);
  });
  sheet.y += 52;
}

function facts(record: RunRecord, details: CertificateDetails): Record<string, Fact[]> {
  const { beacon, setup } = record;
  const { attempt = 1 } = details;
  return {
    Unit: [
      ['Serial number', { text: details.serial, face: 'bold' }],
      ['Lot', details.lot],
      ['Hex ID', record.verdict === 'pass' ? null : hexIdsOf(record).at(0)],
      ['Type', beacon?.type],
      ['Channel', channelName(record)],
      ['Standard', record.standard.title],
    ],
    Test: [
      ['Tested', `${dateTime(record.finishedAt)} UTC${attempt > 1 ? `, attempt ${attempt}` : ''}`],
      ['Station', details.station],
      ['Operator', details.operator],
      [
        'Equipment',
        listed(
          setup.equipment.map(({ model, serial }) => `${model} ${serial}`),
          3,
        ),
      ],
      ['Software', `${record.software.name} ${record.software.version}`],
    ],
  };
}

/** As many results as the page holds; if some must go, passes go before failures. */
function drawResults(sheet: Sheet, results: Result[]): void {
  const byUrgency = results.toSorted((a, b) => BY_URGENCY.indexOf(a.verdict) - BY_URGENCY.indexOf(b.verdict));
  const tablesOf = (count: number): Table[] => {
    const kept = results.filter((result) => byUrgency.indexOf(result) < count);
    return resultTables(kept).map((table) => ({ ...table, size: 6.5, maxLines: 2 }));
  };
  const bottomOf = (count: number): number =>
    tablesOf(count).reduce((y, table) => y + tableHeight(table), sheet.y);
  let count = Math.min(results.length, MOST_RESULTS);
  while (count > 0 && bottomOf(count) > PAGE.bottom - FOOT_HEIGHT) count--;
  for (const table of tablesOf(count)) drawTable(sheet, table);
  const omitted =
    count < results.length ? ` Not listed for want of room: ${tally(byUrgency.slice(count))}.` : '';
  const key = `Uncertainties are expanded (k = 2), with “≥” a lower bound. ${MARGINAL} marks a result within its uncertainty of a limit.`;
  sheet.paragraph(key + omitted, STYLES.note);
}

export function renderCertificate(record: RunRecord, details: CertificateDetails): Promise<Buffer> {
  const title = record.verdict === 'pass' ? 'Production test certificate' : 'Production test record';
  const sheet = openSheet(record, title);
  drawTitle(sheet, record, title);
  drawVerdictBox(sheet, record.verdict, tally(record.results), statement(record));
  const hexId = hexIdsOf(record).at(0);
  if (record.verdict === 'pass' && hexId !== undefined) drawRegistration(sheet, hexId);
  drawFactColumns(sheet, facts(record, details), 2);
  sheet.y += 4;
  drawResults(
    sheet,
    record.results.filter((result) => result.verdict !== 'not-applicable'),
  );
  ['Checked by', 'Date and signature'].forEach((label, column) => {
    const x = PAGE.left + column * 259;
    sheet.rule(PAGE.bottom - 10, COLORS.muted, 0.5, x, 242);
    sheet.line(label, STYLES.note, x, PAGE.bottom - 8);
  });
  drawFrames(sheet, record, `Serial ${details.serial}`);
  return sheet.finish();
}
