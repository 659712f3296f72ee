import { BenchError } from '../../src/errors.js';
import { type Resource, drainErrors, isReading } from '../visa/index.js';
import type { Measurement } from './roles.js';

/** A change of mode or a large transfer may take this many times the link's timeout. */
const SLOW = 4;
const OPERATION_COMPLETE = 1;
const POWER_ON = 128;
const UNDEFINED_HEADER = -113;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** The habits that every driver shares: read each setting back, and believe no reply unchecked. */
export class Scpi {
  /** How to check each setting made since the last preset, by its header. */
  private readonly settings = new Map<string, () => Promise<unknown>>();

  constructor(
    readonly link: Resource,
    private readonly timeoutMs: number,
  ) {}

  /** Without quotes, Rigol's block header or Siglent's NUL bytes. */
  async text(query: string): Promise<string> {
    const parts = await this.link.queryReply(query);
    return parts
      .join('')
      .replaceAll('\0', '')
      .trim()
      .replace(/^(["'])(.*)\1$/, '$2');
  }

  /** A list of numbers as sent, with any 9.9E37 left in. */
  async numbers(query: string): Promise<number[]> {
    return parseList(await this.text(query), query);
  }

  async number(query: string): Promise<number> {
    const [value] = await this.numbers(query);
    if (!isReading(value))
      throw new BenchError(`${query} gave ${value.toExponential()}, which is no reading.`);
    return value;
  }

  /** Sends a command that has no query form, and checks that it was taken. */
  async send(command: string): Promise<void> {
    await this.link.write(command);
    await this.checkErrors(command);
  }

  /** Resolves to the value that the instrument took, which may be off by `tolerance`. */
  async set(header: string, value: number, tolerance = Math.abs(value) * 1e-9): Promise<number> {
    await this.send(`${header} ${value}`);
    return this.keep(header, () => this.expect(header, value, tolerance));
  }

  /** For a setting that only some models or firmware have. */
  async setIfKnown(header: string, value: number, tolerance?: number): Promise<void> {
    await this.link.write(`${header} ${value}`);
    const errors = await this.errors();
    if (!errors.some(({ code }) => code === UNDEFINED_HEADER)) await this.set(header, value, tolerance);
  }

  async expect(header: string, value: number, tolerance = Math.abs(value) * 1e-9): Promise<number> {
    const actual = await this.number(`${header}?`);
    if (Math.abs(actual - value) > tolerance)
      throw new BenchError(`${header} is ${actual}, not ${value} as set.`);
    return actual;
  }

  /** Sets a mnemonic, in its short form. */
  async choose(header: string, word: string): Promise<void> {
    await this.send(`${header} ${word}`);
    await this.keep(header, async () => {
      const actual = await this.text(`${header}?`);
      if (!spell(actual).startsWith(spell(word)))
        throw new BenchError(`${header} is ${actual}, not ${word} as set.`);
    });
  }

  /** Reads every setting back again: the panel, another program or a restart may have changed one. */
  async confirmSettings(): Promise<void> {
    for (const check of this.settings.values()) await check();
  }

  async checkErrors(after: string): Promise<void> {
    const errors = await this.errors();
    if (errors.length > 0)
      throw new BenchError(
        `${after} was refused: ${errors.map(({ code, message }) => `${code} ${message}`).join('; ')}.`,
      );
  }

  /** Back to the instrument's defaults, with empty status registers and error queue. */
  async preset(): Promise<void> {
    this.settings.clear();
    await this.link.write('*RST');
    await this.link.write('*CLS');
    await this.settle();
  }

  /** Waits until the commands so far have taken effect. Never call it while armed. */
  async settle(): Promise<void> {
    await this.link.query('*OPC?', { timeoutMs: SLOW * this.timeoutMs });
  }

  /** A little-endian block of at least `leastCount` readings. */
  async floats(query: string, leastCount: number): Promise<Float32Array> {
    const format = { datatype: 'f32', littleEndian: true, timeoutMs: SLOW * this.timeoutMs } as const;
    return checkRecord(await this.link.queryBinaryValues(query, format), leastCount, query);
  }

  /** Whether any of these bits is set in a status register. */
  async flags(query: string, mask: number): Promise<boolean> {
    return ((await this.number(query)) & mask) !== 0;
  }

  /** A measurement whose end shows in the event status register of IEEE 488.2, so that no read has to wait. */
  overlapped<Reading>(initiate: string, fetch: () => Promise<Reading>): Measurement<Reading> {
    const done = async (): Promise<boolean> => {
      const events = await this.number('*ESR?');
      if (events & POWER_ON) throw new BenchError('it has restarted and lost its settings.');
      return (events & OPERATION_COMPLETE) !== 0;
    };
    return {
      arm: async () => {
        // *CLS would hide a restart since the last burst.
        await done();
        await this.link.write('*CLS');
        await this.link.write(initiate);
        await this.link.write('*OPC');
        await this.checkErrors(initiate);
      },
      done,
      fetch,
      abort: () => this.link.write('ABOR'),
    };
  }

  private keep<T>(header: string, check: () => Promise<T>): Promise<T> {
    this.settings.set(header, check);
    return check();
  }

  private errors(): ReturnType<typeof drainErrors> {
    return drainErrors({ name: this.link.name, query: (query) => this.text(query) });
  }
}

/** Takes the padding that instruments put into lists: spaces and a trailing comma. */
export function parseList(reply: string, query: string): number[] {
  const cells = reply.trim().replace(/,$/, '').split(',');
  return cells.map((cell) => {
    if (DECIMAL.test(cell.trim())) return Number(cell);
    throw new BenchError(`${query} gave ${JSON.stringify(cell.slice(0, 40))}, which is no number.`);
  });
}

/** Refuses a record that is cut short or holds anything but readings. */
export function checkRecord(values: Float32Array, leastCount: number, query: string): Float32Array {
  if (values.length < leastCount) {
    throw new BenchError(`${query} gave ${values.length} values where ${leastCount} were due.`);
  }
  for (let i = 0; i < values.length; i++) {
    if (!isReading(values[i])) throw new BenchError(`${query} holds ${values[i]}, which is no reading.`);
  }
  return values;
}

/** One spelling for a word and its read-back: ON comes back as 1, and REAL,32 as REAL,+32. */
function spell(word: string): string {
  const bare = word.toUpperCase().replace(/["'+\s]/g, '');
  return { ON: '1', OFF: '0' }[bare] ?? bare;
}
