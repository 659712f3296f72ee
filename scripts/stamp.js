// Digests that tell whether node_modules/ and dist/ match the files they were made from.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const BUILD_STAMP = join(ROOT, 'dist', '.source-digest');
export const ASSETS = ['src/station/public'];

export function sourceDigest() {
  const hash = createHash('sha256').update(readFileSync(join(ROOT, 'tsconfig.json')));
  for (const folder of ['src', 'instruments', 'suites', 'fixtures', 'reports']) {
    for (const name of readdirSync(join(ROOT, folder), { recursive: true }).sort()) {
      const path = join(ROOT, folder, name);
      if (!name.endsWith('.test.ts') && statSync(path).isFile()) hash.update(name).update(readFileSync(path));
    }
  }
  return hash.digest('hex');
}

export function isBuilt() {
  return existsSync(BUILD_STAMP) && readFileSync(BUILD_STAMP, 'utf8') === sourceDigest();
}

/** Whether every package that the lock file requires is installed at its locked version. */
export function isInstalled() {
  const packagesOf = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8')).packages;
  if (!existsSync(join(ROOT, 'node_modules/.package-lock.json'))) return false;
  const installed = packagesOf('node_modules/.package-lock.json');
  return Object.entries(packagesOf('package-lock.json')).every(
    ([path, locked]) =>
      path === '' || locked.optional || locked.devOptional || installed[path]?.version === locked.version,
  );
}
