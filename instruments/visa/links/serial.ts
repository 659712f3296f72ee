import { messageOf } from '../../../src/errors.js';
import { settlesWithin } from '../deadline.js';
import { LinkLostError } from '../errors.js';
import { type Channel, channelOver } from './channel.js';
import type { SerialSettings } from './link.js';
import { loadOptional } from './optional-module.js';

/** How long the last command gets to leave the port. */
const DRAIN_MS = 1000;

export async function openSerial(path: string, settings: SerialSettings): Promise<Channel> {
  const { SerialPort } = await loadOptional('serialport', () => import('serialport'));
  const { baudRate = 9600, dataBits = 8, parity = 'none', stopBits = 1, flowControl = 'none' } = settings;
  const software = flowControl === 'xon-xoff';
  const flow = { rtscts: flowControl === 'rts-cts', xon: software, xoff: software };
  const port = new SerialPort({ path, baudRate, dataBits, parity, stopBits, ...flow, autoOpen: false });
  const step = (name: 'open' | 'drain' | 'close'): Promise<Error | null> =>
    new Promise((resolve) => port[name](resolve));
  const error = await step('open');
  if (error)
    throw new LinkLostError(
      `cannot open ${path} (${messageOf(error).replace(/^Error:? /, '')}). ${mend(error)}`,
    );
  return channelOver(port, async () => {
    if (port.isOpen) await settlesWithin(step('drain'), DRAIN_MS);
    await settlesWithin(step('close'), DRAIN_MS);
  });
}

function mend({ message }: Error): string {
  if (/permission denied/i.test(message))
    return 'Add your user to the group that owns the port, often dialout.';
  if (/lock|busy|access denied/i.test(message)) return 'Close the other program that uses the port.';
  return "Check the port's name, and that its adapter is plugged in.";
}
