// Writes schemas/ from the types and the file schemas. `npm run schemas`; with --check it only compares.
import { readFileSync, writeFileSync } from 'node:fs';
import { createGenerator } from 'ts-json-schema-generator';
import { benchFileSchema } from '../src/bench/bench-schema.js';
import { editorSchema } from '../src/bench/init.js';
import { beaconFileSchema } from '../src/inputs/beacon-file.js';
import { planFileSchema } from '../src/plans/plan-file.js';

const schemas = {
  bench: editorSchema(benchFileSchema),
  beacon: editorSchema(beaconFileSchema),
  plan: editorSchema(planFileSchema),
  // Later releases add keys, so the schema allows those that it does not know.
  record: createGenerator({
    path: 'src/record/record.ts',
    tsconfig: 'tsconfig.json',
    skipTypeCheck: true,
    expose: 'export',
    additionalProperties: true,
  }).createSchema('RunRecord'),
};

for (const [name, schema] of Object.entries(schemas)) {
  const path = `schemas/${name}.schema.json`;
  const text = `${JSON.stringify(schema, null, 2)}\n`;
  if (!process.argv.includes('--check')) writeFileSync(path, text);
  else if (readFileSync(path, 'utf8') !== text) {
    console.error(`${path} is out of date. Run "npm run schemas".`);
    process.exitCode = 1;
  }
}
