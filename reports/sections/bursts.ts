import type { BurstQuantity } from '../../src/measure/measurement.js';
import type { RunRecord } from '../../src/record/record.js';
import { formatExact, NONE } from '../format.js';
import { groupBy } from '../group.js';
import { sectionOf, type Section } from '../layout/outline.js';
import type { Sheet } from '../layout/sheet.js';
import { drawTable, type Cell } from '../layout/table.js';
import { COLORS, STYLES, TEXT_WIDTH } from '../layout/theme.js';
import { fixed } from '../numbers.js';
import { failedBursts, type Entry, type Stage } from '../stage.js';
import { burstNumbers, counted, dateTime, sentence } from '../wording.js';
import { burstColumn, COLUMN_GROUPS, periodColumn, type BurstColumn } from './burst-columns.js';
import { failingCell } from './marks.js';

/** Up to this many bursts of a stage are listed in full. */
const ALL_UP_TO = 40;
const FIRST = 3;
const MAX_COLUMN_WIDTH = 80;
const FAILING = 20;
const MESSAGE_RESULTS = new Map(
  Object.entries({
    bitSync: 'bit sync',
    frameSync: 'frame sync',
    bch1: 'BCH-1',
    bch2: 'BCH-2',
    bch: 'BCH',
    hexId: 'Hex ID',
    codingRules: 'coding',
    declaredCoding: 'coding',
    modulationSense: 'sense',
    preamble: 'preamble',
    spreadingCode: 'chips',
    spreadingMode: 'mode',
  }),
);

/** The first and last bursts, those that gave a result, and the first that fail. */
function chooseBursts({ entries, results }: Stage): Entry[] {
  if (entries.length <= ALL_UP_TO) return entries;
  const failing = results.map((result) => [...failedBursts(result)]).filter((indices) => indices.length > 0);
  const chosen = new Set([
    ...results.map((result) => result.burst),
    ...failing.flatMap((indices) => indices.slice(0, Math.ceil(FAILING / failing.length))),
  ]);
  return entries.filter(
    ({ index }, place) => place < FIRST || place === entries.length - 1 || chosen.has(index),
  );
}

function timeColumns(shown: Entry[]): BurstColumn[] {
  const column = (title: string, detail: string, textOf: (entry: Entry) => string | null): BurstColumn[] =>
    shown.some((entry) => textOf(entry) !== null)
      ? [{ column: { title, detail, align: 'right' }, limit: '', cell: (entry) => textOf(entry) ?? NONE }]
      : [];
  const day = (entry: Entry | undefined): string | undefined => entry?.burst.time?.slice(0, 10);
  const from = day(shown[0]) === day(shown.at(-1)) ? 11 : 5;
  return [
    ...column('Time', 'UTC', ({ burst }) => (burst.time === null ? null : dateTime(burst.time).slice(from))),
    ...column('Time', 's', ({ burst }) =>
      burst.start && burst.time === null ? fixed(burst.start.timeS, 3) : null,
    ),
    ...column('Chamber', '°C', ({ burst }) => (burst.chamberC === null ? null : fixed(burst.chamberC, 1))),
  ];
}

function messageColumn(stage: Stage): BurstColumn {
  const checks = stage.results.flatMap((result) => {
    const name = MESSAGE_RESULTS.get(result.id);
    return name === undefined ? [] : [{ name, failed: failedBursts(result) }];
  });
  const cell = ({ index, burst: { message } }: Entry): Cell => {
    const broken = new Set(checks.filter(({ failed }) => failed.has(index)).map(({ name }) => name));
    if (broken.size > 0) return failingCell([...broken].join(', '));
    if (message === null) return NONE;
    const clean = !Object.values(message.checks).includes(false);
    return clean ? `✓${message.selfTest ? ' self-test' : ''}` : { text: 'bit errors', color: COLORS.caution };
  };
  return { column: { title: 'Message', align: 'center' }, limit: '', cell };
}

function drawColumns(sheet: Sheet, shown: Entry[], columns: BurstColumn[]): void {
  const limits = ['Limit', ...columns.map(({ limit }) => (limit === NONE ? '' : limit))];
  drawTable(sheet, {
    columns: [{ title: 'Burst', align: 'right' }, ...columns.map(({ column }) => column)],
    width: Math.min(TEXT_WIDTH, MAX_COLUMN_WIDTH * (columns.length + 1)),
    rows: [
      ...(limits.slice(1).some(Boolean) ? [limits.map((text) => ({ text, color: COLORS.muted }))] : []),
      ...shown.map((entry) => [`${entry.index + 1}`, ...columns.map(({ cell }) => cell(entry))]),
    ],
    size: 6.5,
    unsplit: true,
  });
}

function drawBenchFaults(sheet: Sheet, { entries }: Stage): void {
  const faults = [
    ...groupBy(
      entries.filter(({ burst }) => burst.benchFault !== null),
      ({ burst }) => burst.benchFault,
    ),
  ];
  for (const [fault, group] of faults.slice(0, 8)) {
    const text = `${burstNumbers(group.map(({ index }) => index))}, in brackets and not judged: ${fault}`;
    sheet.paragraph(sentence(text), STYLES.note);
  }
  if (faults.length > 8)
    sheet.paragraph(`${counted(faults.length - 8, 'further bench fault')}: see bursts.csv.`, STYLES.note);
}

function drawStage(sheet: Sheet, record: RunRecord, stage: Stage): void {
  const shown = chooseBursts(stage);
  const frequency = shown.find(({ burst }) => burst.values.frequency !== undefined)?.burst.values.frequency;
  const baseHz = record.channelHz ?? Math.round((frequency ?? 0) / 1e3) * 1e3;
  const [first, second] = COLUMN_GROUPS.map((headings) =>
    Object.entries(headings).flatMap(
      ([id, title]) => burstColumn(stage, shown, id as BurstQuantity, title, baseHz) ?? [],
    ),
  );
  const lead = [...timeColumns(shown), ...periodColumn(stage), ...first];
  const tables =
    lead.length + second.length <= 10
      ? [[...lead, ...second, messageColumn(stage)]]
      : [[...lead, messageColumn(stage)], second];
  for (const columns of tables) if (columns.length > 0) drawColumns(sheet, shown, columns);
  const notes = [
    frequency !== undefined && `Frequencies are offsets from ${formatExact(baseHz, 'Hz')}.`,
    shown.length < stage.entries.length &&
      `${shown.length} of ${counted(stage.entries.length, 'burst')} are listed: the first, the last, the worst for ` +
        'each result, and the first that fail. All are in bursts.csv.',
  ].filter(Boolean);
  if (notes.length > 0) sheet.paragraph(notes.join(' '), STYLES.note);
  drawBenchFaults(sheet, stage);
}

export function burstsSection(record: RunRecord, stages: Stage[]): Section | null {
  const parts = stages.map((stage): Section => ({
    title: stage.title,
    draw: (sheet) => drawStage(sheet, record, stage),
  }));
  const key = '✗ marks a failing value. “≥” and “≤” mark a value of which the capture shows only a bound.';
  return sectionOf('Burst by burst', parts, key);
}
