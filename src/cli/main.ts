import { Bench406Error, codeOf, messageOf } from '../errors.js';
import { inform, printable } from './output.js';

const args = process.argv.slice(2);

// `bench406 ... | head` closes the pipe early, which is no fault.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') throw error;
});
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

try {
  const { dispatch } = await import('./dispatch.js');
  process.exitCode = await dispatch(args);
} catch (error) {
  process.exitCode = fail(error);
}
