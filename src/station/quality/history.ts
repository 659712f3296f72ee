import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Figures, Filter, Store } from '../storage/store.js';
import type { Criteria, Unit } from '../unit.js';

/** Small enough that a unit on the bench never waits long for its turn of the processor. */
const BATCH = 1000;

export interface Test extends Pick<
  Unit,
  'id' | 'verdict' | 'cause' | 'firstVerdict' | 'lot' | 'station' | 'testedAt' | 'failures'
> {
  criteria: Criteria;
  /** Its place in the columns. */
  place: number;
}

/** The figures of every test, in memory. Stored rows never change, so each is read once. */
export class History {
  /** The values of each result that has had a number, by its id; NaN where a test gave none. */
  readonly columns = new Map<string, number[]>();
  readonly lots = new Set<string>();
  readonly stations = new Set<string>();
  private readonly tests: Test[] = [];
  private readonly criteria = new Map<string, Criteria>();
  private reading: Promise<unknown> = Promise.resolve();

  constructor(private readonly store: Store) {}

  /** Reads what any station has stored since the last call. */
  catchUp(): Promise<void> {
    const read = this.reading.then(() => this.readNew());
    this.reading = read.catch(() => undefined);
    return read;
  }

  /** In the order of storing. */
  select({ lot, station, from, to }: Filter): Test[] {
    return this.tests.filter(
      (test) =>
        (lot === undefined || test.lot === lot) &&
        (station === undefined || test.station === station) &&
        (from === undefined || test.testedAt >= from) &&
        (to === undefined || test.testedAt < to),
    );
  }

  private async readNew(): Promise<void> {
    for (;;) {
      const rows = await this.store.figures(this.tests.at(-1)?.id ?? 0, BATCH);
      for (const row of rows) {
        const criteria = this.criteria.get(row.criteria_id) ?? (await this.store.criteria(row.criteria_id));
        this.criteria.set(row.criteria_id, criteria);
        this.add(row, criteria);
      }
      if (rows.length < BATCH) return;
      await nextTurn();
    }
  }

  private add(row: Figures, criteria: Criteria): void {
    const { id, verdict, cause, lot, station } = row;
    const measured = JSON.parse(row.measured) as Unit['values'];
    const place = this.tests.length;
    for (const quantity in measured)
      if (!this.columns.has(quantity))
        this.columns.set(
          quantity,
          this.tests.map(() => NaN),
        );
    for (const [quantity, column] of this.columns) column.push(measured[quantity] ?? NaN);
    if (lot !== null) this.lots.add(lot);
    this.stations.add(station);
    this.tests.push({
      id,
      verdict,
      cause,
      lot,
      station,
      firstVerdict: row.first_verdict === 1,
      testedAt: row.tested_at,
      failures: JSON.parse(row.failures) as Unit['failures'],
      criteria,
      place,
    });
  }
}
