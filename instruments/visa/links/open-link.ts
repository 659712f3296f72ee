import { InputError } from '../../../src/errors.js';
import type { Deadline } from '../deadline.js';
import type { Address } from '../resource-name.js';
import type { Link, LinkSettings } from './link.js';
import { streamLink } from './stream-link.js';
import { connectTcp } from './tcp.js';

export async function openLink(address: Address, settings: LinkSettings, deadline: Deadline): Promise<Link> {
  if (address.transport !== 'socket') throw new InputError('Use a TCPIP::host::port::SOCKET resource.');
  return streamLink(await connectTcp(address, deadline), settings);
}
