import type { Timer, World } from '../world.js';
import type { Reception, RfInput, Trigger } from './rf-input.js';

export interface Window {
  fromS: number;
  untilS: number;
  /** The burst that set off the trigger; null in free run. */
  cause: Reception | null;
}

export interface Arming {
  /** Null starts at once. */
  trigger: Trigger | null;
  /** From the trigger to the window; negative for a pre-trigger. */
  delayS: number;
  durationS: number | ((cause: Reception | null) => number);
  timeoutS?: number;
  /** A sweep that repeats by itself: no client waits for it. */
  continuous?: boolean;
  /** Gets null after the timeout. */
  onDone(window: Window | null): void;
}

/** The trigger system of one instrument: idle, waiting for its trigger, or measuring. */
export class Acquisition implements Timer {
  dueS = Infinity;
  state: 'idle' | 'waiting' | 'measuring' = 'idle';
  onChange: () => void = () => {};
  private arming: Arming | null = null;
  private window: Window | null = null;

  constructor(
    private readonly world: World,
    private readonly input: RfInput,
  ) {
    world.timers.push(this);
    input.listeners.push((reception) => this.consider(reception));
  }

  get pending(): boolean {
    return this.arming !== null && !this.arming.continuous;
  }

  arm(arming: Arming): void {
    this.arming = arming;
    this.window = null;
    this.enter('waiting', this.world.nowS + (arming.timeoutS ?? Infinity));
    if (arming.trigger === null) this.open(this.world.nowS, null);
    else if (this.input.recent.length > 0) this.consider(this.input.recent.at(-1)!);
  }

  abort(): void {
    this.arming = null;
    this.enter('idle', Infinity);
  }

  onDue(): void {
    const arming = this.arming!;
    const window = this.window && this.window.untilS <= this.world.nowS ? this.window : null;
    this.abort();
    arming.onDone(window);
    if (!arming.continuous && !this.pending) this.world.wakeIdlers();
  }

  private consider(reception: Reception): void {
    const triggerS = this.state === 'waiting' ? (this.arming?.trigger?.(reception) ?? null) : null;
    if (triggerS !== null && triggerS >= this.world.nowS)
      this.open(triggerS + this.arming!.delayS, reception, triggerS);
  }

  private open(fromS: number, cause: Reception | null, triggerS = fromS): void {
    const { durationS } = this.arming!;
    this.window = {
      fromS,
      untilS: fromS + (typeof durationS === 'number' ? durationS : durationS(cause)),
      cause,
    };
    this.enter('measuring', Math.min(this.dueS, Math.max(triggerS, this.window.untilS)));
  }

  private enter(state: Acquisition['state'], dueS: number): void {
    this.state = state;
    this.dueS = dueS;
    this.onChange();
  }
}
