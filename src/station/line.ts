import { Refusal } from './refusal.js';
import type { Keeper } from './storage/keeper.js';
import type { Tester, Watcher } from './tester.js';
import type { UnitDetails } from './unit.js';
import type { OrderLine, WorkOrder } from './work-order.js';

const MAX_WAITING = 100;

/** What the station is doing with the unit on its bench. */
export interface Activity {
  serial: string;
  /** While it is `listening`, the operator is to press self-test. */
  phase: 'arming' | 'listening' | 'judging';
  burst: number;
  bursts: number;
  /** While it is listening. */
  secondsLeft: number | null;
}

/** Takes scanned serials in turn, and answers for each once it is stored. */
export class Line {
  /** Stays until the next unit has been tested without one. */
  alarm: string | null = null;
  /** Requests that wait for their turn or have it. */
  pending = 0;
  /** The unit whose verdict belongs on the operator's page. One that comes late from the spool does not. */
  answeredId: number | null = null;
  private current: (Pick<Activity, 'serial' | 'phase' | 'burst'> & { sinceMs: number }) | null = null;
  private turn: Promise<unknown> = Promise.resolve();
  private readonly closing = new AbortController();

  constructor(
    private readonly order: WorkOrder,
    private readonly tester: Tester,
    private readonly keeper: Keeper,
    private readonly say: (line: string) => void,
  ) {}

  get activity(): Activity | null {
    if (!this.current) return null;
    const { sinceMs, ...current } = this.current;
    const { bursts, timeoutS } = this.tester.settings;
    const leftS = Math.max(0, Math.ceil(timeoutS - (performance.now() - sinceMs) / 1000));
    return { ...current, bursts, secondsLeft: current.phase === 'listening' ? leftS : null };
  }

  /** `abandoned` ends the wait: a bench left armed would credit the next unit's burst to this serial. */
  async test(serial: string, abandoned: AbortSignal): Promise<UnitDetails> {
    const line = this.order.lineOf(serial);
    if (this.pending > MAX_WAITING)
      throw new Refusal(429, `${MAX_WAITING} units are waiting already. Send this one when they are done.`);
    this.pending++;
    const stored = this.turn
      .then(() => this.testNow(line, AbortSignal.any([abandoned, this.closing.signal])))
      .finally(() => {
        this.pending--;
        this.current = null;
      });
    this.turn = stored.catch(() => undefined);
    return stored;
  }

  /** Stops listening. What has been measured is stored first. */
  async close(): Promise<void> {
    this.closing.abort();
    await this.turn;
  }

  private async testNow(line: OrderLine, signal: AbortSignal): Promise<UnitDetails> {
    let alarm: string | null = null;
    const enter = (phase: Activity['phase'], burst = this.current?.burst ?? 1): void => {
      this.current = { serial: line.serial, phase, burst, sinceMs: performance.now() };
    };
    const watcher: Watcher = {
      listening: (burst) => enter('listening', burst),
      captured: () => enter('judging'),
      alarm: (text) => {
        this.alarm = alarm = text;
        this.say(`WARNING: ${text}`);
      },
    };
    enter('arming');
    const measured = signal.aborted ? null : await this.tester.test(line, watcher, signal);
    if (!measured)
      throw new Refusal(503, `The test of ${line.serial} was stopped before a burst came. Scan it again.`);
    this.alarm = alarm;
    enter('judging');
    const unit = await this.keeper.keep(measured);
    this.answeredId = unit.id;
    return unit;
  }
}
