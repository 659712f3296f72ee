import { stringify } from 'csv-stringify/sync';
import { describeFigure, type ChecklistItem } from '../../standards/checklists/item.js';

/** What an operator must know to answer an item, one sentence a line. */
export function guidanceFor({ statement, figure, unless }: ChecklistItem): string[] {
  return [statement, figure && describeFigure(figure), unless && `Not applicable if ${unless}`].flatMap(
    (line) => (line ? `${line}.` : []),
  );
}

export function blankYaml(title: string, items: ChecklistItem[]): string {
  const entries = items.flatMap((item) => [
    '',
    ...guidanceFor(item).map((line) => `  # ${line}`),
    `  ${item.id}:`,
    ...['answer', ...(item.figure ? ['value'] : []), 'comment', 'photos'].map((key) => `    ${key}:`),
  ]);
  return [
    `# ${title.replace(/\s/g, ' ')}`,
    '# Answer pass, fail, or n/a with the reason as the comment. What is left blank is asked during the run.',
    '# An item may have its own operator and time. List photos like [drop.jpg, photos/label.png].',
    'operator:',
    'time: # such as 2026-03-02 14:05 +01:00; UTC without a zone',
    'answers:',
    ...entries.slice(1),
  ].join('\n');
}

/** With a byte-order mark, by which a spreadsheet knows UTF-8. */
export function blankCsv(items: ChecklistItem[]): string {
  const columns = ['Item', 'Requirement', 'Answer', 'Value', 'Comment', 'Operator', 'Time', 'Photos'];
  const rows = items.map((item) => ({ Item: item.id, Requirement: guidanceFor(item).join(' ') }));
  return stringify(rows, { columns, header: true, bom: true, record_delimiter: 'windows' });
}
