import { ROOM_C } from '../climate.js';
import type { Bay, RackDevice } from '../rack/bay.js';

const RANGE_C = { lower: -70, upper: 180 };

/** A chamber with an Espec P300 controller. It is not SCPI: every command gets a reply, ended by CR LF. */
export class EspecP300 implements RackDevice {
  readonly busy = false;
  private running = false;
  private setPointC = ROOM_C;

  constructor(private readonly bay: Bay) {}

  handle(message: string): Promise<Buffer> {
    this.bay.world.catchUp();
    return Promise.resolve(Buffer.from(`${this.answer(message.trim())}\r\n`));
  }

  clear(): void {}

  reboot(): void {
    this.run(false);
  }

  private answer(message: string): string {
    const command = message.replace(/\s/g, '').toUpperCase();
    const mode = this.running ? 'CONSTANT' : 'STANDBY';
    if (command === 'ROM?') return `P3ARCCN 30.00STD ${this.bay.serial}`;
    if (command === 'MODE?') return mode;
    if (command === 'TEMP?' || command === 'MON?') {
      if (this.bay.faults.has('no-reading')) return 'NA:DATA NOT READY';
      const measured = this.bay.world.climate.readC().toFixed(1);
      const settings = [this.setPointC, RANGE_C.upper, RANGE_C.lower].map((celsius) => celsius.toFixed(1));
      return command === 'MON?' ? `${measured},,${mode},0` : [measured, ...settings].join(',');
    }
    if (command.startsWith('TEMP,')) {
      const celsius = Number(/^TEMP,S([+-]?\d+(?:\.\d+)?)$/.exec(command)?.[1]);
      if (Number.isNaN(celsius)) return 'NA:PARA ERR';
      if (celsius < RANGE_C.lower || celsius > RANGE_C.upper) return 'NA:DATA OUT OF RANGE';
      this.setPointC = celsius;
      this.run(this.running);
    } else if (/^MODE,(CONSTANT|STANDBY|OFF)$/.test(command)) this.run(command === 'MODE,CONSTANT');
    else return 'NA:CMD ERR';
    return `OK:${message}`;
  }

  private run(running: boolean): void {
    this.running = running;
    this.bay.world.climate.setTo(running ? this.setPointC : ROOM_C);
  }
}
