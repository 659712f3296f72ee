import type { Commands, Setting } from './commands.js';
import { ScpiError } from './errors.js';

/** A SCPI status register: a condition whose changes latch in an event register until that is read. */
export class StatusRegister {
  private condition = 0;
  private event = 0;
  private readonly masks: Record<'enable' | 'rising' | 'falling', Setting<number>>;

  constructor(
    commands: Commands,
    path: string,
    private readonly parent?: { register: StatusRegister; bit: number },
  ) {
    const mask = (name: string, preset: number): Setting<number> =>
      commands.number(
        `${path}:${name}`,
        { preset, min: 0, max: 65535, integer: true },
        { nonVolatile: true },
      );
    this.masks = {
      enable: mask('ENABle', parent ? 32767 : 0),
      rising: mask('PTRansition', 32767),
      falling: mask('NTRansition', 0),
    };
    commands.on(`${path}:CONDition?`, () => String(this.condition));
    commands.on(`${path}[:EVENt]?`, () => {
      const { event } = this;
      this.clear();
      return String(event);
    });
  }

  get summary(): boolean {
    return (this.event & this.masks.enable.value) !== 0;
  }

  set(bits: number, on: boolean): void {
    const next = on ? this.condition | bits : this.condition & ~bits;
    this.event |= (next ^ this.condition) & (on ? this.masks.rising : this.masks.falling).value;
    this.condition = next;
    this.report();
  }

  /** A condition that lasts only as long as a burst, so that a poll finds it in the event register alone. */
  pulse(bits: number): void {
    this.set(bits, true);
    this.set(bits, false);
  }

  clear(): void {
    this.event = 0;
    this.report();
  }

  preset(): void {
    this.masks.enable.value = this.parent ? 32767 : 0;
    this.masks.rising.value = 32767;
    this.masks.falling.value = 0;
  }

  private report(): void {
    this.parent?.register.set(this.parent.bit, this.summary);
  }
}

const ERROR_QUEUE_LENGTH = 20;
const OPERATION_COMPLETE = 1;
const POWER_ON = 128;
/** The standard event that each hundred of error codes sets: command, execution and device errors. */
const ERROR_EVENTS = [0, 32, 16, 8];

/** The IEEE 488.2 status model, with SCPI's error queue and registers. */
export class Status {
  readonly operation: StatusRegister;
  readonly questionable: StatusRegister;
  /** What an empty queue answers; it differs between makers. */
  noError = '+0,"No error"';
  private readonly registers: StatusRegister[] = [];
  private readonly errors: ScpiError[] = [];
  private standardEvents = POWER_ON;
  private completionAwaited = false;
  private readonly eventEnable: Setting<number>;
  private readonly serviceEnable: Setting<number>;

  constructor(private readonly commands: Commands) {
    this.operation = this.register(':STATus:OPERation');
    this.questionable = this.register(':STATus:QUEStionable');
    const byte = { preset: 0, min: 0, max: 255, integer: true };
    this.eventEnable = commands.number('*ESE', byte, { nonVolatile: true });
    this.serviceEnable = commands.number('*SRE', byte, { nonVolatile: true });
    commands.on('*CLS', () => this.clear());
    commands.on('*OPC', () => void (this.completionAwaited = true));
    commands.on('*STB?', () => String(this.statusByte()));
    commands.on('*ESR?', () => {
      const events = this.standardEvents;
      this.standardEvents = 0;
      return String(events);
    });
    commands.on(':STATus:PRESet', () => this.registers.forEach((register) => register.preset()));
    commands.on(':SYSTem:ERRor[:NEXT]?', () => {
      const error = this.errors.shift();
      return error ? `${error.code},"${error.message}"` : this.noError;
    });
    commands.on(':SYSTem:ERRor:COUNt?', () => String(this.errors.length));
    commands.onReset(() => this.forgetCompletion());
  }

  register(path: string, parent?: { register: StatusRegister; bit: number }): StatusRegister {
    const register = new StatusRegister(this.commands, path, parent);
    // Children come first, so that clearing them cannot set an event in a parent already cleared.
    this.registers.unshift(register);
    return register;
  }

  report(error: ScpiError): void {
    this.standardEvents |= ERROR_EVENTS[Math.floor(-error.code / 100)];
    if (this.errors.length < ERROR_QUEUE_LENGTH) this.errors.push(error);
    else this.errors[ERROR_QUEUE_LENGTH - 1] = new ScpiError(-350);
  }

  /** No operation is pending: answers an earlier `*OPC`. */
  settle(): void {
    if (this.completionAwaited) this.standardEvents |= OPERATION_COMPLETE;
    this.completionAwaited = false;
  }

  forgetCompletion(): void {
    this.completionAwaited = false;
  }

  powerOn(): void {
    this.clear();
    for (const register of this.registers) register.preset();
    this.eventEnable.value = this.serviceEnable.value = 0;
    this.standardEvents = POWER_ON;
  }

  statusByte(): number {
    const byte =
      (this.errors.length > 0 ? 4 : 0) |
      (this.questionable.summary ? 8 : 0) |
      (this.standardEvents & this.eventEnable.value ? 32 : 0) |
      (this.operation.summary ? 128 : 0);
    return byte & this.serviceEnable.value ? byte | 64 : byte;
  }

  private clear(): void {
    for (const register of this.registers) register.clear();
    this.errors.length = 0;
    this.standardEvents = 0;
    this.forgetCompletion();
  }
}
