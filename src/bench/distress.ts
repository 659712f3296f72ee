import type { Setup } from '../assess/observations.js';
import type { Message } from '../coding/message.js';

/** What to say at once about a message that could start a real rescue; null for any other. */
export function distressWarning(
  message: Message | null,
  { shielded }: Pick<Setup, 'shielded'>,
): string | null {
  if (!message || message.selfTest || message.testProtocol || shielded) return null;
  return (
    `Beacon ${message.hexId} is sending an operational distress message, and the bench file does not say that it is shielded. ` +
    'If it radiates, a rescue may start: switch it off and tell the rescue coordination centre.'
  );
}
