import type { RunRecord } from '../../src/record/record.js';
import type { Result } from '../../src/standards/result.js';
import { describeFailure, formatMargin, formatObserved, formatUncertainty } from '../format.js';
import { distinct, groupBy } from '../group.js';
import { drawFactColumns, type Fact } from '../layout/facts.js';
import type { Sheet } from '../layout/sheet.js';
import { drawTable, type Cell } from '../layout/table.js';
import { COLORS, STYLES } from '../layout/theme.js';
import { capitalised, conditionTitle, counted, dateTime, listed, sentence } from '../wording.js';
import { drawTitle } from './frame.js';
import { drawVerdictBox, failingCell, MARGINAL, tally, verdictCell } from './marks.js';
import { beaconFacts, beaconName, drawEquipment } from './subject.js';

const OUTCOMES = {
  pass: 'The beacon met every requirement that was tested.',
  fail: 'The beacon did not meet the requirements listed under Failures.',
  incomplete: 'No failure was found, but not all that is required was measured. This is not a pass.',
};

/** Only a run that answers for every clause may call itself a type-approval test. */
export function scopeOf(record: RunRecord): { title: string; scope: string } {
  if (record.clauses.length > 0) {
    return {
      title: 'Type-approval test report',
      scope:
        'This report gives the status of every clause of the standard. Approval itself is for the authority to grant.',
    };
  }
  if (record.setup.source === 'recording') {
    return {
      title: 'Recording analysis report',
      scope: 'This is an analysis of recordings, and covers only what they show. It is not a type approval.',
    };
  }
  return {
    title: record.plan === 'electrical' ? 'Electrical test report' : 'Test report',
    scope: 'This report covers only the results and conditions that it lists. It is not a type approval.',
  };
}

export function simulationNotice({ simulated }: RunRecord): string {
  return simulated
    ? '\nSIMULATED: the data come from a simulator, and say nothing about any real beacon.'
    : '';
}

function testFacts(record: RunRecord): Fact[] {
  const { laboratory, source } = record.setup;
  const recorded = source === 'recording';
  const firstTime = record.bursts.find((burst) => burst.time !== null)?.time;
  return [
    [
      'Laboratory',
      laboratory.name
        ? { text: laboratory.name, detail: laboratory.address }
        : recorded
          ? null
          : 'Not stated',
    ],
    ['Engineer', laboratory.engineer],
    ['Standard', record.standard.title],
    ['Plan', recorded ? null : record.plan],
    ['Recorded', recorded ? (firstTime ? `${dateTime(firstTime)} UTC` : 'Date not known') : null],
    ['Started', recorded ? null : `${dateTime(record.startedAt)} UTC`],
    [recorded ? 'Analysed' : 'Finished', `${dateTime(record.finishedAt)} UTC`],
    ['Bursts', record.bursts.length.toLocaleString('en')],
  ];
}

function findingCell(result: Result): Cell {
  const text = describeFailure(result);
  const marginal =
    result.marginal && `${MARGINAL} Marginal: the uncertainty is ${formatUncertainty(result)}.`;
  const details = [result.reason !== text && result.reason, marginal].filter(Boolean);
  return { text: capitalised(text), detail: details.join(' ') };
}

function drawFailures(sheet: Sheet, record: RunRecord): void {
  const failures = record.results.filter((result) => result.verdict === 'fail');
  if (failures.length === 0) return;
  sheet.label(`Failures (${failures.length})`, COLORS.fail);
  drawTable(sheet, {
    columns: [
      { title: 'Requirement' },
      { title: 'Condition' },
      { title: 'Finding', grow: true },
      { title: 'Clause' },
    ],
    rows: failures.map((result) => ({
      shade: COLORS.failShade,
      cells: [
        failingCell(result.title),
        conditionTitle(record, result.condition),
        findingCell(result),
        result.clause,
      ],
    })),
  });
}

/** Titles, with their conditions where the run had several. */
function named(record: RunRecord, results: Result[]): string {
  const several = record.results.some((result) => result.condition !== record.results[0].condition);
  const lines = [...groupBy(results, (result) => result.condition)].map(([condition, group]) => {
    const titles = listed(distinct(group.map((result) => result.title)), several ? 8 : 30, '; ');
    return several ? `${conditionTitle(record, condition)}: ${titles}` : titles;
  });
  return listed(lines, 6, '\n');
}

function drawUnmeasured(sheet: Sheet, record: RunRecord): void {
  const missing = record.results.filter((result) => result.verdict === 'not-measured');
  if (missing.length === 0) return;
  sheet.label(`Not measured (${missing.length})`, COLORS.caution);
  drawTable(sheet, {
    columns: [{ title: 'Requirement' }, { title: 'Reason' }],
    rows: [...groupBy(missing, (result) => result.reason)].map(([reason, results]) => [
      named(record, results),
      sentence(reason ?? 'no reason was recorded'),
    ]),
  });
}

function drawRemarks(sheet: Sheet, record: RunRecord): void {
  const marginal = record.results.filter((result) => result.marginal && result.verdict === 'pass');
  if (marginal.length > 0) {
    sheet.label(`Marginal passes (${marginal.length})`, COLORS.caution);
    drawTable(sheet, {
      columns: ['Requirement', 'Condition', 'Result', 'Margin', 'Uncertainty'].map((title) => ({ title })),
      rows: marginal.map((result) => [
        `${MARGINAL}\u00a0${result.title}`,
        conditionTitle(record, result.condition),
        formatObserved(result),
        formatMargin(result),
        formatUncertainty(result),
      ]),
    });
  }
  if (record.warnings.length > 0) sheet.label('Warnings', COLORS.caution);
  for (const warning of distinct(record.warnings)) sheet.paragraph(sentence(warning), STYLES.cell, '•');
}

function drawOtherBeacons(sheet: Sheet, { otherBeacons = [] }: RunRecord): void {
  if (otherBeacons.length === 0) return;
  sheet.label(
    'Other beacons in the recordings: each has its own section, and none counts in the verdict above',
  );
  drawTable(sheet, {
    columns: [
      { title: 'Beacon' },
      { title: 'Bursts' },
      { title: 'Results', grow: true },
      { title: 'Verdict' },
    ],
    rows: otherBeacons.map((other) => [
      { text: beaconName(other), face: 'mono' },
      counted(other.bursts.length, 'burst'),
      tally(other.results),
      verdictCell(other.verdict),
    ]),
  });
}

/** The verdict and all that qualifies it. */
export function drawOutcome(sheet: Sheet, record: RunRecord): void {
  const statement = `${OUTCOMES[record.verdict]} ${scopeOf(record).scope}${simulationNotice(record)}`;
  drawVerdictBox(sheet, record.verdict, tally(record.results), statement);
  drawFactColumns(sheet, { 'Beacon under test': beaconFacts(record), Test: testFacts(record) });
  drawFailures(sheet, record);
  drawUnmeasured(sheet, record);
  drawRemarks(sheet, record);
}

export function drawCover(sheet: Sheet, record: RunRecord): void {
  sheet.pdf.outline.addItem('Verdict');
  sheet.y += 8;
  drawTitle(sheet, record, scopeOf(record).title);
  drawOutcome(sheet, record);
  drawOtherBeacons(sheet, record);
  drawEquipment(sheet, record);
}
