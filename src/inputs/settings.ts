import { LineCounter, isAlias, isMap, isScalar, isSeq, parseDocument } from 'yaml';
import type { Document, Node, Scalar, YAMLMap } from 'yaml';
import { z } from 'zod';
import { InputError } from '../errors.js';
import { fold, nearestName } from './names.js';
import { readText } from './text.js';

const MAX_BYTES = 2 ** 20;
const MAX_DEPTH = 32;
const MAX_VALUES = 100_000;

type Shape = z.core.JSONSchema.JSONSchema;
type Path = PropertyKey[];

/** Reads a YAML or JSON file that a person wrote. Every complaint names the line and the key. */
export function readSettings<T>(path: string, what: string, schema: z.ZodType<T>): T {
  return parseSettings(readText(path, what, MAX_BYTES), path, schema);
}

export function parseSettings<T>(text: string, name: string, schema: z.ZodType<T>): T {
  const reader = new SettingsReader(text, name);
  const shape = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  const result = schema.safeParse(reader.read(shape), { reportInput: true });
  if (result.success) return result.data;
  const { path, complaint } = explain(result.error.issues[0]);
  throw reader.complain(path, complaint);
}

/** Walks the document beside its schema, to spell keys the schema's way and to keep text as it was written. */
class SettingsReader {
  private readonly lineCounter = new LineCounter();
  private readonly lines = new Map<string, number>();
  private readonly document: Document;
  private values = 0;

  constructor(
    text: string,
    private readonly name: string,
  ) {
    // The parser recurses, and would take long to run out of stack.
    if (new RegExp(`(?:[[{]\\s*|- ){${MAX_DEPTH}}`).test(text)) throw this.tooDeep();
    this.document = parseDocument(text.replaceAll('\u00a0', ' '), {
      lineCounter: this.lineCounter,
      prettyErrors: false,
      uniqueKeys: false,
    });
    const [error] = this.document.errors;
    if (error) {
      const mend =
        error.code === 'TAB_AS_INDENT'
          ? 'Indent with spaces.'
          : 'Check the indentation, and put text that holds a colon in quotes.';
      throw new InputError(
        `${name}, line ${this.lineCounter.linePos(error.pos[0]).line}: ${error.message}. ${mend}`,
      );
    }
  }

  read(shape: Shape): unknown {
    return this.valueOf(this.document.contents, [shape], []) ?? {};
  }

  complain(path: Path, complaint: string): InputError {
    const line = path.map((_, i) => this.lines.get(keyOf(path.slice(0, path.length - i)))).find(Boolean);
    const key = path.length > 0 ? `${keyOf(path)}: ` : '';
    return new InputError(`${this.name}${line ? `, line ${line}` : ''}: ${key}${complaint}`);
  }

  private tooDeep(): InputError {
    return new InputError(
      `${this.name} nests deeper than ${MAX_DEPTH} levels or holds over ${MAX_VALUES} values. Check that it is the right file.`,
    );
  }

  private note(path: Path, node: unknown): void {
    const offset = (node as Node | null)?.range?.[0];
    if (offset !== undefined) this.lines.set(keyOf(path), this.lineCounter.linePos(offset).line);
  }

  private valueOf(node: unknown, declared: Shape[], path: Path): unknown {
    if (path.length > MAX_DEPTH || ++this.values > MAX_VALUES) throw this.tooDeep();
    const shapes = declared.flatMap(alternatives);
    if (isAlias(node)) {
      const target = node.resolve(this.document);
      if (!target)
        throw this.complain(
          path,
          `*${node.source} refers to nothing. Put text that starts with * in quotes.`,
        );
      return this.valueOf(target, shapes, path);
    }
    if (isMap(node)) return this.objectOf(node, shapes, path);
    if (isScalar(node)) return scalarOf(node, shapes);
    if (!isSeq(node)) return undefined;
    return node.items.map((item, index) => {
      this.note([...path, index], item);
      const itemShapes = shapes.flatMap((shape) => shapesIn(shape.prefixItems?.[index] ?? shape.items));
      return this.valueOf(item, itemShapes, [...path, index]);
    });
  }

