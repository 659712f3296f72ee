import type { Procedure, ProcedureEvent } from '../../src/assess/observations.js';
import type { RunRecord } from '../../src/record/record.js';
import { formatValue, NONE } from '../format.js';
import { groupBy } from '../group.js';
import type { Section } from '../layout/outline.js';
import { drawTable, type Cell } from '../layout/table.js';
import { COLORS, STYLES } from '../layout/theme.js';
import { burstNumbers, celsius, dateTime, duration, listed, procedureTitle, sentence } from '../wording.js';
import { positionText } from './messages.js';

const STATUSES: Record<Procedure['status'], string> = {
  'not-run': 'Not run',
  running: 'Not finished',
  complete: 'Complete',
  interrupted: 'Interrupted',
  skipped: 'Skipped',
};
const LOADS = {
  matched: 'matched load',
  open: 'open circuit',
  short: 'short circuit',
  'vswr-3': 'load of VSWR 3:1',
};

function describe(event: ProcedureEvent): string {
  switch (event.type) {
    case 'load':
      return LOADS[event.load];
    case 'position-given':
      return `position ${positionText(event.position)} given`;
    case 'hold':
      return `hold at ${celsius(event.celsius)}`;
    case 'ramp':
      return `ramp to ${celsius(event.toC)} at ${Math.abs(event.rateCPerHour)} °C/h`;
    case 'shock':
      return `shock from ${celsius(event.fromC)} to ${celsius(event.toC)}`;
    case 'silence':
      return `no burst for ${duration(event.timeS - event.fromS)}`;
    case 'gap':
      return `the bench could not listen for ${duration(event.timeS - event.fromS)} (${event.reason})`;
    case 'transmission':
      return `carrier on for ${event.ended ? '' : 'more than '}${formatValue(event.durationS, 's')}`;
    case 'reading':
      return `${event.title} ${formatValue(event.value, event.unit)}`;
    case 'warning':
      return `warning: ${event.text}`;
    case 'forced':
      return 'continuous transmission forced';
    case 'self-test':
      return 'self-test started';
    default:
      return event.type.replace('-', ' ');
  }
}

function course({ events, startS, reason }: Procedure): string {
  const steps = events.map(
    (event) => `${duration(Math.max(0, event.timeS - (startS ?? event.timeS)))}: ${describe(event)}`,
  );
  return [reason && sentence(reason), listed(steps, 14, '\n')].filter(Boolean).join('\n');
}

/** Every attempt at every step, the superseded ones too. */
export function proceduresSection(record: RunRecord): Section | null {
  const { procedures } = record;
  const eventful = procedures.some(
    ({ kind, status, events }) => kind !== 'recording' && (status !== 'complete' || events.length > 0),
  );
  if (procedures.length < 2 && !eventful) return null;
  const indices = groupBy(
    record.bursts.keys(),
    (index) => `${record.bursts[index].attempt} ${record.bursts[index].step}`,
  );
  const superseded = ({ step, attempt }: Procedure): boolean =>
    procedures.some((other) => other.step === step && other.attempt > attempt);
  const row = (procedure: Procedure): Cell[] => {
    const { step, attempt, status, endS } = procedure;
    const startS = status === 'skipped' ? null : procedure.startS;
    const bursts = indices.get(`${attempt} ${step}`);
    const repeated = superseded(procedure)
      ? `Attempt ${attempt}: superseded, not judged`
      : attempt > 1
        ? `Attempt ${attempt}`
        : null;
    return [
      { text: procedureTitle(record, procedure), detail: repeated },
      {
        text: startS === null ? NONE : dateTime(startS),
        detail:
          startS !== null && endS !== null && endS - startS >= 1 ? `for ${duration(endS - startS)}` : null,
      },
      bursts ? burstNumbers(bursts).replace(/^\w+ /, '') : NONE,
      {
        text: STATUSES[status],
        color: status === 'complete' || status === 'skipped' ? COLORS.ink : COLORS.caution,
      },
      course(procedure),
    ];
  };
  return {
    title: 'Course of the test',
    draw(sheet) {
      drawTable(sheet, {
        columns: [
          { title: 'Procedure' },
          { title: 'Start (UTC)' },
          { title: 'Bursts' },
          { title: 'Status' },
          { title: 'Events, by time from the start', grow: true },
        ],
        rows: procedures.map(row),
        size: 7,
      });
      if (procedures.some(superseded)) {
        sheet.paragraph(
          'Only the last attempt at a procedure is judged. The bursts of earlier attempts stay in the record and in bursts.csv.',
          STYLES.note,
        );
      }
    },
  };
}
