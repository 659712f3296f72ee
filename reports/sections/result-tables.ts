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

/** A column between a result's title and its clause. */
interface Middle extends Column {
  cell: (result: Result) => Cell;
}

const OF_VALUES: Middle[] = [
  { title: 'Limit', align: 'right', cell: limitText },
  { title: 'Result', align: 'right', cell: found },
  { title: 'Margin', align: 'right', cell: formatMargin },
  { title: 'Uncertainty', align: 'right', cell: formatUncertainty },
];
const OF_CHECKS: Middle[] = [
  { title: 'Required', grow: true, cell: formatRequired },
  { title: 'Found', grow: true, cell: found },
];

/** One table for the values, and one for what is right or wrong and has no margin. */
export function resultTables(results: Result[], titleOf = (result: Result): string => result.title): Table[] {
  const table = (title: string, listed: Result[], middle: Middle[]): Table => ({
    columns: [{ title, grow: true }, ...middle, { title: 'Clause' }, { title: 'Verdict' }],
    rows: listed.map((result) => ({
      shade: rowShade(result.verdict),
      cells: [
        titleOf(result),
        ...middle.map(({ cell }) => cell(result)),
        { text: result.clause, color: COLORS.muted },
        resultCell(result),
      ],
    })),
    size: 7,
  });
  const checks = results.filter((result) => !isNumeric(result));
  const worded = checks.some(({ observed, expected }) => observed !== null || expected !== null);
  return [
    table('Quantity', results.filter(isNumeric), OF_VALUES),
    table('Check', checks, worded ? OF_CHECKS : []),
  ].filter(({ rows }) => rows.length > 0);
}
