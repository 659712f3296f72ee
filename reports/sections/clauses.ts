import type { RunRecord } from '../../src/record/record.js';
import type { ClauseStatus } from '../../src/standards/result.js';
import { distinct } from '../group.js';
import type { Section } from '../layout/outline.js';
import { drawTable, type Cell } from '../layout/table.js';
import { counted, sentence } from '../wording.js';
import { rowShade, verdictCell } from './marks.js';

const STATUSES: Record<ClauseStatus['status'], string> = {
  measured: 'measured',
  operator: 'entered by the operator',
  'not-applicable': 'not applicable',
  'not-measured': 'not measured',
};

/** In characters. */
const LONGEST_LIST = 220;

function basisOf(record: RunRecord, clause: ClauseStatus): Cell {
  const titles = distinct(
    clause.results.map((id) => record.results.find((result) => result.id === id)?.title ?? id),
  );
  const list = titles.join('; ');
  return {
    text: sentence(
      clause.reason === null ? STATUSES[clause.status] : `${STATUSES[clause.status]}: ${clause.reason}`,
    ),
    detail: list.length > LONGEST_LIST ? `${counted(titles.length, 'item')} under Results` : list,
  };
}

export function clausesSection(record: RunRecord): Section | null {
  if (record.clauses.length === 0) return null;
  const counts = Object.entries(STATUSES).map(
    ([status, words]) => `${record.clauses.filter((clause) => clause.status === status).length} ${words}`,
  );
  return {
    title: 'Clause by clause',
    keep: 120,
    draw(sheet) {
      sheet.paragraph(
        `${record.standard.title}. ${counted(record.clauses.length, 'clause')}: ${counts.join(', ')}.`,
      );
      drawTable(sheet, {
        columns: [
          { title: 'Clause' },
          { title: 'Subject', width: 140 },
          { title: 'Basis', grow: true },
          { title: 'Verdict' },
        ],
        rows: record.clauses.map((clause) => ({
          shade: rowShade(clause.verdict),
          cells: [clause.clause, clause.title, basisOf(record, clause), verdictCell(clause.verdict)],
        })),
        size: 7,
      });
    },
  };
}