  private objectOf(map: YAMLMap, shapes: Shape[], path: Path): Record<string, unknown> {
    const known = [...new Set(shapes.flatMap((shape) => Object.keys(shape.properties ?? {})))];
    const open = shapes.flatMap((shape) => shapesIn(shape.additionalProperties));
    const entries = new Map<string, unknown>();
    for (const pair of map.items) {
      const written = isScalar(pair.key) ? String(pair.key.source) : String(pair.key);
      if (written === '$schema') continue;
      const key = known.find((candidate) => fold(candidate) === fold(written)) ?? written;
      const here = [...path, key];
      this.note(here, pair.key);
      if (entries.has(key)) throw this.complain(here, 'this key is given twice. Keep one.');
      if (known.length > 0 && open.length === 0 && !known.includes(key)) {
        const near = nearestName(written, known);
        throw this.complain(
          here,
          `unknown key. ${near ? `Did you mean ${near}? ` : ''}The keys here are: ${known.join(', ')}.`,
        );
      }
      const own = known.includes(key) ? shapes.flatMap((shape) => shapesIn(shape.properties?.[key])) : open;
      entries.set(key, this.valueOf(pair.value, own, here));
    }
    return Object.fromEntries([...entries].filter(([, value]) => value !== undefined));
  }
}

function keyOf(path: Path): string {
  return path.map((part) => (typeof part === 'number' ? part + 1 : String(part))).join('.');
}

function shapesIn(part: unknown): Shape[] {
  return typeof part === 'object' && part !== null && !Array.isArray(part) ? [part as Shape] : [];
}

function alternatives(shape: Shape): Shape[] {
  return (shape.anyOf ?? shape.oneOf ?? shape.allOf)?.flatMap(alternatives) ?? [shape];
}

/** YAML reads 00123 and 1E10 as numbers. Where text is allowed, what would not print the same stays text. */
function scalarOf({ value, source }: Scalar, shapes: Shape[]): unknown {
  if (value === null) return undefined;
  if (typeof value !== 'number' && typeof value !== 'boolean') return source ?? value;
  const types: string[] = shapes.flatMap((shape) => shape.type ?? []);
  if (!types.includes('string')) return value;
  const keepsItsType = types.includes(typeof value) && String(value) === source?.toLowerCase();
  return keepsItsType ? value : source;
}

function explain(issue: z.core.$ZodIssue, parent: Path = []): { path: Path; complaint: string } {
  const path = [...parent, ...issue.path];
  if (issue.code !== 'invalid_type' && issue.code !== 'invalid_union')
    return { path, complaint: issue.message };
  if (issue.input === undefined) return { path, complaint: 'this key is missing or has no value. Add it.' };
  if (issue.code === 'invalid_type') return { path, complaint: `write ${kindOf(issue.expected)} here.` };
  // Of a union's branches, the one to complain about is the one whose kind of value was written.
  const firsts = issue.errors.map(([first]) => first);
  const meant = firsts.find((first) => first.path.length > 0 || !isWrongKind(first));
  return meant
    ? explain(meant, path)
    : firsts[0]
      ? explain({ ...firsts[0], input: issue.input } as z.core.$ZodIssue, path)
      : { path, complaint: issue.message };
}

function isWrongKind(issue: z.core.$ZodIssue): boolean {
  return (
    issue.code === 'invalid_type' ||
    (issue.code === 'invalid_union' &&
      issue.errors.every(([first]) => first.path.length === 0 && isWrongKind(first)))
  );
}

function kindOf(expected: string): string {
  if (expected === 'object' || expected === 'record') return 'keys with values ("key: value", one a line)';
  return expected === 'array' ? 'a list ("- item", one a line)' : 'a single value';
}
