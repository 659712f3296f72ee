import { Bench406Error, codeOf, messageOf } from '../errors.js';
import { printable } from '../printable.js';
import { inform } from './output.js';

const args = process.argv.slice(2);

// `bench406 ... | head` closes the pipe early, and a terminal may be closed: the report must still be written.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE' && codeOf(error) !== 'EIO') throw error;
  });
}
process.removeAllListeners('warning').on('warning', ({ message }) => inform(`Warning: ${message}`));

function fail(error: unknown): number {
  const expected = error instanceof Bench406Error;
  const exitStatus = expected ? error.exitStatus : 3;
  const message = expected
    ? error.message
    : `Unexpected error: ${messageOf(error)}. Set BENCH406_DEBUG=1 to see where, and report it.`;
  inform(`bench406: ${printable(message)}`);
  if (process.env.BENCH406_DEBUG) console.error(error);
  if (args.includes('--json')) console.log(JSON.stringify({ error: message, exitStatus }));
  return exitStatus;
}

// Node's own status for a crash is 1, which here would say that the beacon failed.
process.on('uncaughtException', (error) => process.exit(fail(error)));

/** `decode HEX` is called in loops, and loading yargs would take longer than all the rest of it. */
async function run(): Promise<number> {
  const words = args.slice(1).filter((word) => word !== '--json');
  if (
    args[0] === 'decode' &&
    words.length > 0 &&
    words.every((word) => /^[\da-fx][\da-fx -]*$/i.test(word))
  ) {
    return (await import('./decode-messages.js')).decodeMessages(words, { json: args.includes('--json') });
  }
  return (await import('./dispatch.js')).dispatch(args);
}

try {
  process.exitCode = await run();
} catch (error) {
  process.exitCode = fail(error);
}
