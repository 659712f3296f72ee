import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, codeOf, messageOf } from '../errors.js';
import { beaconFileSchema } from '../inputs/beacon-file.js';
import { PACKAGE_ROOT } from '../software.js';
import { benchFileSchema } from './bench-schema.js';

const SCHEMAS = { bench: benchFileSchema, beacon: beaconFileSchema };

/** What may be typed, for an editor. */
export function editorSchema(schema: z.ZodType): object {
  return z.toJSONSchema(schema, { io: 'input', target: 'draft-7' });
}

function starterFiles(): [name: string, text: string][] {
  return Object.entries(SCHEMAS).flatMap(([kind, schema]): [string, string][] => {
    const example = readFileSync(join(PACKAGE_ROOT, 'fixtures/examples', `${kind}.yaml`), 'utf8');
    return [
      [`${kind}.yaml`, `# yaml-language-server: $schema=${kind}.schema.json\n${example}`],
      [`${kind}.schema.json`, `${JSON.stringify(editorSchema(schema), null, 2)}\n`],
    ];
  });
}

/** Writes commented bench and beacon files with their schemas. A file that is there already is kept. */
export function writeStarterFiles(folder: string): { written: string[]; kept: string[] } {
  const outcome = { written: [] as string[], kept: [] as string[] };
  const refuse = (error: unknown): InputError =>
    new InputError(`Cannot write to ${folder}: ${messageOf(error)}. Name a folder that you may write to.`);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw refuse(error);
  }
  for (const [name, text] of starterFiles()) {
    const path = join(folder, name);
    try {
      writeFileSync(path, text, { flag: 'wx' });
      outcome.written.push(path);
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw refuse(error);
      outcome.kept.push(path);
    }
  }
  return outcome;
}
