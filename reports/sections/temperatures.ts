import type { RunRecord } from '../../src/record/record.js';
import type { Result } from '../../src/standards/result.js';
import { formatObserved, formatRequired, NONE } from '../format.js';
import { distinct, groupBy } from '../group.js';
import type { Section } from '../layout/outline.js';
import { drawTable, type Cell, type Column } from '../layout/table.js';
import { capitalised, heldTemperature, TEMPERATURE_CONDITIONS } from '../wording.js';
import { failingCell, MARGINAL, resultCell, verdictCell, worstVerdict } from './marks.js';

function valueCell(result: Result | undefined): Cell {
  if (result === undefined) return NONE;
  if (result.verdict !== 'pass' && result.verdict !== 'fail') return verdictCell(result.verdict);
  if (formatObserved(result) === NONE) return resultCell(result);
  if (result.verdict === 'fail') return failingCell(formatObserved(result));
  return `${result.marginal ? MARGINAL : ''} ${formatObserved(result)}`.trim();
}

/** What was tested at more than one temperature, side by side. */
export function temperaturesSection(record: RunRecord): Section | null {
  const results = record.results.filter((result) => TEMPERATURE_CONDITIONS.includes(result.condition));
  const rows = [...groupBy(results, (result) => result.id).values()].filter((row) => row.length > 1);
  if (rows.length === 0) return null;
  const conditions = TEMPERATURE_CONDITIONS.filter((condition) =>
    results.some((result) => result.condition === condition),
  );
  const columns = conditions.map((condition): Column => ({
    title: capitalised(condition),
    detail: heldTemperature(record, condition) ?? undefined,
    align: 'right',
  }));
  return {
    title: 'Results by temperature',
    keep: Math.min(rows.length, 40) * 15,
    draw: (sheet) =>
      drawTable(sheet, {
        columns: [
          { title: 'Requirement', grow: true },
          { title: 'Limit', align: 'right' },
          ...columns,
          { title: 'Verdict' },
        ],
        rows: rows.map((row) => [
          row[0].title,
          distinct(row.map(formatRequired).filter((limit) => limit !== NONE)).join('\n') || NONE,
          ...conditions.map((condition) => valueCell(row.find((result) => result.condition === condition))),
          verdictCell(worstVerdict(row)),
        ]),
        size: 7,
      }),
  };
}
