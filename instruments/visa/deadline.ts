import { TimeoutError } from './errors.js';

/** Whether the promise settles, either way, within the time. */
export function settlesWithin(promise: Promise<unknown>, ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    // After a long computation timers run before sockets are read: give waiting bytes their turn.
    const timer = setTimeout(() => setImmediate(resolve, false), ms);
    const settled = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    promise.then(settled, settled);
  });
}

/** The time allowed for one call. Links run on the host's clock even when the bench's is simulated. */
export class Deadline {
  private readonly endMs: number;

  constructor(readonly timeoutMs: number) {
    this.endMs = performance.now() + timeoutMs;
  }

  get remainingMs(): number {
    return Math.max(0, Math.ceil(this.endMs - performance.now()));
  }

  expired(): TimeoutError {
    return new TimeoutError(
      `no answer within ${this.timeoutMs} ms. Check that the instrument knows the command and is not waiting for a trigger, or allow more time.`,
    );
  }

  async race<T>(work: Promise<T>, onExpiry: () => Error = () => this.expired()): Promise<T> {
    if (await settlesWithin(work, this.remainingMs)) return work;
    throw onExpiry();
  }
}
