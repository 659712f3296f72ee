import { onTestFinished } from 'vitest';
import { serve } from '../../simulator/servers/index.js';
import { openResource } from '../../visa/index.js';
import type { DriverContext } from '../driver.js';
import { chooseDriver, identify } from '../index.js';
import type { Role } from '../roles.js';
import { Scpi } from '../scpi.js';

/** A list gives one reply after another, and keeps the last. */
export type Script = Record<string, string | Buffer | string[]>;

const IDLE: Script = { 'SYST:ERR?': '+0,"No error"', '*OPC?': '1', '*ESR?': '+0', '*OPT?': '0' };

export function floatBlock(values: number[]) {
  const data = Buffer.from(Float32Array.from(values).buffer);
  return Buffer.concat([Buffer.from(`#${String(data.length).length}${data.length}`), data]);
}

/** An instrument that knows nothing but its script, and gives back each setting as it was sent. */
export async function serveScript(script: Script) {
  const sent: string[] = [];
  const settings = new Map<string, string>();
  const handle = async (message: string) => {
    const command = message.trim();
    sent.push(command);
    const scripted = script[command] ?? IDLE[command];
    const [header, ...values] = command.split(' ');
    if (scripted === undefined && !header.endsWith('?')) {
      settings.set(`${header}?`, values.join(' ').split(',(@')[0].replace(/^ON$/, '1').replace(/^OFF$/, '0'));
      return null;
    }
    const listed = Array.isArray(scripted)
      ? scripted.length > 1
        ? scripted.shift()
        : scripted[0]
      : scripted;
    const reply = listed ?? settings.get(header) ?? '0';
    return Buffer.concat([Buffer.from(reply), Buffer.from('\n')]);
  };
  const server = await serve({ handle, clear: () => {} }, { transport: 'socket' });
  onTestFinished(() => server.close());
  return { resource: server.resource, sent };
}

export async function scripted<R extends Role>(
  role: R,
  script: Script,
  context: Partial<DriverContext> = {},
) {
  const { resource, sent } = await serveScript(script);
  const link = await openResource(resource);
  onTestFinished(() => link.close());
  const scpi = new Scpi(link, 5000);
  const identity = await identify(scpi);
  const driver = chooseDriver(role, identity, null);
  const instrument = await driver.open(scpi, { identity, reference: 'external', channel: null, ...context });
  return { instrument, identity, sent };
}
