import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type Socket, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { BenchConfig } from '../bench/config.js';
import { type ToDesk, receive, send } from './desk-protocol.js';

/** The person at the bench. */
export interface Terminal {
  say(text: string): void;
  /** Null if there is nobody to answer. */
  ask(question: string): Promise<string | null>;
  close(): void;
}

export interface Agenda {
  folder: string;
  bench: BenchConfig;
  steps: { name: string; durationS: number }[];
}

/**
 * Playwright's workers have no terminal, and are replaced after each step. The desk lives as long as the run:
 * it briefs each worker, shows its progress, and asks the operator its questions.
 */
export class Desk {
  /** Why the run stopped early. */
  stopReason: string | null = null;
  readonly address: string;
  /** A temporary folder that only this user can enter. */
  readonly home = mkdtempSync(join(tmpdir(), 'bench406-'));
  private readonly server = createServer((socket) => this.serve(socket));
  private readonly workers = new Set<Socket>();
  private beaconOff = false;
  private readonly begun = new Set<string>();

  private constructor(
    private readonly agenda: Agenda,
    private readonly terminal: Terminal,
  ) {
    this.address =
      process.platform === 'win32' ? `\\\\.\\pipe\\${basename(this.home)}` : join(this.home, 'desk');
  }

  static async open(agenda: Agenda, terminal: Terminal): Promise<Desk> {
    const desk = new Desk(agenda, terminal);
    await once(desk.server.listen(desk.address), 'listening');
    return desk;
  }

  /** Ends the running step, which leaves the bench safe, and lets no other start. */
  abort(reason: string): void {
    this.stopReason ??= reason;
    for (const worker of this.workers) send(worker, { type: 'abort' });
  }

  close(): void {
    for (const worker of this.workers) worker.destroy();
    this.server.close();
    rmSync(this.home, { recursive: true, force: true });
  }

  private serve(worker: Socket): void {
    this.workers.add(worker);
    worker.on('close', () => this.workers.delete(worker));
    receive<ToDesk>(worker, (message) => {
      if (message.type === 'hello') this.brief(worker, message.step);
      else if (message.type === 'say') this.terminal.say(message.text);
      else if (message.type === 'beacon') this.beaconOff = message.off;
      else if (message.type === 'stop') this.stopReason ??= message.reason;
      else
        void this.terminal
          .ask(message.question)
          .then((text) => send(worker, { type: 'answer', id: message.id, text }));
    });
  }

  private brief(worker: Socket, step: string): void {
    const { folder, bench, steps } = this.agenda;
    const later = steps.slice(steps.findIndex(({ name }) => name === step) + 1);
    const briefing = {
      folder,
      bench,
      stopped: this.stopReason !== null,
      beaconOff: this.beaconOff,
      repeated: this.begun.has(step),
      laterS: later.reduce((sum, { durationS }) => sum + durationS, 0),
    };
    this.begun.add(step);
    send(worker, { type: 'briefing', briefing });
  }
}
