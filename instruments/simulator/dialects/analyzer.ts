import type { Acquisition } from '../rack/acquisition.js';
import type { Instrument } from '../rack/instrument.js';
import type { Tuning } from '../rack/iq-recorder.js';
import { detectorTrigger, levelTrigger, type RfInput } from '../rack/rf-input.js';
import { SPECIFICATIONS } from '../rack/roles.js';
import type { SweepSetup } from '../rack/sweep-trace.js';
import { Sweeper } from '../rack/sweeper.js';
import { type Commands, parseInRange, type Reply, type Setting } from '../scpi/commands.js';
import { ScpiError } from '../scpi/errors.js';
import { block, packReals } from '../scpi/reply.js';
import { onlyParameter, parseChoice } from '../scpi/syntax.js';

export interface TriggerSetup {
  source: 'free' | 'level' | 'external';
  levelDbm: number;
  falling: boolean;
  delayS: number;
}

/** What each make does in its own way. */
export interface AnalyzerMake {
  attenuationDb(): number;
  /** The input level that overloads the stages behind the mixer. */
  ifLimitDbm(): number;
  externalReference(): boolean;
  trigger(): TriggerSetup;
  /** Null in a mode that does not sweep. */
  sweep(): (Pick<SweepSetup, 'points' | 'peakDetector' | 'fft' | 'maxHold'> & { count: number }) | null;
}

export const MAX_FREQUENCY_HZ = 3e9;
const MIXER_LIMIT_DBM = -5;
/** How far above the reference level the IF still works. */
export const IF_HEADROOM_DB = 3;
const SWEEPING = 8;
const WAITING_FOR_TRIGGER = 32;

export function referenceLevel(commands: Commands): Setting<number> {
  const range = { preset: 0, min: -130, max: 30, unit: 'DBM' } as const;
  return commands.number(':DISPlay[:WINdow|WINDow#]:TRACe#:Y[:SCALe]:RLEVel', range);
}

/** The commands and the sweep that all spectrum analyzers share. */
export class Analyzer {
  readonly input: RfInput;
  readonly acquisition: Acquisition;
  readonly sweeper: Sweeper;
  readonly span: Setting<number>;
  readonly resolution: Setting<number>;
  readonly sweepTime: Setting<number>;
  private readonly center: Setting<number>;
  private readonly continuous: Setting<boolean>;
  /** The settings that the continuous sweep was started with. */
  private running: string | null = null;

  constructor(
    instrument: Instrument,
    private readonly make: AnalyzerMake,
  ) {
    const { commands, status, bay } = instrument;
    ({ input: this.input, acquisition: this.acquisition } = instrument.connect({
      levelErrorDb: SPECIFICATIONS.analyzerLevelErrorDb,
      limitDbm: () => Math.min(MIXER_LIMIT_DBM + make.attenuationDb(), make.ifLimitDbm()),
      externalReference: () => make.externalReference(),
    }));
    this.sweeper = new Sweeper(bay, this.input, this.acquisition);
    this.acquisition.onChange = () => {
      status.operation.set(SWEEPING, this.acquisition.state !== 'idle');
      status.operation.set(WAITING_FOR_TRIGGER, this.acquisition.state === 'waiting');
    };

    const band = { min: 0, max: MAX_FREQUENCY_HZ, unit: 'HZ' } as const;
    this.center = commands.number('[:SENSe]:FREQuency:CENTer', { ...band, preset: MAX_FREQUENCY_HZ / 2 });
    this.span = commands.number('[:SENSe]:FREQuency:SPAN', { ...band, preset: MAX_FREQUENCY_HZ });
    for (const [name, side] of [
      ['STARt', -1],
      ['STOP', 1],
    ] as const) {
      commands.on(`[:SENSe]:FREQuency:${name}?`, () => commands.formatNumber(this.edgeHz(side)));
      commands.on(`[:SENSe]:FREQuency:${name}`, (parameters) => {
        this.moveEdge(side, parseInRange(onlyParameter(parameters), { ...band, preset: this.edgeHz(side) }));
      });
    }
    const width = { min: 10, max: 10e6, unit: 'HZ' } as const;
    this.resolution = commands.coupled('[:SENSe]:BANDwidth|BWIDth[:RESolution]', width, () =>
      Math.min(3e6, Math.max(width.min, 10 ** Math.floor(Math.log10((this.span.value || 1e8) / 100)))),
    );
    commands.coupled('[:SENSe]:BANDwidth|BWIDth:VIDeo', { ...width, min: 1 }, () => this.resolution.value);
    this.sweepTime = commands.coupled('[:SENSe]:SWEep:TIME', { min: 1e-6, max: 4000, unit: 'S' }, () =>
      Math.max(
        1e-3,
        make.sweep()?.fft ? 2 / this.resolution.value : (2.5 * this.span.value) / this.resolution.value ** 2,
      ),
    );
    commands.choice(':UNIT:POWer', ['DBM']);
    this.continuous = commands.flag(':INITiate#:CONTinuous', true);
    commands.on(':ABORt', () => this.stop());
    commands.onReset(() => {
      this.sweeper.erase();
      this.running = null;
    });
    instrument.refreshers.push(() => this.keepSweeping());
  }

