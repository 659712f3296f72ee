import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { ROOT } from './cli.js';

const validate = new Ajv({ allowUnionTypes: true }).compile(
  JSON.parse(readFileSync(join(ROOT, 'schemas/record.schema.json'), 'utf8')),
);

/** What the published schema has against a record. */
export function schemaErrors(record: unknown) {
  return validate(record) ? [] : validate.errors;
}
