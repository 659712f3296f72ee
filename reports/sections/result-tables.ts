import type { Result } from '../../src/standards/result.js';
import { formatMargin, formatObserved, formatRequired, formatUncertainty } from '../format.js';
import type { Cell, Column, Table } from '../layout/table.js';
import { COLORS } from '../layout/theme.js';
import { resultCell, rowShade } from './marks.js';

/** A long range takes two lines, and leaves its room to the other columns. */
function limitText(result: Result): string {
  const text = formatRequired(result);
  return text.length > 21 ? text.replace(' to ', ' to\n') : text;
}

function found(result: Result): Cell {
  return { text: formatObserved(result), face: result.verdict === 'fail' ? 'bold' : 'regular' };
}

function isNumeric({ value, limit, unit, observed }: Result): boolean {
  return observed === null && (value !== null || limit !== null || unit !== '');
}

/** One table for the values, and one for what is right or wrong and has no margin. */
export function resultTables(results: Result[], titleOf = (result: Result): string => result.title): Table[] {
  const table = (
    kind: string,
    numeric: boolean,
    columns: Column[],
    cellsOf: (result: Result) => Cell[],
  ): Table => ({
    columns: [{ title: kind, grow: true }, ...columns, { title: 'Clause' }, { title: 'Verdict' }],
    rows: results
      .filter((result) => isNumeric(result) === numeric)
      .map((result) => ({
        shade: rowShade(result.verdict),
        cells: [
          titleOf(result),
          ...cellsOf(result),
          { text: result.clause, color: COLORS.muted },
          resultCell(result),
        ],
      })),
    size: 7,
  });
  const numbers = ['Limit', 'Result', 'Margin', 'Uncertainty'].map((title): Column => ({
    title,
    align: 'right',
  }));
  return [
    table('Quantity', true, numbers, (result) => [
      limitText(result),
      found(result),
      formatMargin(result),
      formatUncertainty(result),
    ]),
    table(
      'Check',
      false,
      [
        { title: 'Required', grow: true },
        { title: 'Found', grow: true },
      ],
      (result) => [formatRequired(result), found(result)],
    ),
  ].filter(({ rows }) => rows.length > 0);
}