  get tuning(): Tuning {
    const { source, levelDbm, falling, delayS } = this.make.trigger();
    const triggers = {
      free: null,
      level: levelTrigger(levelDbm, falling),
      external: detectorTrigger(falling),
    };
    return {
      centerHz: this.center.value,
      attenuationDb: this.make.attenuationDb(),
      trigger: triggers[source],
      delayS,
    };
  }

  /** `resume` goes on with the held trace. */
  startSweep(resume: boolean): void {
    const sweep = this.make.sweep();
    if (!sweep) throw new ScpiError(-221, 'this mode does not sweep');
    const { count, ...display } = sweep;
    const { trigger, delayS, ...tuning } = this.tuning;
    const axis = {
      spanHz: this.span.value,
      resolutionHz: this.resolution.value,
      sweepTimeS: this.sweepTime.value,
    };
    const run = { trigger, delayS, resume, count: this.continuous.value ? Infinity : count };
    this.sweeper.start({ ...display, ...tuning, ...axis }, run);
  }

  stop(): void {
    this.sweeper.stop();
    this.running = null;
  }

  /** In continuous mode, a changed setting starts the sweep afresh. */
  private keepSweeping(): void {
    const sweep = this.continuous.value ? this.make.sweep() : null;
    if (!sweep) return this.running === null ? undefined : this.stop();
    const values = [this.center, this.span, this.resolution, this.sweepTime].map(({ value }) => value);
    const settings = JSON.stringify([sweep, values, this.make.trigger(), this.make.attenuationDb()]);
    if (settings !== this.running) this.startSweep(true);
    this.running = settings;
  }

  private edgeHz(side: number): number {
    return this.center.value + (side * this.span.value) / 2;
  }

  private moveEdge(side: number, edgeHz: number): void {
    this.span.value = Math.max(0, side * (edgeHz - this.edgeHz(-side)));
    this.center.value = edgeHz - (side * this.span.value) / 2;
  }
}

/** `FORMat[:TRACe][:DATA] ASCii | REAL,32 | REAL,64`. The value is the bits of a number, or 0 for text. */
export function dataFormat(commands: Commands, asciiName: string): Setting<number> {
  return commands.setting<number>(':FORMat[:TRACe][:DATA]', 0, {
    parse([type = '', bits = '32']) {
      if (parseChoice(type, ['ASCii', 'REAL']) === 'ASC') return 0;
      return Number(parseChoice(bits, ['32', '64']));
    },
    format: (bits) => (bits ? `REAL,${bits}` : asciiName),
  });
}

/** Numbers as a binary block, or with `bits` 0 as a list. */
export function formatValues(
  values: ArrayLike<number>,
  { bits, littleEndian }: { bits: number; littleEndian: boolean },
  formatNumber: (value: number) => string,
): Reply {
  return bits
    ? block(packReals(values, bits, littleEndian))
    : Array.from(values, (value) => formatNumber(value)).join(',');
}
