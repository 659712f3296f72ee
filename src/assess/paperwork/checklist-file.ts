import { dirname } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../errors.js';
import { parseDateTime } from '../../inputs/dates.js';
import { nearestName } from '../../inputs/names.js';
import { parseQuantity } from '../../inputs/quantity.js';
import { count, text } from '../../inputs/schema-parts.js';
import { readSettings } from '../../inputs/settings.js';
import { readTable } from '../../inputs/table.js';
import { CHECKLIST_ITEMS } from '../../standards/checklists/index.js';
import type { ChecklistItem } from '../../standards/checklists/item.js';
import type { ChecklistAnswer } from '../paperwork.js';
import { findPhoto, parseAnswer, valueFor } from './answer-text.js';
import { whyNotExcused } from './checklist.js';

const COLUMNS = {
  item: { names: ['id'] },
  answer: { names: ['result', 'verdict'] },
  value: { optional: true },
  comment: { names: ['reason'], optional: true },
  operator: { names: ['name'], optional: true },
  time: { names: ['date'], optional: true },
  photos: { names: ['photo'], optional: true },
};
type Field = keyof typeof COLUMNS;

/** One item as either kind of file holds it. */
interface Written {
  text(field: Exclude<Field, 'photos'>): string;
  value(unit: string): number;
  timeS(): number;
  photos: string[];
}

/** A complaint about one field, to which the reader of the file adds the place. */
class FieldError extends InputError {
  constructor(
    readonly field: Field,
    message: string,
  ) {
    super(message);
  }
}

export function isSpreadsheet(path: string): boolean {
  return /\.(csv|tsv|txt)$/i.test(path);
}

/** The answered items of any standard. Those left blank are left out. */
export function readChecklistFile(path: string): ChecklistAnswer[] {
  return isSpreadsheet(path) ? readRows(path) : readSettings(path, 'checklist', schemaFor(dirname(path)));
}

function readRows(path: string): ChecklistAnswer[] {
  const seen = new Set<string>();
  return readTable(path, 'checklist', COLUMNS).rows.flatMap((row) => {
    const written: Written = {
      text: (field) => row.text(field),
      value: (unit) => row.number('value', unit),
      timeS: () => row.dateTime('time'),
      photos: row.text('photos').split(/[;|\n]/),
    };
    try {
      return answerOf(written, dirname(path), seen) ?? [];
    } catch (error) {
      // The table's own complaints name their place already.
      if (!(error instanceof FieldError) || error.message.startsWith(`${path}, line`)) throw error;
      throw row.complain(error.field, error.message);
    }
  });
}

function schemaFor(folder: string): z.ZodType<ChecklistAnswer[]> {
  const signature = { operator: text().optional(), time: text().optional() };
  const entry = z.strictObject({
    answer: text().optional(),
    value: text().optional(),
    comment: text().optional(),
    ...signature,
    photos: z.union([text(), z.array(text())]).optional(),
  });
  return z
    .strictObject({
      formatVersion: count(1, 1).optional(),
      ...signature,
      answers: z.record(z.string(), entry),
    })
    .transform(({ answers, operator, time }, context) => {
      const seen = new Set<string>();
      return Object.entries(answers).flatMap(([item, own]) => {
        const fields = { item, operator, time, ...own };
        const written: Written = {
          text: (field) => fields[field] ?? '',
          value: (unit) => parseQuantity(fields.value ?? '', unit),
          timeS: () => parseDateTime(fields.time ?? ''),
          photos: [own.photos ?? []].flat(),
        };
        try {
          return answerOf(written, folder, seen) ?? [];
        } catch (error) {
          if (!(error instanceof FieldError)) throw error;
          const inherited = error.field === 'time' && own.time === undefined && time !== undefined;
          const path = inherited
            ? ['time']
            : ['answers', item, ...(error.field === 'item' ? [] : [error.field])];
          context.addIssue({ code: 'custom', path, message: error.message });
          return [];
        }
      });
    });
}

function inField<T>(field: Field, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new FieldError(field, error.message) : error;
  }
}

function answerOf(written: Written, folder: string, seen: Set<string>): ChecklistAnswer | null {
  if (written.text('answer') === '') {
    if (written.text('value') === '') return null;
    throw new FieldError('answer', 'there is a value but no answer. Write pass or fail.');
  }
  const item = itemOf(written.text('item'));
  if (seen.has(item.id)) throw new FieldError('item', `${item.id} is answered twice. Keep one.`);
  seen.add(item.id);

  const answer = inField('answer', () => parseAnswer(written.text('answer')));
  const comment = written.text('comment') || null;
  const objection = answer === 'not-applicable' && whyNotExcused(item, comment);
  if (objection) throw new FieldError('answer', objection);
  if (written.text('operator') === '')
    throw new FieldError('operator', 'an answer needs the name of who gave it. Fill it in.');
  if (written.text('time') === '')
    throw new FieldError('time', 'an answer needs its time. Write it like 2026-03-02 14:05.');
  return {
    id: item.id,
    answer,
    value:
      written.text('value') === ''
        ? null
        : inField('value', () => valueFor(item, (unit) => written.value(unit))),
    comment,
    operator: written.text('operator'),
    time: inField('time', () => new Date(written.timeS() * 1000).toISOString()),
    photos: written.photos
      .filter((name) => name.trim() !== '')
      .map((name) => inField('photos', () => findPhoto(name, folder))),
  };
}

function itemOf(id: string): ChecklistItem {
  const item = CHECKLIST_ITEMS.get(id.normalize('NFKC').toLowerCase());
  if (item) return item;
  const near = nearestName(id, [...CHECKLIST_ITEMS.keys()]);
  throw new FieldError(
    'item',
    `no checklist has the item "${id}". ${near ? `Did you mean ${near}? ` : ''}"bench406 checklist" lists them.`,
  );
}
