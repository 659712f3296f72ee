import type { ChecklistAnswer } from '../../src/assess/paperwork.js';
import type { RunRecord } from '../../src/record/record.js';
import type { Result } from '../../src/standards/result.js';
import { formatLimit, formatValue, NONE } from '../format.js';
import type { Section } from '../layout/outline.js';
import { drawPhotos } from '../layout/photo.js';
import { drawTable, type Row } from '../layout/table.js';

import { dateTime } from '../wording.js';
import { rowShade, verdictCell } from './marks.js';

function answerRow(answer: ChecklistAnswer, result: Result | undefined, superseded: boolean): Row {
  // A value outside its limit fails, whatever was answered.
  const verdict = result?.verdict ?? answer.answer;
  const judged = result !== undefined && !superseded;
  return {
    shade: judged ? rowShade(verdict) : undefined,
    cells: [
      { text: result?.title ?? answer.id, detail: answer.comment },
      result?.clause ?? NONE,
      {
        text: formatValue(answer.value, result?.unit ?? '', result),
        detail: result?.limit ? formatLimit(result.limit, result.unit) : null,
      },
      { text: answer.operator, detail: `${dateTime(answer.time)} UTC` },
      judged
        ? { ...verdictCell(verdict), detail: verdict === answer.answer ? null : `answered: ${answer.answer}` }
        : { text: superseded ? 'Superseded' : 'Not judged', detail: `answered: ${answer.answer}` },
    ],
  };
}

/** What the operator answered. Unanswered items are among the results, as not measured. */
export function checklistSection(record: RunRecord, folder: string): Section | null {
  const { answers } = record.paperwork;
  if (answers.length === 0) return null;
  const resultFor = ({ id }: ChecklistAnswer): Result | undefined =>
    record.results.find((result) => result.id === id);
  const photos = answers.flatMap((answer) =>
    answer.photos.map((path) => ({ path, caption: resultFor(answer)?.title ?? answer.id })),
  );
  return {
    title: 'Checklist',

    draw(sheet) {
      sheet.key('No instrument measured these items. Each was answered by the person named.');
      drawTable(sheet, {
        columns: [
          { title: 'Item and comment', grow: true },
          { title: 'Clause' },
          { title: 'Value', align: 'right' },
          { title: 'Answered by' },
          { title: 'Verdict' },
        ],
        rows: answers.map((answer) =>
          answerRow(answer, resultFor(answer), answers.findLast(({ id }) => id === answer.id) !== answer),
        ),
        size: 7,
      });
      if (photos.length > 0) sheet.label('Photos');
      drawPhotos(sheet, photos, folder);
    },
  };
}
