import { Socket } from 'node:net';
import { type Dialect, PostgresDialect } from 'kysely';
import pg from 'pg';

/** A pulled cable closes no connection, so silence must. */
const SILENCE_MS = 10_000;

function impatientSocket(): Socket {
  const socket = new Socket();
  return socket.setTimeout(SILENCE_MS, () =>
    socket.destroy(new Error(`no answer in ${SILENCE_MS / 1000} s`)),
  );
}

export function postgresDialect(url: string): Dialect {
  const pool = new pg.Pool({
    connectionString: url,
    application_name: 'bench406',
    max: 4,
    stream: impatientSocket,
    idleTimeoutMillis: SILENCE_MS / 2,
    // A station that is cut off while it stores must not keep the others waiting for its lock.
    idle_in_transaction_session_timeout: 0.8 * SILENCE_MS,
  });
  // A lost connection shows in the query that needs it. Unheard, these events would end the process.
  pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
  return new PostgresDialect({ pool });
}
