import type { Deadline } from '../deadline.js';
import { LinkLostError } from '../errors.js';

/** Runs a protocol's opening exchange within the deadline, and closes what was opened if it fails. */
export async function handshake<T>(
  protocol: string,
  opened: { close(): Promise<void> },
  deadline: Deadline,
  exchange: Promise<T>,
): Promise<T> {
  const silent = (): Error =>
    new LinkLostError(
      `connected, but ${protocol} did not answer within ${deadline.timeoutMs} ms. Check the port, and that no other program holds the instrument.`,
    );
  try {
    return await deadline.race(exchange, silent);
  } catch (error) {
    await opened.close();
    throw error;
  }
}
