import type { RunRecord } from '../../src/record/record.js';
import type { Result } from '../../src/standards/result.js';

import { distinct, groupBy } from '../group.js';
import type { Section } from '../layout/outline.js';
import type { Sheet } from '../layout/sheet.js';
import { drawTable } from '../layout/table.js';
import { STYLES } from '../layout/theme.js';
import { conditionTitle, sentence } from '../wording.js';
import { MARGINAL, rowShade, tally, verdictCell, worstVerdict } from './marks.js';
import { resultTables } from './result-tables.js';

const SOURCES = { measured: [], operator: ['Entered by the operator'], imported: ['From imported data'] };

const KEY =
  'Over several bursts, the result is the value nearest a limit or furthest past it. The margin is negative past ' +
  'the limit. The uncertainty is expanded (k = 2); with “≥”, a contribution is unknown and it is a lower bound. ' +
  `${MARGINAL} marks a marginal result: one that lies within its uncertainty of a limit.`;

function remarksOf({ reason, note, source, verdict, limitSource, value, observed }: Result): string[] {
  const remarks = reason === null ? [] : [reason];
  // How something would have been judged is of no interest.
  if (value === null && observed === null && verdict !== 'pass' && verdict !== 'fail') return remarks;
  if (note !== null) remarks.push(note);
  if (limitSource === 'maker') remarks.push('The limit is the plan’s, and tighter than the standard’s');
  return [...remarks, ...SOURCES[source]];
}

/** Equal remarks share one footnote; those that hold for all results stand above them. */
function drawResults(sheet: Sheet, results: Result[]): void {
  const ofAll = remarksOf(results[0]).filter((remark) =>
    results.every((result) => remarksOf(result).includes(remark)),
  );
  const remarks: string[] = [];
  const titleOf = (result: Result): string => {
    const own = distinct(remarksOf(result)).filter((remark) => !ofAll.includes(remark));
    remarks.push(...own.filter((remark) => !remarks.includes(remark)));
    const numbers = own.map((remark) => remarks.indexOf(remark) + 1).sort((a, b) => a - b);
    return numbers.length > 0 ? `${result.title}\u00a0[${numbers.join(',\u00a0')}]` : result.title;
  };
  if (ofAll.length > 0) sheet.key(ofAll.map(sentence).join(' '));
  for (const table of resultTables(results, titleOf)) drawTable(sheet, table);
  remarks.forEach((remark, index) => sheet.paragraph(sentence(remark), STYLES.note, `[${index + 1}]`));
}

function drawOverview(sheet: Sheet, conditions: { title: string; results: Result[] }[]): void {
  drawTable(sheet, {
    columns: [{ title: 'Condition' }, { title: 'Results', grow: true }, { title: 'Verdict' }],
    rows: conditions.map(({ title, results }) => {
      const verdict = worstVerdict(results);
      return { shade: rowShade(verdict), cells: [title, tally(results), verdictCell(verdict)] };
    }),
  });
}

export function resultsSection(record: RunRecord): Section {
  const conditions = [...groupBy(record.results, (result) => result.condition)].map(
    ([condition, results]) => ({
      title: conditionTitle(record, condition),
      results,
    }),
  );
  return {
    title: 'Results',
    draw(sheet) {
      if (conditions.length === 0) return sheet.paragraph('Nothing was judged.');
      sheet.key(KEY);
      if (conditions.length > 2) drawOverview(sheet, conditions);
    },
    parts: conditions.map(({ title, results }) => ({ title, draw: (sheet) => drawResults(sheet, results) })),
  };
}
