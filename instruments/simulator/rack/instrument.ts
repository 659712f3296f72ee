import { Commands, type Reply } from '../scpi/commands.js';
import { ScpiError, Stalled } from '../scpi/errors.js';
import { Status } from '../scpi/status.js';
import { parseMessage } from '../scpi/syntax.js';
import { Acquisition } from './acquisition.js';
import type { Bay, RackDevice } from './bay.js';
import { type FrontEnd, RfInput } from './rf-input.js';

/** A blocking query gives up on a trigger after this long; the client then times out, as it would on a real one. */
const TRIGGER_PATIENCE_S = 300;
const SEMICOLON = Buffer.from(';');
const LINE_FEED = Buffer.from('\n');

/** An IEEE 488.2 instrument, to which a dialect adds its commands. */
export class Instrument implements RackDevice {
  readonly commands = new Commands();
  readonly status = new Status(this.commands);
  /** Run before each command, to bring conditions up to date. */
  readonly refreshers: (() => void)[] = [];
  onReboot: () => void = () => {};
  private acquisition: Acquisition | null = null;

  constructor(
    readonly bay: Bay,
    identity: string,
    options = '0',
  ) {
    const { commands } = this;
    commands.on('*IDN?', () => identity);
    commands.on('*OPT?', () => options);
    commands.on('*TST?', () => '0');
    commands.on('*RST', () => commands.reset());
    commands.on('*WAI', () => this.wait());
    commands.on('*OPC?', () => {
      this.wait();
      return '1';
    });
    commands.on(':SYSTem:VERSion?', () => '1999.0');
  }

  get busy(): boolean {
    return this.acquisition?.pending ?? false;
  }

  /** Cables the instrument to the beacon. */
  connect(frontEnd: FrontEnd): { input: RfInput; acquisition: Acquisition } {
    const input = new RfInput(this.bay, frontEnd);
    const acquisition = new Acquisition(this.bay.world, input);
    this.acquisition = acquisition;
    this.commands.onReset(() => acquisition.abort());
    return { input, acquisition };
  }

  /** Blocks until the pending measurement is done, by skipping ahead. */
  wait(): void {
    const { acquisition } = this;
    const { world } = this.bay;
    while (acquisition?.pending) {
      const { dueS } = acquisition;
      const triggered = (): boolean => !acquisition.pending || acquisition.dueS !== dueS;
      world.advance(dueS === Infinity ? world.nowS + TRIGGER_PATIENCE_S : dueS, triggered);
      if (!triggered()) throw new Stalled();
    }
  }

  async handle(message: string): Promise<Buffer | null> {
    const { world } = this.bay;
    world.catchUp();
    const beforeS = world.nowS;
    const replies = this.execute(message);
    const pieces = replies.flatMap((reply) => [
      SEMICOLON,
      ...(typeof reply === 'string' ? [Buffer.from(reply)] : reply),
    ]);
    const bytes = replies.length === 0 ? null : Buffer.concat([...pieces.slice(1), LINE_FEED]);
    if (world.nowS !== beforeS) await world.announceTime();
    return bytes;
  }

  /** As IEEE 488.2 has it, a device clear leaves settings and measurement alone. */
  clear(): void {
    this.status.forgetCompletion();
  }

  statusByte(): number {
    this.bay.world.catchUp();
    this.refresh();
    return this.status.statusByte();
  }

  reboot(): void {
    this.commands.reset();
    this.status.powerOn();
    this.onReboot();
  }

  private execute(message: string): Reply[] {
    const replies: Reply[] = [];
    try {
      const units = parseMessage(message);
      for (const [index, unit] of units.entries()) {
        this.refresh();
        const reply = this.commands.execute(unit);
        // A later command of the same message may write over the samples that a reply points to.
        if (reply !== undefined)
          replies.push(Array.isArray(reply) && index < units.length - 1 ? [Buffer.concat(reply)] : reply);
      }
    } catch (error) {
      if (error instanceof Stalled) return [];
      if (!(error instanceof ScpiError)) throw error;
      this.status.report(error);
    }
    this.refresh();
    return replies;
  }

  private refresh(): void {
    for (const refresher of this.refreshers) refresher();
    if (!this.busy) this.status.settle();
  }
}
