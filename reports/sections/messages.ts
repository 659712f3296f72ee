import type { Field, Finding, Message, MessageChecks, Position } from '../../src/coding/message.js';
import { distinct, groupBy } from '../group.js';
import { drawFacts } from '../layout/facts.js';
import { sectionOf, type Section } from '../layout/outline.js';
import type { Sheet } from '../layout/sheet.js';
import { drawTable, type Cell, type Row } from '../layout/table.js';
import { COLORS, STYLES } from '../layout/theme.js';
import type { Stage } from '../stage.js';
import { burstNumbers, counted, sentence } from '../wording.js';

/** Rotating fields can make every message differ. */
const MOST_EXPLAINED = 6;
const MOST_LISTED = 24;
/** A message stays on one page, if it is no taller than this. */
const MOST_KEPT = 480;
const CHECKS: Record<keyof MessageChecks, string> = {
  bitSync: 'bit sync',
  frameSync: 'frame sync',
  bch1: 'BCH-1',
  bch2: 'BCH-2',
  bch: 'BCH',
};
const SEVERITIES: Record<Finding['severity'], Cell> = {
  error: { text: '✗ Error', face: 'bold', color: COLORS.fail },
  warning: { text: '! Warning', color: COLORS.caution },
  note: { text: 'Note', color: COLORS.muted },
};

/** A message, and the bursts that carried it. */
interface Sent {
  message: Message;
  /** As transmitted; the message's fields hold the corrected bits. */
  bits: string | null;
  indices: number[];
  doubt: string | null;
}

function sentMessages(stages: Stage[]): Sent[] {
  const carried = stages.flatMap(({ entries }) =>
    entries.flatMap(({ index, burst: { message, bits, bitsDoubt, benchFault } }) =>
      message && benchFault === null
        ? [{ index, message, bits, key: `${message.selfTest} ${bits ?? message.hex}`, bitsDoubt }]
        : [],
    ),
  );
  return [...groupBy(carried, ({ key }) => key).values()].map((group) => ({
    message: group[0].message,
    bits: group[0].bits,
    indices: group.map(({ index }) => index).sort((a, b) => a - b),
    doubt: group.every(({ bitsDoubt }) => bitsDoubt !== null) ? group[0].bitsDoubt : null,
  }));
}

/** Messages of one kind differ only in their values; one of each kind is explained. */
function kindOf({ message }: Sent): string {
  const rotating = message.fields.find((field) => field.id === 'rotatingField')?.value;
  const layout = message.fields.map((field) => field.id).join();
  const rules = message.findings.map((finding) => finding.rule).join();
  return [message.hexId, message.selfTest, message.position === null, rotating, layout, rules].join(' ');
}

function hasError({ message, doubt }: Sent): boolean {
  return doubt === null && message.findings.some((finding) => finding.severity === 'error');
}

export function positionText({ latitude, longitude }: Position): string {
  const degrees = (value: number, signs: string): string =>
    `${Math.abs(value).toFixed(5)}° ${signs[value < 0 ? 1 : 0]}`;
  return `${degrees(latitude, 'NS')}, ${degrees(longitude, 'EW')}`;
}

function bitRange({ firstBit, lastBit }: Field | Finding): string {
  return firstBit === lastBit ? `${firstBit}` : `${firstBit}–${lastBit}`;
}

function fieldRow(field: Field, { findings, correctedBits }: Message, bits: string | null): Row {
  const wrong = correctedBits.filter((bit) => bit >= field.firstBit && bit <= field.lastBit);
  // A finding about the whole codeword would mark every field.
  const faulty = findings.some(
    ({ severity, rule, firstBit, lastBit }) =>
      severity === 'error' &&
      lastBit >= field.firstBit &&
      firstBit <= field.lastBit &&
      (!rule.startsWith('bch') || lastBit === field.lastBit),
  );
  const marked = faulty || wrong.length > 0;
  return {
    shade: marked ? COLORS.failShade : undefined,
    cells: [
      bitRange(field),
      marked ? { text: `✗\u00a0${field.label}`, face: 'bold', color: COLORS.fail } : field.label,
      {
        text: bits?.slice(field.firstBit - 1, field.lastBit) || field.bits,
        face: 'mono',
        size: 6.8,
        detail: wrong.length > 0 ? `wrong by BCH: bit ${wrong.join(', ')}` : null,
      },
      field.meaning,
    ],
  };
}

