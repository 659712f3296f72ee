import { stringify } from 'csv-stringify/sync';
import { BURST_UNITS, type BurstQuantity } from '../src/measure/measurement.js';
import type { RecordedBurst, RunRecord } from '../src/record/record.js';
import type { Result } from '../src/standards/result.js';

type Cell = string | number | boolean | null | undefined;
export type Columns<Row> = Record<string, (row: Row, index: number) => Cell>;

const ROWS_AT_ONCE = 1000;

/**
 * A spreadsheet would run text that starts like a formula; an apostrophe keeps it text. Where the decimal sign
 * is a comma, spreadsheets split at semicolons, so a cell can start there too.
 */
function asText(text: string): string {
  return text.replace(/(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])|^(?=\s*[=+\-@]|[\t\r])/g, "$1'");
}

const OPTIONS = {
  record_delimiter: 'windows',
  quoted_match: /[\r\n;\t]/,
  cast: { string: asText, boolean: String },
};

/** UTF-8 with a byte-order mark, without which Excel reads a Windows code page. */
export function csvHeader<Row>(columns: Columns<Row>): string {
  return stringify([Object.keys(columns)], { ...OPTIONS, bom: true });
}

/** `first` is the index of the first of these rows in the whole table. */
export function csvRows<Row>(rows: Row[], columns: Columns<Row>, first = 0): string {
  const cells = Object.values(columns);
  return stringify(
    rows.map((row, index) => cells.map((cell) => cell(row, first + index))),
    OPTIONS,
  );
}

function toCsv<Row>(rows: Row[], columns: Columns<Row>): string {
  const parts = [csvHeader(columns)];
  for (let first = 0; first < rows.length; first += ROWS_AT_ONCE)
    parts.push(csvRows(rows.slice(first, first + ROWS_AT_ONCE), columns, first));
  return parts.join('');
}

/** One row a result, in the record's units and with all digits. */
export function resultsCsv(record: RunRecord): string {
  return toCsv<Result>(record.results, {
    id: (result) => result.id,
    condition: (result) => result.condition,
    title: (result) => result.title,
    verdict: (result) => result.verdict,
    value: (result) => result.value,
    unit: (result) => result.unit,
    min: (result) => result.limit?.min,
    max: (result) => result.limit?.max,
    margin: (result) => result.margin,
    uncertainty: (result) => result.uncertainty,
    uncertaintyComplete: (result) => (result.value === null ? null : result.uncertaintyComplete),
    marginal: (result) => result.marginal,
    observed: (result) => result.observed,
    expected: (result) => result.expected,
    clause: (result) => result.clause,
    source: (result) => result.source,
    burst: (result) => (result.burst === null ? null : result.burst + 1),
    reason: (result) => result.reason,
    note: (result) => result.note,
    simulated: () => record.simulated,
  });
}

/** One row a burst, numbered from 1 as in the report. Every quantity has a column, measured or not. */
export function burstsCsv(record: RunRecord): string {
  const quantities: Columns<RecordedBurst> = {};
  for (const id of Object.keys(BURST_UNITS) as BurstQuantity[]) quantities[id] = (burst) => burst.values[id];
  return toCsv<RecordedBurst>(record.bursts, {
    burst: (_, index) => index + 1,
    step: (burst) => burst.step,
    attempt: (burst) => burst.attempt,
    condition: (burst) => burst.condition,
    time: (burst) => burst.time,
    timeS: (burst) => burst.start?.timeS,
    chamberC: (burst) => burst.chamberC,
    selfTest: (burst) => burst.selfTest,
    hexId: (burst) => burst.message?.hexId,
    message: (burst) => burst.message?.hex,
    ...quantities,
    bounds: (burst) =>
      Object.entries(burst.bounds)
        .map(([id, bound]) => `${id} ${bound.truth}`)
        .join(', '),
    snrDb: (burst) => burst.snrDb,
    benchFault: (burst) => burst.benchFault,
    evidence: (burst) => burst.evidence,
    simulated: () => record.simulated,
  });
}
