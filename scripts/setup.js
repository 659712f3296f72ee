// Lets `npm start` and `npm test` work in a fresh clone: installs and builds whatever is missing or stale.
import { spawnSync } from 'node:child_process';
import { ROOT, isBuilt, isInstalled } from './stamp.js';

function run(command) {
  console.error(`Setting up: ${command}`);
  const { status } = spawnSync(command, { cwd: ROOT, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (!isInstalled()) run('npm ci --include=dev');
if (!isBuilt()) run('npm run build');
