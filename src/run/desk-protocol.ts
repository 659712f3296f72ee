import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type { BenchConfig } from '../bench/config.js';

/** The environment variable that tells a Playwright worker where its run's desk is. */
export const DESK_VARIABLE = 'BENCH406_DESK';
/** The steps that Playwright is to run, as JSON. */
export const STEPS_VARIABLE = 'BENCH406_STEPS';
/** A folder that Playwright may fill and empty. */
export const SCRATCH_VARIABLE = 'BENCH406_SCRATCH';
/** The annotation of a test whose outcome is in the journal. */
export const RECORDED = 'recorded';

/** What a worker needs to carry out a step. */
export interface Briefing {
  folder: string;
  /** As it was read, checked and recorded at the start. The file may be edited while a run lasts for days. */
  bench: BenchConfig;
  /** The run was interrupted, or the bench has failed: no further step starts. */
  stopped: boolean;
  /** An earlier step of this sitting has left the beacon switched off. */
  beaconOff: boolean;
  /** The step has begun before in this run: its file holds a second test. */
  repeated: boolean;
  /** Expected duration of the steps after this one. */
  laterS: number;
}

export type ToDesk =
  | { type: 'hello'; step: string }
  | { type: 'say'; text: string }
  | { type: 'ask'; id: number; question: string }
  | { type: 'beacon'; off: boolean }
  | { type: 'stop'; reason: string };

export type FromDesk =
  | { type: 'briefing'; briefing: Briefing }
  /** Null if there is nobody to answer. */
  | { type: 'answer'; id: number; text: string | null }
  | { type: 'abort' };

export function send(socket: Socket, message: ToDesk | FromDesk): void {
  if (socket.writable) socket.write(`${JSON.stringify(message)}\n`);
}

export function receive<Message>(socket: Socket, handle: (message: Message) => void): void {
  // Whoever loses the other side learns it from 'close'.
  createInterface({ input: socket })
    .on('error', () => {})
    .on('line', (line) => handle(JSON.parse(line) as Message));
  socket.on('error', () => {});
}
