import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'bin/bench406.js');
/** The reference data; only tests/reference and the benchmarks may read it. */
export const SHARED = join(ROOT, '../shared');
