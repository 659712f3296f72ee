import { ScpiError } from './errors.js';
import { scientific } from './reply.js';
import { compileHeader, onlyParameter, parseChoice, parseFlag, parseNumber, shortForm } from './syntax.js';
import type { ProgramUnit, Unit } from './syntax.js';

/** Text, or bytes in pieces, so that a megabyte of samples is copied only once. */
export type Reply = string | Buffer[];
/** `suffix` is the header's last numeric suffix, if one was written. */
export type Handler = (parameters: string[], suffix: number | null) => Reply | void;

export interface Setting<T> {
  value: T;
}

export interface NumberRange {
  preset: number;
  min: number;
  max: number;
  unit?: Unit;
  integer?: boolean;
}

interface SettingOptions<T> {
  /** Keeps its value through `*RST` and power-off. */
  nonVolatile?: boolean;
  onSet?: (value: T) => void;
}

const MAX_CACHED_HEADERS = 1000;

export function parseInRange(text: string, range: NumberRange): number {
  const named = /^(MIN|MAX|DEF)(?:IMUM|AULT)?$/.exec(text.toUpperCase())?.[1];
  if (named) return named === 'MIN' ? range.min : named === 'MAX' ? range.max : range.preset;
  const value = parseNumber(text, range.unit);
  if (value < range.min || value > range.max) throw new ScpiError(-222, text);
  return range.integer ? Math.round(value) : value;
}

/** An instrument's command tree, with the settings that its commands write and read back. */
export class Commands {
  private readonly table: { header: RegExp; handler: Handler }[] = [];
  private readonly resolved = new Map<string, (parameters: string[]) => ReturnType<Handler>>();
  private readonly presets: (() => void)[] = [];
  /** How the instrument writes a real number. */
  formatNumber: (value: number) => string = scientific;

  on(pattern: string, handler: Handler): void {
    this.table.push({ header: compileHeader(pattern), handler });
  }

  /** Commands that are legal and change nothing that is simulated. */
  accept(...patterns: string[]): void {
    for (const pattern of patterns) this.on(pattern, () => {});
  }

  onReset(action: () => void): void {
    this.presets.push(action);
  }

  reset(): void {
    for (const preset of this.presets) preset();
  }

  execute({ header, parameters }: ProgramUnit): ReturnType<Handler> {
    return (this.resolved.get(header) ?? this.resolve(header))(parameters);
  }

  setting<T>(
    pattern: string,
    preset: T,
    codec: { parse(parameters: string[]): T; format(value: T): string },
    options: SettingOptions<T> = {},
  ): Setting<T> {
    const setting = { value: preset };
    if (!options.nonVolatile) this.onReset(() => (setting.value = preset));
    this.on(pattern, (parameters) => {
      setting.value = codec.parse(parameters);
      options.onSet?.(setting.value);
    });
    this.on(`${pattern}?`, () => codec.format(setting.value));
    return setting;
  }

  number(pattern: string, range: NumberRange, options?: SettingOptions<number>): Setting<number> {
    const parse = (parameters: string[]): number => parseInRange(onlyParameter(parameters), range);
    const format = (value: number): string => (range.integer ? String(value) : this.formatNumber(value));
    return this.setting(pattern, range.preset, { parse, format }, options);
  }

  flag(pattern: string, preset: boolean, options?: SettingOptions<boolean>): Setting<boolean> {
    const parse = (parameters: string[]): boolean => parseFlag(onlyParameter(parameters));
    return this.setting(pattern, preset, { parse, format: (on) => (on ? '1' : '0') }, options);
  }

  /** Holds the short form. The first choice is the preset. */
  choice(pattern: string, choices: string[], options?: SettingOptions<string>): Setting<string> {
    const parse = (parameters: string[]): string => parseChoice(onlyParameter(parameters), choices);
    return this.setting(pattern, shortForm(choices[0]), { parse, format: String }, options);
  }

  /** A number that follows `automatic` until it is set, and again after `<pattern>:AUTO ON`. */
  coupled(pattern: string, range: Omit<NumberRange, 'preset'>, automatic: () => number): Setting<number> {
    let manual = 0;
    const auto = this.flag(`${pattern}:AUTO`, true, { onSet: () => (manual ||= automatic()) });
    const setting = {
      get value(): number {
        return auto.value ? automatic() : manual;
      },
      set value(value: number) {
        manual = value;
        auto.value = false;
      },
    };
    this.on(pattern, (parameters) => {
      setting.value = parseInRange(onlyParameter(parameters), { ...range, preset: automatic() });
    });
    this.on(`${pattern}?`, () => this.formatNumber(setting.value));
    return setting;
  }

  private resolve(written: string): (parameters: string[]) => ReturnType<Handler> {
    for (const { header, handler } of this.table) {
      const match = header.exec(written);
      if (!match) continue;
      const suffix = match.slice(1).findLast(Boolean);
      const call = (parameters: string[]): ReturnType<Handler> =>
        handler(parameters, suffix ? Number(suffix) : null);
      if (this.resolved.size < MAX_CACHED_HEADERS) this.resolved.set(written, call);
      return call;
    }
    throw new ScpiError(-113, written);
  }
}