function drawMessage(sheet: Sheet, { message, bits, indices, doubt }: Sent): void {
  const checks = Object.entries(CHECKS).flatMap(([id, name]) => {
    const passed = message.checks[id as keyof MessageChecks];
    return passed === null ? [] : [passed ? `✓ ${name}` : `✗ ${name} wrong`];
  });
  drawFacts(sheet, [
    ['Sent in', burstNumbers(indices)],
    [message.generation === 1 ? 'Message, from bit 25' : 'Message', { text: message.hex, face: 'mono' }],
    [`${message.hexId.length} Hex ID`, { text: message.hexId, face: 'mono' }],
    ['Protocol', `${message.protocol}${message.testProtocol ? ' (coded as a test)' : ''}`],
    ['Position', message.position ? positionText(message.position) : 'none'],
    ['Checks', checks.join('    ')],
    ['Reception', doubt && sentence(doubt)],
  ]);
  if (message.fields.length > 0) {
    drawTable(sheet, {
      columns: [
        { title: 'Bits', align: 'right' },
        { title: 'Field' },
        { title: 'As transmitted', width: 140 },
        { title: 'Meaning', grow: true },
      ],
      rows: message.fields.map((field) => fieldRow(field, message, bits)),
      size: 7,
    });
  }
  if (message.findings.length === 0)
    return sheet.paragraph('No findings: the message breaks no coding rule.', STYLES.note);
  drawTable(sheet, {
    columns: [
      { title: 'Finding' },
      { title: 'Bits', align: 'right' },
      { title: 'Description', grow: true },
      { title: 'Clause' },
    ],
    rows: message.findings.map((finding) => [
      SEVERITIES[finding.severity],
      bitRange(finding),
      sentence(finding.text),
      finding.clause,
    ]),
    size: 7,
  });
}

function drawOthers(sheet: Sheet, others: Sent[]): void {
  drawTable(sheet, {
    columns: [{ title: 'Sent in' }, { title: 'Message' }, { title: 'Findings', grow: true }],
    rows: others
      .slice(0, MOST_LISTED)
      .map(({ message, indices }) => [
        burstNumbers(indices),
        { text: message.hex, face: 'mono', size: 6.8 },
        distinct(message.findings.map((finding) => finding.text)).join(' ') || 'none',
      ]),
    size: 7,
    maxLines: 4,
  });
  const unlisted = others.length - MOST_LISTED;
  if (unlisted > 0) sheet.paragraph(`${counted(unlisted, 'further message')}: see bursts.csv.`, STYLES.note);
}

function titleOf({ message, indices }: Sent): string {
  const kind = message.cancellation ? 'Cancellation' : message.selfTest ? 'Self-test message' : 'Message';
  return `${kind} of burst ${indices[0] + 1}`;
}

export function messagesSection(stages: Stage[]): Section | null {
  const sent = sentMessages(stages);
  if (sent.length === 0) return null;
  const kinds = [...groupBy(sent, kindOf).values()].map((group) => group[0]);
  const byWeight = kinds.toSorted((a, b) => b.indices.length - a.indices.length);
  const chosen = distinct([byWeight[0], ...kinds.filter(hasError).slice(0, 3), ...byWeight]).slice(
    0,
    MOST_EXPLAINED,
  );
  const others = sent.filter((message) => !chosen.includes(message));
  const parts = sent
    .filter((message) => chosen.includes(message))
    .map((message): Section => ({
      title: titleOf(message),
      keep: Math.min(MOST_KEPT, 150 + 14 * message.message.fields.length),
      draw: (sheet) => drawMessage(sheet, message),
    }));
  if (others.length > 0) parts.push({ title: 'Other messages', draw: (sheet) => drawOthers(sheet, others) });
  return sectionOf(sent.length === 1 ? 'The message' : 'The messages', parts);
}
