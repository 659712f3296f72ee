import { parse } from 'csv-parse/sync';
import { InputError } from '../../errors.js';
import { fold, nearestName } from '../../inputs/names.js';
import { parseQuantity } from '../../inputs/quantity.js';

/** A name, perhaps its unit in brackets, and the mark that ends it. */
const LABEL = /^[\s#"',;|]*([^,;|\t:=([]+)(?:[([]([^)\]]*)[)\]])?[ "']*(?:[:=]?[ "']*([,;|\t])|[:=])/;
const MAX_LINE_LENGTH = 500;

/** The cells of one line; none if its quotes do not close. */
export function cellsOf(line: string, delimiter: string): string[] {
  try {
    return (parse(line, { delimiter, relax_quotes: true, ltrim: delimiter !== '\t' })[0] ?? []).map((cell) =>
      cell.trim(),
    );
  } catch {
    return [];
  }
}

/** The lines of a name and a value above a table, such as `Ageing (ppm),1.5`. Other lines are titles. */
export class Facts<Key extends string> {
  private readonly found = new Map<Key, { line: number; value: string; unit: string }>();

  /** Of the `names` of a key, the first is the one that messages use. */
  constructor(
    lines: string[],
    private readonly path: string,
    private readonly names: Record<Key, string[]>,
  ) {
    for (const [index, line] of lines.entries())
      this.take(line.normalize('NFKC').slice(0, MAX_LINE_LENGTH), index + 1);
  }

  has(key: Key): boolean {
    return this.found.has(key);
  }

  choice<const Value extends string>(key: Key, values: readonly Value[]): Value {
    const { value } = this.get(key, `${this.names[key][0]},${values[0]}`);
    const chosen = values.find((candidate) => fold(candidate) === fold(value));
    if (chosen === undefined) throw this.complain(key, `"${value}" is not one of: ${values.join(', ')}.`);
    return chosen;
  }

  /** Signs are dropped: makers write ±1, and a lower limit with or without its minus. */
  magnitude(key: Key, unit: string): number {
    const fact = this.get(key, `${this.names[key][0]} (${unit}),1.0`);
    const written = fact.value.replace(/^(±|\+\/?[-−])\s*/, '');
    try {
      return Math.abs(parseQuantity(/\d$/.test(written) ? `${written} ${fact.unit}` : written, unit));
    } catch (error) {
      throw error instanceof InputError ? this.complain(key, error.message) : error;
    }
  }

  complain(key: Key, complaint: string): InputError {
    return new InputError(
      `${this.path}, line ${this.found.get(key)?.line}, ${this.names[key][0]}: ${complaint}`,
    );
  }

  private get(key: Key, example: string): { value: string; unit: string } {
    const fact = this.found.get(key);
    if (fact) return fact;
    throw new InputError(
      `${this.path} does not state: ${this.names[key][0]}. Add a line like "${example}" at the top.`,
    );
  }

  private take(text: string, line: number): void {
    const match = LABEL.exec(text);
    if (!match) return;
    const [, label, unit = '', delimiter] = match;
    const rest = text.slice(match[0].length);
    // A third cell may hold the unit.
    const value = (delimiter ? cellsOf(rest, delimiter).join(' ') : rest.replace(/["',;|\s]+$/, '')).trim();
    if (value === '') return;

    const keys = Object.keys(this.names) as Key[];
    const key = keys.find((each) => this.names[each].some((name) => fold(name) === fold(label)));
    if (key === undefined) return /^[±+−-]?\d/.test(value) ? this.refuseSlip(label.trim(), line) : undefined;
    if (this.found.has(key)) throw this.complain(key, `it is given again in line ${line}. Keep one.`);
    this.found.set(key, { line, value, unit });
  }

  /** A misspelt allowance must not be taken for a title, and left out of the budget. */
  private refuseSlip(label: string, line: number): void {
    // Short names lie near too many words.
    const near = nearestName(
      label,
      Object.values<string[]>(this.names)
        .flat()
        .filter((name) => name.length > 5),
    );
    if (near)
      throw new InputError(
        `${this.path}, line ${line}: "${label}" is not known. Did you mean "${near}"? If not, delete the line.`,
      );
  }
}
