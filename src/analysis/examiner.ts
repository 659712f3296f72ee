import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { Capture } from '../captures/capture.js';
import type { BurstMeasurement } from '../measure/measurement.js';
import { examine, type Job } from './examine.js';

export interface Outcome {
  burst: BurstMeasurement;
  /** Unless it is to be kept, other threads leave it behind, and its memory serves the next job. */
  capture: Capture | null;
}

interface Helper {
  worker: Worker;
  /** One for each job that it has been sent, oldest first. */
  waiting: ((outcome: Outcome | null) => void)[];
}

/** Enough that a helper does not run dry while this thread measures a burst of its own. */
const QUEUE_LENGTH = 3;

/** Measures captures in this thread, and in others as far as they keep up. */
export class Examiner {
  private readonly helpers: Helper[] = [];
  private readonly arrived: (() => void)[] = [];
  private readonly spare: SharedArrayBuffer[] = [];
  private failure: Error | null = null;
  private wake = (): void => undefined;

  constructor(private readonly keepCaptures: boolean) {}

  /** A thread takes as long to start and warm up as a dozen bursts to measure. */
  useThreads(threads: number): void {
    while (this.helpers.length < threads - 1) {
      const workerData = { keepCaptures: this.keepCaptures };
      const helper: Helper = {
        worker: new Worker(new URL('./examine-worker.js', import.meta.url), { workerData }),
        waiting: [],
      };
      helper.worker.on('message', (outcome: Outcome | null) => {
        const done = helper.waiting.shift();
        this.arrived.push(() => done?.(outcome));
        this.wake();
      });
      helper.worker.on('error', (error) => {
        this.failure = error;
        this.wake();
      });
      this.helpers.push(helper);
    }
  }

  /** Room for a job's samples. Fresh memory is slow to touch, so that of finished jobs serves again. */
  allocate(values: number): Float32Array {
    const bytes = values * Float32Array.BYTES_PER_ELEMENT;
    if (this.keepCaptures) return new Float32Array(values);
    const spare = this.spare.pop();
    const buffer = spare && spare.byteLength >= bytes ? spare : new SharedArrayBuffer(bytes);
    return new Float32Array(buffer, 0, values);
  }

  /** Takes the job's samples over. `done` is called within this or a later call, not always in order. */
  async submit(job: Job, done: (outcome: Outcome | null) => void): Promise<void> {
    await setImmediate();
    this.deliver();
    const helper = this.helpers.find(({ waiting }) => waiting.length < QUEUE_LENGTH);
    const { buffer } = job.capture.samples;
    const shared = buffer instanceof SharedArrayBuffer;
    const finish = (outcome: Outcome | null): void => {
      done(outcome);
      if (shared) this.spare.push(buffer);
    };
    if (!helper) return finish(examine(job));
    helper.waiting.push(finish);
    helper.worker.postMessage(job, shared ? [] : [buffer]);
  }

  async finish(): Promise<void> {
    for (this.deliver(); this.helpers.some(({ waiting }) => waiting.length > 0); this.deliver()) {
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  close(): void {
    for (const { worker } of this.helpers) void worker.terminate();
  }

  /** Not in the event handlers, so that an error reaches the caller. */
  private deliver(): void {
    if (this.failure) throw this.failure;
    for (const deliver of this.arrived.splice(0)) deliver();
  }
}
