import {
  describeFailure,
  formatMargin,
  formatObserved,
  formatRequired,
  formatUncertainty,
} from '../../reports/format.js';
import type { RunRecord } from '../record/record.js';
import type { Result, ResultVerdict } from '../standards/result.js';
import { columns } from './columns.js';

const VERDICTS: Record<ResultVerdict, string> = {
  pass: 'pass',
  fail: 'FAIL',
  'not-measured': 'not measured',
  'not-applicable': 'n/a',
};
const CELL_WIDTH = 30;
/** Of a longer record, such as a type approval, only a tally and the rows that need attention are printed. */
const MAX_ROWS = 80;

/** A record for the terminal. What matters most comes last, where the eye is. */
export function verdictTable(record: RunRecord): string {
  const { results } = record;
  const failures = results.filter(({ verdict }) => verdict === 'fail');
  const conditions = [...new Set(results.map(({ condition }) => condition))];
  const name = ({ id, condition }: Result): string => (conditions.length > 1 ? `${id} (${condition})` : id);
  const listed =
    results.length <= MAX_ROWS
      ? results
      : results.filter(({ verdict, marginal }) => verdict === 'fail' || marginal);
  const sections = [
    heading(record),
    listed === results
      ? []
      : conditions.map(
          (condition) =>
            `${condition.padEnd(24)} ${tally(results.filter((result) => result.condition === condition))}`,
        ),
    listed.length === 0
      ? []
      : columns([
          ['Result', 'Value', 'Limit', 'Margin', 'Uncertainty', 'Verdict'],
          ...listed.map((result) => row(name(result), result)),
        ]),
    [
      ...record.setup.notes.filter(() => record.setup.source === 'recording').map((note) => `Note: ${note}`),
      ...record.warnings.map((warning) => `Warning: ${warning}`),
    ],
    unmeasured(results, name),
    failures.map((result) => `FAIL ${name(result)}: ${describeFailure(result)} [${result.clause}]`),
    [`Verdict: ${record.verdict.toUpperCase()}${record.simulated ? ' (SIMULATED)' : ''}: ${tally(results)}`],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

function heading({ beacon, bursts, standard }: RunRecord): string[] {
  const messages = new Map(
    bursts.flatMap(({ message }) => (message ? [[message.hex, message] as const] : [])),
  );
  return [
    `${beacon ? `${beacon.maker} ${beacon.model}, serial ${beacon.serial}: ` : ''}${bursts.length} burst${bursts.length === 1 ? '' : 's'}, ${standard.title}`,
    ...[...messages.values()]
      .slice(0, 3)
      .map(
        ({ hex, hexId, protocol, selfTest }) =>
          `Message ${hex}, Hex ID ${hexId}, ${protocol}${selfTest ? ', self-test' : ''}`,
      ),
    ...(messages.size > 3 ? [`and ${messages.size - 3} more messages`] : []),
  ];
}

function row(name: string, result: Result): string[] {
  const cells = [
    formatObserved(result),
    formatRequired(result),
    formatMargin(result),
    formatUncertainty(result),
  ];
  const fit = (cell: string): string =>
    cell.length > CELL_WIDTH ? `${cell.slice(0, CELL_WIDTH - 1)}…` : cell;
  return [name, ...cells.map(fit), VERDICTS[result.verdict] + (result.marginal ? ', marginal' : '')];
}

function tally(results: Result[]): string {
  return Object.entries(VERDICTS)
    .map(([verdict, label]) => ({
      label,
      count: results.filter((result) => result.verdict === verdict).length,
    }))
    .filter(({ count }) => count > 0)
    .map(({ label, count }) => `${count} ${label}`)
    .join(', ');
}

function unmeasured(results: Result[], name: (result: Result) => string): string[] {
  const byReason = new Map<string, string[]>();
  for (const result of results.filter(({ verdict }) => verdict === 'not-measured')) {
    const reason = result.reason ?? '';
    byReason.set(reason, [...(byReason.get(reason) ?? []), name(result)]);
  }
  return [...byReason].map(([reason, names]) => {
    const more = names.length > 6 ? ` and ${names.length - 6} more` : '';
    return `Not measured: ${names.slice(0, 6).join(', ')}${more}\n  ${reason}`;
  });
}
