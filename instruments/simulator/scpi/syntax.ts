import { ScpiError } from './errors.js';

export interface ProgramUnit {
  /** In capitals and from the root: `:FREQ:CENT?`, or a common command such as `*RST`. */
  header: string;
  parameters: string[];
}

/** Splits at a separator, but not inside quotes or a channel list. */
function split(text: string, separator: string): string[] {
  const parts = [''];
  let closer: string | null = null;
  for (const character of text) {
    if (closer === null && character === separator) {
      parts.push('');
      continue;
    }
    if (character === closer) closer = null;
    else if (closer === null && `"'(`.includes(character)) closer = character === '(' ? ')' : character;
    parts[parts.length - 1] += character;
  }
  if (closer !== null) throw new ScpiError(-102, `${closer} is missing`);
  return parts.map((part) => part.trim());
}

/** The commands of one message. After a semicolon, a header without a colon continues the previous path. */
export function parseMessage(message: string): ProgramUnit[] {
  let path = ':';
  return split(message, ';')
    .filter((unit) => unit !== '')
    .map((unit) => {
      const [written] = /^[^\s?]*\??/.exec(unit)!;
      const rest = unit.slice(written.length).trim();
      const header = (/^[*:]/.test(written) ? written : path + written).toUpperCase();
      if (!header.startsWith('*')) path = header.slice(0, header.lastIndexOf(':') + 1);
      return { header, parameters: rest === '' ? [] : split(rest, ',') };
    });
}

/** `FREQuency` gives `FREQ`. */
export function shortForm(mnemonic: string): string {
  return mnemonic.replace(/[a-z]/g, '');
}

/**
 * Compiles a header as manuals write it: `[:SENSe]:BANDwidth|BWIDth[:RESolution]?`.
 * `#` stands for an optional numeric suffix, which is captured.
 */
export function compileHeader(pattern: string): RegExp {
  const source = pattern.replace(/([A-Za-z][\w|]*)|[[\]#?*]/g, (token, mnemonics?: string) => {
    if (mnemonics === undefined) return { '[': '(?:', ']': ')?', '#': '(\\d*)' }[token] ?? `\\${token}`;
    const forms = mnemonics.split('|').flatMap((mnemonic) => [shortForm(mnemonic), mnemonic.toUpperCase()]);
    return `(?:${forms.join('|')})`;
  });
  return new RegExp(`^${source}$`);
}

export type Unit = 'HZ' | 'S' | 'DB' | 'DBM' | 'V' | 'A' | 'W';

const EXPONENTS: Record<string, number> = { '': 0, G: 9, MA: 6, K: 3, M: -3, U: -6, N: -9, P: -12 };

export function parseNumber(text: string, unit?: Unit): number {
  const match = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:E([+-]?\d{1,3}))?\s*([A-Z]*)$/.exec(text.toUpperCase());
  if (!match) throw new ScpiError(-104, text);
  const [, mantissa, exponent = '0', suffix] = match;
  let scale: number | undefined;
  if (suffix === '') scale = 0;
  // IEEE 488.2 makes MHZ megahertz, although M is milli everywhere else.
  else if (suffix === 'MHZ' && unit === 'HZ') scale = 6;
  else if (unit && suffix.endsWith(unit)) scale = EXPONENTS[suffix.slice(0, -unit.length)];
  if (scale === undefined) throw new ScpiError(-131, text);
  return Number(`${mantissa}e${Number(exponent) + scale}`);
}

export function parseFlag(text: string): boolean {
  if (/^(ON|OFF)$/i.test(text)) return text.toUpperCase() === 'ON';
  return Math.round(parseNumber(text)) !== 0;
}

/** The short form of the choice that `text` spells. */
export function parseChoice(text: string, choices: readonly string[]): string {
  const written = text.toUpperCase();
  const choice = choices.find((each) => written === each.toUpperCase() || written === shortForm(each));
  if (choice === undefined) throw new ScpiError(-224, text);
  return shortForm(choice);
}

export function parseString(text: string): string {
  if (!/^(["']).*\1$/s.test(text)) throw new ScpiError(-104, text);
  return text.slice(1, -1);
}

/** Takes a channel list such as `(@3)` off the end of the parameters. */
export function takeChannel(parameters: string[]): { channel: number | null; rest: string[] } {
  const match = /^\(\s*@\s*(\d+)\s*\)$/.exec(parameters.at(-1) ?? '');
  return match
    ? { channel: Number(match[1]), rest: parameters.slice(0, -1) }
    : { channel: null, rest: parameters };
}

export function onlyParameter(parameters: string[]): string {
  if (parameters.length !== 1) throw new ScpiError(parameters.length === 0 ? -109 : -108);
  return parameters[0];
}
