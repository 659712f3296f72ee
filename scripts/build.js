// Compiles the source into dist/ and copies the files that are served as they are.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { ASSETS, BUILD_STAMP, ROOT, sourceDigest } from './stamp.js';

process.chdir(ROOT);
rmSync('dist', { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
try {
  // `npm run typecheck` checks the types. Standard output stays clean for `npm pack --json`.
  execFileSync(process.execPath, [tsc, '--noCheck'], { stdio: ['ignore', 2, 2] });
} catch {
  process.exit(1);
}
for (const folder of ASSETS.filter(existsSync)) cpSync(folder, `dist/${folder}`, { recursive: true });
writeFileSync(BUILD_STAMP, sourceDigest());
