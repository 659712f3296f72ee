import type { Position } from '../../../src/coding/message.js';
import type { Traits } from './traits.js';

const METRES_PER_DEGREE = 111_195;

/** The navigation device: it starts cold at each activation, and remembers its last fix. */
export class Navigation {
  private signal: { position: Position; sinceS: number } | null;
  private remembered: { position: Position; atS: number } | null = null;
  private startedS = Infinity;

  constructor(position: Position) {
    this.signal = { position, sinceS: -Infinity };
  }

  coldStart(timeS: number): void {
    this.startedS = timeS;
    this.remembered = null;
  }

  /** Null takes the signal away. */
  receive(position: Position | null, timeS: number, traits: Traits): void {
    const fix = this.fixAt(timeS, traits);
    if (fix) this.remembered = { position: fix, atS: timeS };
    this.signal = position && { position, sinceS: timeS };
  }

  /** What goes into the message; null is the default position. */
  positionAt(timeS: number, traits: Traits): Position | null {
    const kept =
      this.remembered && timeS - this.remembered.atS < traits.positionRetention ? this.remembered : null;
    const position = this.fixAt(timeS, traits) ?? kept?.position;
    if (!position) return null;
    return {
      ...position,
      latitude: Math.min(90, position.latitude + traits.positionError / METRES_PER_DEGREE),
    };
  }

  private fixAt(timeS: number, traits: Traits): Position | null {
    const { signal, startedS } = this;
    return signal && timeS >= Math.max(startedS, signal.sinceS) + traits.firstFixTime
      ? signal.position
      : null;
  }
}
