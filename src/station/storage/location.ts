import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import type { Engine } from './schema.js';

export interface Location {
  engine: Engine;
  /** The path, or the URL with its password: never print it. */
  address: string;
  /** For messages. */
  name: string;
  /** Where units wait for this database, unless another folder is named. */
  spool: string;
}

/** What `--db` names. */
export function locate(db: string): Location {
  if (db.trim() === '' || db === ':memory:')
    throw new InputError('--db must name a file or a postgres:// URL: a station keeps every unit.');
  if (!/:\/\/|^postgres(ql)?:|\bpassword=/i.test(db)) {
    const path = resolve(db);
    return { engine: 'sqlite', address: path, name: path, spool: `${path}-spool` };
  }
  const url = /^postgres(ql)?:\/\//i.test(db) && URL.canParse(db) ? new URL(db) : null;
  // A password with a bare / or # spills into the parts of the URL that messages show.
  if (!url || `${url.pathname}${url.hash}`.includes('@') || /^[^=]*@/.test(url.search)) {
    throw new InputError(
      '--db is no URL of the form postgres://USER@HOST:PORT/DATABASE. Give the password in PGPASSWORD, or percent-encode it.',
    );
  }
  const name = `postgres://${url.host}${url.pathname}`;
  const folder = createHash('sha256').update(name).digest('hex').slice(0, 16);
  return { engine: 'postgres', address: db, name, spool: join(homedir(), '.bench406', 'spool', folder) };
}
