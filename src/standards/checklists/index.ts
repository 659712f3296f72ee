import { STANDARDS } from '../index.js';
import { STANDARD_IDS, type StandardId } from '../result.js';
import type { Clause, Traits } from '../standard.js';
import { GB14391_CHECKLIST } from './gb14391.js';
import type { ChecklistItem, Row } from './item.js';
import { ITU633_CHECKLIST } from './itu633.js';
import { T001_CHECKLIST } from './t001.js';
import { T018_CHECKLIST } from './t018.js';

const ROWS: Record<StandardId, Row[]> = {
  t001: T001_CHECKLIST,
  gb14391: GB14391_CHECKLIST,
  itu633: ITU633_CHECKLIST,
  t018: T018_CHECKLIST,
};

function itemsOf(standard: StandardId): ChecklistItem[] {
  return ROWS[standard].map(([clause, name, statement, details]) => {
    const number = /^\d[\d.]*( [a-z])?/.exec(clause)?.[0].replace(' ', '');
    return { id: [standard, number, name].filter(Boolean).join('-'), clause, statement, ...details };
  });
}

/** The items of every standard, by id. */
export const CHECKLIST_ITEMS: ReadonlyMap<string, ChecklistItem> = new Map(
  STANDARD_IDS.flatMap(itemsOf).map((item) => [item.id, item]),
);

/** The listed clause that an item falls under: the nearest one at or above its own. */
export function clauseOf(standard: StandardId, item: ChecklistItem): Clause | undefined {
  return STANDARDS[standard].clauses.findLast(
    ({ clause }) => item.clause.startsWith(clause) && /^($|[. ])/.test(item.clause.slice(clause.length)),
  );
}

/** What a standard asks of this beacon that no instrument measures. */
export function checklistFor(standard: StandardId, traits: Traits): ChecklistItem[] {
  return itemsOf(standard).filter(
    (item) => !clauseOf(standard, item)?.exempt?.(traits) && (item.only?.(traits) ?? true),
  );
}
