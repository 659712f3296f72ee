import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../../../tests/support/cli.js';
import { readBenchFile } from '../bench-file.js';

/** Reads this text as a bench file, with the other files beside it. */
export function benchOf(text: string, others: Record<string, string> = {}) {
  const folder = scratch();
  for (const [name, content] of Object.entries({ 'bench.yaml': text, ...others }))
    writeFileSync(join(folder, name), content);
  return readBenchFile(join(folder, 'bench.yaml'));
}
