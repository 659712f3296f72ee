import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';

const run = promisify(execFile);
const DEBIAN_HOME = '/usr/lib/postgresql';

export const PASSWORD = 'not-for-the-logs';

/** Debian keeps the server's programs off the PATH. */
function program(name: string) {
  const [newest] = existsSync(DEBIAN_HOME)
    ? readdirSync(DEBIAN_HOME).sort((a, b) => Number(b) - Number(a))
    : [];
  return newest ? join(DEBIAN_HOME, newest, 'bin', name) : name;
}

/** PostgreSQL refuses to run as root. */
async function account() {
  if (process.getuid?.() !== 0) return undefined;
  const id = async (flag: string) => Number((await run('id', [flag, 'postgres'])).stdout);
  return { uid: await id('-u'), gid: await id('-g') };
}

async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** A server of its own, on loopback, in a temporary folder. */
export async function startPostgres() {
  const [folder, user, port] = [mkdtempSync(join(tmpdir(), 'bench406-')), await account(), await freePort()];
  if (user) chownSync(folder, user.uid, user.gid);
  const call = (name: string, ...args: string[]) =>
    run(program(name), ['-D', 'data', ...args], { cwd: folder, ...user });
  writeFileSync(join(folder, 'password'), PASSWORD, { mode: 0o644 });
  await call(
    'initdb',
    '--username=line',
    '--pwfile=password',
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    '--no-locale',
    '--no-sync',
  );
  // Only the server crashes here, not the machine; syncing every file makes each recovery take many seconds.
  const settings = `-p ${port} -c fsync=off -c listen_addresses=127.0.0.1 -c unix_socket_directories=`;
  const start = () => call('pg_ctl', 'start', '--wait', '--log=log', '-o', settings);
  const crash = () => call('pg_ctl', 'stop', '--wait', '--mode=immediate');
  await start();

  const urlOf = (database: string) => `postgres://line:${PASSWORD}@127.0.0.1:${port}/${database}`;
  async function execute(database: string, statement: string) {
    const client = new pg.Client(urlOf(database));
    await client.connect();
    await client.query(statement).finally(() => client.end());
  }
  let databases = 0;
  return {
    port,
    start,
    crash,
    async newDatabase() {
      const name = `line${++databases}`;
      await execute('postgres', `create database ${name}`);
      return { db: urlOf(name), execute: (statement: string) => execute(name, statement) };
    },
    async remove() {
      await crash().finally(() => rmSync(folder, { recursive: true }));
    },
  };
}
