import { isDeepStrictEqual } from 'node:util';
import { formatLimit, formatValue, scaleOf } from '../../../reports/format.js';
import type { Scale } from '../../../reports/numbers.js';
import type { Filter } from '../storage/store.js';
import type { Cause, Criteria } from '../unit.js';
import type { History, Test } from './history.js';
import {
  type Capability,
  type ControlChart,
  type Histogram,
  capability,
  controlChart,
  histogram,
} from './statistics.js';

export type QuantitySummary = Criteria[string] &
  Capability & {
    id: string;
    count: number;
    /** Units that are left out because they were held against another limit than the newest. */
    otherLimits: number;
    /** For people: the unit to draw it in, and its figures as text. */
    shown: { scale: Scale; mean: string; limit: string };
    histogram: Histogram;
    /** `ids` names the test behind each point. */
    control: ControlChart & { ids: number[] };
  };

export interface Quality {
  tests: number;
  /** Serials that had their first pass or fail among these tests. All statistics are of those. */
  units: number;
  firstPasses: number;
  firstPassYield: number | null;
  incomplete: Record<Cause, number>;
  pareto: { id: string; title: string; count: number }[];
  quantities: QuantitySummary[];
  /** Of the whole database, for the filters. */
  lots: string[];
  stations: string[];
}

export function summarise(history: History, filter: Filter): Quality {
  const tests = history.select(filter);
  const firsts = tests.filter(({ firstVerdict }) => firstVerdict);
  const firstPasses = firsts.filter(({ verdict }) => verdict === 'pass').length;
  const incomplete = { 'no-burst': 0, 'bench-fault': 0, cancelled: 0, 'not-measured': 0 };
  for (const { cause } of tests) if (cause) incomplete[cause]++;
  const selection = selectionOf(firsts);
  return {
    tests: tests.length,
    units: firsts.length,
    firstPasses,
    firstPassYield: firsts.length > 0 ? firstPasses / firsts.length : null,
    incomplete,
    pareto: pareto(firsts),
    quantities: [...history.columns].flatMap(([id, column]) => quantityOf(id, column, selection) ?? []),
    lots: [...history.lots].sort(),
    stations: [...history.stations].sort(),
  };
}

function pareto(tests: Test[]): Quality['pareto'] {
  const bars = new Map<string, Quality['pareto'][number]>();
  for (const { failures, criteria } of tests) {
    for (const id of failures)
      bars.set(id, { id, title: criteria[id].title, count: (bars.get(id)?.count ?? 0) + 1 });
  }
  return [...bars.values()].sort((a, b) => b.count - a.count);
}

/** Tests in arrays of numbers, which are several times faster to walk than the tests themselves. */
interface Selection {
  tests: Test[];
  places: Uint32Array;
  /** For each test, the index of its criteria in `tables`. */
  tableOf: Uint32Array;
  tables: Criteria[];
}

function selectionOf(tests: Test[]): Selection {
  const indices = new Map<Criteria, number>();
  const [places, tableOf] = [new Uint32Array(tests.length), new Uint32Array(tests.length)];
  tests.forEach(({ place, criteria }, index) => {
    if (!indices.has(criteria)) indices.set(criteria, indices.size);
    places[index] = place;
    tableOf[index] = indices.get(criteria)!;
  });
  return { tests, places, tableOf, tables: [...indices.keys()] };
}

function quantityOf(
  id: string,
  column: number[],
  { tests, places, tableOf, tables }: Selection,
): QuantitySummary | null {
  const newest = tests.findLast(({ place }) => !Number.isNaN(column[place]));
  if (!newest) return null;
  const { title, unit, limit } = newest.criteria[id];
  // Units on two channels, say, are two processes.
  const alike = tables.map((criteria) => isDeepStrictEqual(criteria[id]?.limit, limit));
  const [all, used] = [new Float64Array(tests.length), new Uint32Array(tests.length)];
  let [count, otherLimits] = [0, 0];
  for (let index = 0; index < places.length; index++) {
    const value = column[places[index]];
    if (Number.isNaN(value)) continue;
    if (alike[tableOf[index]]) {
      all[count] = value;
      used[count++] = index;
    } else otherLimits++;
  }
  const values = all.subarray(0, count);
  const figures = capability(values, limit);
  const control = controlChart(values);
  const { unit: shownUnit, size } = scaleOf(figures.mean, unit, limit);
  return {
    id,
    title,
    unit,
    limit,
    count,
    otherLimits,
    ...figures,
    shown: {
      scale: { unit: shownUnit, size },
      mean: formatValue(figures.mean, unit, { limit, uncertainty: figures.deviation }),
      limit: formatLimit(limit, unit),
    },
    histogram: histogram(values, limit),
    control: {
      ...control,
      ids: Array.from(used.subarray(count - control.points.length, count), (index) => tests[index].id),
    },
  };
}
