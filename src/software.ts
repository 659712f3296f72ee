import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const parent = fileURLToPath(new URL('..', import.meta.url));

/** The folder of package.json, whether this runs from the source or from dist/. */
export const PACKAGE_ROOT = existsSync(join(parent, 'package.json')) ? parent : join(parent, '..');

const { name, version } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as {
  name: string;
  version: string;
};

export const SOFTWARE = { name, version };
