import { messageOf } from '../../errors.js';
import { Refusal } from '../refusal.js';
import { type MeasuredUnit, type UnitDetails, detailsOf } from '../unit.js';
import type { Spool } from './spool.js';
import type { Store } from './store.js';

const RETRY_MS = 2000;

/** Gets each measured unit into the database exactly once: at once if it can, else from the spool, later. */
export class Keeper {
  /** Why the database is away; null while it answers. */
  trouble: string | null = null;
  /** The newest unit that this process has stored. */
  lastId: number | null = null;
  private turn: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    private readonly store: Store,
    private readonly spool: Spool,
    private readonly say: (line: string) => void,
  ) {}

  get spooled(): number {
    return this.spool.names().length;
  }

  /** Stores what an earlier process left, and from then on keeps watch on the database. */
  async watch(): Promise<void> {
    await this.inTurn(async () => {
      await this.store.state();
      await this.drain();
    }).catch(() => undefined);
    if (!this.closed) this.timer = setTimeout(() => void this.watch(), RETRY_MS);
  }

  async keep(measured: MeasuredUnit): Promise<UnitDetails> {
    // On disk first: a database that hangs takes seconds to give up on, and the power may go meanwhile.
    const name = this.trySpool(measured);
    try {
      return await this.inTurn(async () => {
        await this.drain(name);
        return this.save(measured, name);
      });
    } catch (error) {
      const fate = name
        ? `${measured.serial} is measured, and kept until the database is back. It has no verdict yet: set it aside.`
        : `${measured.serial} could not be kept on this station's disk either. Mend that, and test it again.`;
      throw new Refusal(503, `${messageOf(error)} ${fate}`, {
        serial: measured.serial,
        spooled: name !== null,
      });
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await this.turn;
    if (this.spooled > 0)
      this.say(`Units in ${this.spool.folder} wait for the database. The next start stores them.`);
  }

  private trySpool(measured: MeasuredUnit): string | null {
    try {
      return this.spool.add(measured);
    } catch {
      this.say(`Warning: the spool folder ${this.spool.folder} cannot be written. Check the disk.`);
      return null;
    }
  }

  /** Earlier tests come first, so that attempts are numbered as they happened. */
  private async drain(upTo: string | null = null): Promise<void> {
    for (const name of this.spool.names().filter((name) => upTo === null || name < upTo)) {
      const measured = this.spool.read(name, (path) =>
        this.say(`Warning: ${path} cannot be read. Test that unit again.`),
      );
      if (measured) await this.save(measured, name);
    }
  }

  private async save(measured: MeasuredUnit, name: string | null): Promise<UnitDetails> {
    const stored = await this.store.save(measured);
    if (name) this.spool.remove(name);
    const { id, serial, verdict, cause, failures } = stored.unit;
    if (id !== this.lastId) this.say([`${serial}: ${verdict}`, cause ?? [], failures].flat().join(', '));
    this.lastId = id;
    return detailsOf(stored.unit, stored);
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.turn.then(work);
    this.turn = done.then(
      () => this.report(null),
      (error: unknown) => this.report(messageOf(error)),
    );
    return done;
  }

  private report(trouble: string | null): void {
    if ((trouble === null) !== (this.trouble === null)) this.say(trouble ?? 'The database is back.');
    this.trouble = trouble;
  }
}
