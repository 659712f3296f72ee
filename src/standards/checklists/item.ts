import type { Limit } from '../result.js';
import type { Traits } from '../standard.js';

/** The figure that goes with an answer, where the clause has one. */
export interface Figure extends Limit {
  what: string;
  unit: string;
}

export interface Details {
  figure?: Figure;
  /** The one ground on which an operator may call the item not applicable. */
  unless?: string;
  /** Narrows the beacons that the clause itself holds for. */
  only?: (traits: Traits) => boolean;
}

/** An item as the tables write it. `name` sets it apart from the others of its clause. */
export type Row = [clause: string, name: string, statement: string, details?: Details];

export interface ChecklistItem extends Details {
  /** Public, and never the same in two standards: `gb14391-7.2.1-depth`. */
  id: string;
  clause: string;
  /** What `pass` affirms. */
  statement: string;
}

export const atLeast = (what: string, min: number, unit: string): Details => ({
  figure: { what, min, unit },
});
export const atMost = (what: string, max: number, unit: string): Details => ({ figure: { what, max, unit } });

/** The same ground for several rows. */
export function unless(ground: string, rows: Row[]): Row[] {
  return rows.map(([clause, name, statement, details]) => [
    clause,
    name,
    statement,
    { unless: ground, ...details },
  ]);
}

/** In the unit that a bare number is read in: `Depth: at least 10 m`. */
export function describeFigure({ what, unit, min, max, exclusive }: Figure): string {
  const [above, below] = exclusive ? ['more than', 'less than'] : ['at least', 'at most'];
  const bounds = [min !== undefined && `${above} ${min}`, max !== undefined && `${below} ${max}`];
  return `${what}: ${bounds.filter(Boolean).join(' and ')} ${unit}`.trim();
}
