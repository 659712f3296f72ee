import { pathToFileURL } from 'node:url';
import { BenchError, InputError, messageOf } from '../../src/errors.js';
import type { Driver, Identity } from './driver.js';
import { ESPEC_REFUSAL, especP300, identifyEspec } from './espec-p300.js';
import { keysight53230a } from './keysight-53230a.js';
import { keysightE36xx } from './keysight-e36xx.js';
import { keysightXSeries } from './keysight-x-series.js';
import { pendulumCnt90 } from './pendulum-cnt90.js';
import { rigolDsa800 } from './rigol-dsa800.js';
import { rohdeSchwarzFs } from './rohde-schwarz-fs.js';
import { rohdeSchwarzNrp } from './rohde-schwarz-nrp.js';
import type { Role } from './roles.js';
import type { Scpi } from './scpi.js';
import { siglentSsa3000x } from './siglent-ssa3000x.js';
import { watlowF4t } from './watlow-f4t.js';

const DRIVERS: Driver[] = [
  keysightXSeries,
  rohdeSchwarzFs,
  siglentSsa3000x,
  rigolDsa800,
  keysight53230a,
  pendulumCnt90,
  rohdeSchwarzNrp,
  keysightE36xx,
  watlowF4t,
  especP300,
];

export async function identify(scpi: Scpi): Promise<Identity> {
  const reply = await scpi.text('*IDN?');
  if (ESPEC_REFUSAL.test(reply)) return identifyEspec(scpi);
  const [maker = '', model = '', serial = '', ...firmware] = reply
    .split(',')
    .map((field) => field.replaceAll('"', '').trim());
  return { maker, model, serial, firmware: firmware.join(',') };
}

/** The lab's own driver, if there is one, is the only one tried. */
export function chooseDriver<R extends Role>(role: R, identity: Identity, own: Driver<R> | null): Driver<R> {
  const candidates = own ? [own] : DRIVERS.filter((driver): driver is Driver<R> => driver.role === role);
  const driver = candidates.find((candidate) => candidate.matches(identity));
  if (driver) return driver;
  const other = DRIVERS.find((candidate) => candidate.role !== role && candidate.matches(identity));
  const mend = other
    ? `It can be the ${other.role}: check the resource in the bench file.`
    : `Use one of ${candidates.map(({ name }) => name).join('; ')}, or name a driver file of your own (docs/drivers.md).`;
  throw new BenchError(
    `no ${role} driver knows the ${`${identity.maker} ${identity.model}`.trim()}. ${mend}`,
  );
}

export async function loadDriver<R extends Role>(path: string, role: R): Promise<Driver<R>> {
  let driver: Partial<Driver> | undefined;
  try {
    driver = ((await import(pathToFileURL(path).href)) as { default?: Partial<Driver> }).default;
  } catch (error) {
    throw new InputError(
      `The driver file ${path} cannot be loaded: ${messageOf(error)}. It must be a JavaScript module.`,
    );
  }
  if (driver?.role !== role || typeof driver.matches !== 'function' || typeof driver.open !== 'function') {
    throw new InputError(
      `The driver file ${path} must default-export { name, role: '${role}', matches, open }. See docs/drivers.md.`,
    );
  }
  return driver as Driver<R>;
}
