import { InputError } from '../../src/errors.js';
import { quote } from './errors.js';

export interface Endpoint {
  host: string;
  port: number;
}

export type Address =
  | ({ transport: 'socket' } & Endpoint)
  | ({ transport: 'hislip'; device: string } & Endpoint)
  /** Without a port, the host's portmapper is asked. */
  | { transport: 'vxi11'; host: string; port: number | null; device: string }
  | { transport: 'serial'; path: string }
  | { transport: 'prologix'; adapter: Endpoint | { path: string }; primary: number; secondary: number | null }
  | { transport: 'library'; name: string };

const HISLIP_PORT = 4880;
const PROLOGIX_PORT = 1234;

const HOST = String.raw`(?!INSTR$)(?<host>\[[\da-f:.]+(?:%[\w.-]+)?\]|[\w.-]+)`;
const PATH = String.raw`(?<path>(?:[^:]|:(?!:))+)`;
const GPIB = String.raw`(?<primary>\d{1,2})(?:::(?<secondary>\d{1,2}))?`;
const INSTR = '(?:::INSTR)?';

type Fields = Record<string, string>;

/** The first form that matches decides. */
const FORMS: [pattern: string, address: (fields: Fields, name: string) => Address][] = [
  [
    String.raw`TCPIP\d*::${HOST}::(?<port>\d+)::SOCKET`,
    ({ host, port }) => ({ transport: 'socket', ...endpoint(host, port) }),
  ],
  [
    String.raw`TCPIP\d*::${HOST}::(?<device>hislip\w*)(?:,(?<port>\d+))?${INSTR}`,
    ({ host, port, device }) => ({
      transport: 'hislip',
      device: device.toLowerCase(),
      ...endpoint(host, port ?? HISLIP_PORT),
    }),
  ],
  [
    String.raw`TCPIP\d*::${HOST}(?:,(?<port>\d+))?(?:::(?!INSTR$|SOCKET$|hislip)(?<device>[a-z][\w,]*(?:\[[\w:]+\])?))?${INSTR}`,
    ({ host, port, device = 'inst0' }) => ({
      transport: 'vxi11',
      host: bare(host),
      port: port ? portNumber(port) : null,
      device: device.replace(/^(inst|gpib)(?=\d|,|$)/i, (kind) => kind.toLowerCase()),
    }),
  ],
  [`ASRL(?:::)?(?!INSTR$)${PATH}${INSTR}`, ({ path }) => ({ transport: 'serial', path: serialPath(path) })],
  [
    String.raw`PRLGX-TCPIP\d*::${HOST}(?:::(?<port>\d{3,}))?::${GPIB}${INSTR}`,
    (fields) => prologix(endpoint(fields.host, fields.port ?? PROLOGIX_PORT), fields),
  ],
  [
    String.raw`PRLGX-ASRL\d*::${PATH}::${GPIB}${INSTR}`,
    (fields) => prologix({ path: serialPath(fields.path) }, fields),
  ],
  [
    String.raw`GPIB\d*::${GPIB}${INSTR}`,
    ({ primary }, name) => {
      gpibAddress(primary);
      return { transport: 'library', name };
    },
  ],
  [
    String.raw`(?:USB\d*|RSNRP)(?:::(?!INSTR$)[\w.-]+){2,4}${INSTR}`,
    (_fields, name) => ({ transport: 'library', name }),
  ],
  [String.raw`VISA::(?<name>[ -~]+)`, ({ name }) => ({ transport: 'library', name })],
];

/** Parses a VISA resource string, in any letter case. Throws InputError. */
export function parseResourceName(resource: string): Address {
  const name = resource.trim();
  try {
    for (const [pattern, address] of FORMS) {
      const match = new RegExp(`^${pattern}$`, 'i').exec(name);
      if (match) return address(match.groups ?? {}, name);
    }
    throw new RangeError(suggestion(name));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(`${quote(name)} is not a VISA resource string. ${error.message}`);
  }
}

function suggestion(name: string): string {
  const plain = /^(?<host>[\w-]+(?:\.[\w-]+)+|localhost)(?::(?<port>\d+))?$/.exec(name)?.groups;
  if (plain) return `Write TCPIP::${plain.host}::${plain.port ? `${plain.port}::SOCKET` : 'INSTR'}.`;
  if (/^(COM\d+|\/dev\/[\w./-]+)$/i.test(name)) return `Write ASRL${name}::INSTR.`;
  return (
    'Write TCPIP::host::5025::SOCKET, TCPIP::host::INSTR, TCPIP::host::hislip0::INSTR, ASRL3::INSTR, ' +
    'PRLGX-TCPIP::host::18::INSTR, GPIB0::18::INSTR or USB0::maker::model::serial::INSTR.'
  );
}

function bare(host: string): string {
  return host.replace(/^\[|\]$/g, '');
}

function portNumber(text: string | number): number {
  const port = Number(text);
  if (port < 1 || port > 65535) throw new RangeError('The port must be from 1 to 65535.');
  return port;
}

function endpoint(host: string, port: string | number): Endpoint {
  return { host: bare(host), port: portNumber(port) };
}

function gpibAddress(text: string): number {
  if (Number(text) > 30) throw new RangeError('A GPIB address is from 0 to 30.');
  return Number(text);
}

function prologix(adapter: Endpoint | { path: string }, { primary, secondary }: Fields): Address {
  return {
    transport: 'prologix',
    adapter,
    primary: gpibAddress(primary),
    secondary: secondary ? gpibAddress(secondary) : null,
  };
}

/** VISA counts ports from 1: ASRL1 is COM1, or /dev/ttyS0. */
function serialPath(path: string): string {
  if (!/^\d+$/.test(path)) return path;
  if (Number(path) === 0) throw new RangeError('Serial ports count from ASRL1.');
  return process.platform === 'win32' ? `COM${Number(path)}` : `/dev/ttyS${Number(path) - 1}`;
}
