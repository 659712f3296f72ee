import type { RunRecord } from '../../src/record/record.js';
import type { DecisionRule, Result } from '../../src/standards/result.js';
import { formatSpread, formatUncertainty } from '../format.js';
import { groupBy } from '../group.js';
import type { Section } from '../layout/outline.js';
import type { Sheet } from '../layout/sheet.js';
import { drawTable, type Cell } from '../layout/table.js';
import { COLORS, STYLES } from '../layout/theme.js';
import { capitalised, conditionTitle } from '../wording.js';

const DECISION_RULES: Record<DecisionRule, string> = {
  simple:
    'Simple acceptance: the measured value is held against the bare limit. A value that lies within its ' +
    'expanded uncertainty of a limit keeps its verdict, and is flagged as marginal.',
  'guard-band':
    'Guard bands: a value passes only if it lies inside the limit by more than its expanded uncertainty, and ' +
    'fails only if it lies outside by more. Between the two it decides nothing, and is reported as not measured.',
};

const COMBINATION =
  'The contributions are standard uncertainties u (k = 1), combined as the root of their sum of squares. ' +
  'U is twice that (k = 2), for a coverage of about 95 %. A contribution that is unknown is not taken as zero: ' +
  'U is then a lower bound, marked “≥”, and a result may be marginal without being flagged.';

function largest(results: Result[]): Result {
  return results.reduce((best, result) =>
    (result.uncertainty ?? 0) > (best.uncertainty ?? 0) ? result : best,
  );
}

function budgetRow(result: Result, condition: string | null): Cell[] {
  const lines = result.budget.map(({ standard }) =>
    standard === null ? 'unknown' : formatSpread(standard, result),
  );
  return [
    { text: result.title, detail: condition },
    result.budget.map(({ source }) => capitalised(source).replace(/\s+/g, ' ')).join('\n'),
    lines.join('\n'),
    { text: formatUncertainty(result), color: result.uncertaintyComplete ? COLORS.ink : COLORS.caution },
  ];
}

function drawBudgets(sheet: Sheet, record: RunRecord): void {
  const budgeted = record.results.filter((result) => result.value !== null && result.budget.length > 0);
  const groups = [...groupBy(budgeted, (result) => result.id).values()];
  if (groups.length === 0) return sheet.paragraph('No result of this run is a value with an uncertainty.');
  sheet.paragraph(COMBINATION);
  if (groups.length < budgeted.length) {
    sheet.paragraph(
      'Of a quantity measured under several conditions, the largest budget is shown; record.json holds them all.',
      STYLES.note,
    );
  }
  drawTable(sheet, {
    columns: [
      { title: 'Quantity' },
      { title: 'Contribution' },
      { title: 'u (k = 1)', align: 'right' },
      { title: 'U (k = 2)', align: 'right' },
    ],
    rows: groups.map((group) => {
      const result = largest(group);
      return budgetRow(result, group.length > 1 ? conditionTitle(record, result.condition) : null);
    }),
    size: 7,
  });
}

export function uncertaintySection(record: RunRecord): Section {
  return {
    title: 'Measurement uncertainty',
    parts: [
      {
        title: 'Decision rule',
        draw: (sheet) => sheet.paragraph(DECISION_RULES[record.judging.decisionRule]),
      },
      { title: 'Budgets', draw: (sheet) => drawBudgets(sheet, record) },
    ],
  };
}
