import type { RunRecord } from '../../src/record/record.js';
import type { Result } from '../../src/standards/result.js';
import { formatMargin, formatObserved, formatRequired, formatUncertainty } from '../format.js';
import { distinct, groupBy } from '../group.js';
import type { Section } from '../layout/outline.js';
import type { Sheet } from '../layout/sheet.js';
import { drawTable, type Table } from '../layout/table.js';
import { COLORS, STYLES } from '../layout/theme.js';
import { conditionTitle, sentence } from '../wording.js';
import { MARGINAL, resultCell, rowShade } from './marks.js';

const SOURCES = { measured: [], operator: ['Entered by the operator'], imported: ['From imported data'] };

export const RESULTS_KEY =
  'Over several bursts, the result is the value nearest a limit or furthest past it. The margin is negative past ' +
  'the limit. U is the expanded uncertainty (k = 2); with “≥”, a contribution is unknown and U is a lower bound. ' +
  `${MARGINAL} marks a marginal result: one that lies within U of a limit.`;

function remarksOf({ reason, note, source, verdict, limitSource }: Result): string[] {
  const answered = verdict === 'pass' || verdict === 'fail';
  const tightened =
    limitSource === 'maker' ? ['The limit is the plan’s, and tighter than the standard’s'] : [];
  return [reason, note, ...tightened, ...(answered ? SOURCES[source] : [])].filter(
    (remark) => remark !== null,
  );
}

/** A long range takes two lines, and leaves its room to the other columns. */
function limitText(result: Result): string {
  const text = formatRequired(result);
  return result.expected === null && text.length > 21 ? text.replace(' to ', ' to\n') : text;
}

/** `remarks` are the footnotes, to which the rows refer by number. */
export function resultsTable(results: Result[], remarks: string[]): Table {
  const numbered = ['Limit', 'Result', 'Margin', 'U'].map((title) => ({ title, align: 'right' as const }));
  const references = (result: Result): string => {
    const numbers = remarksOf(result).map((remark) => remarks.indexOf(remark) + 1);
    return remarks.length > 0 && numbers.length > 0 ? `\u00a0[${numbers.join(',\u00a0')}]` : '';
  };
  return {
    columns: [{ title: 'Requirement', grow: true }, ...numbered, { title: 'Clause' }, { title: 'Verdict' }],
    rows: results.map((result) => ({
      shade: rowShade(result.verdict),
      cells: [
        result.title + references(result),
        limitText(result),
        { text: formatObserved(result), face: result.verdict === 'fail' ? 'bold' : 'regular' },
        formatMargin(result),
        formatUncertainty(result),
        { text: result.clause, color: COLORS.muted },
        resultCell(result),
      ],
    })),
    size: 7,
  };
}

function drawResults(sheet: Sheet, results: Result[]): void {
  const remarks = distinct(results.flatMap(remarksOf));
  drawTable(sheet, resultsTable(results, remarks));
  remarks.forEach((remark, index) => sheet.paragraph(sentence(remark), STYLES.note, `[${index + 1}]`));
}

export function resultsSection(record: RunRecord): Section {
  const parts = [...groupBy(record.results, (result) => result.condition)].map(
    ([condition, results]): Section => ({
      title: conditionTitle(record, condition),
      draw: (sheet) => drawResults(sheet, results),
    }),
  );
  return {
    title: 'Results',
    keep: parts.length > 0 ? 160 : undefined,
    draw: (sheet) => sheet.paragraph(parts.length > 0 ? RESULTS_KEY : 'Nothing was judged.', STYLES.note),
    parts,
  };
}
