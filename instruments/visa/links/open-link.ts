import type { Deadline } from '../deadline.js';
import type { Address } from '../resource-name.js';
import { openHislip } from './hislip-link.js';
import { openLibrary } from './library-link.js';
import type { Link, LinkSettings } from './link.js';
import { openPrologix } from './prologix-link.js';
import { openSerial } from './serial.js';
import { streamLink } from './stream-link.js';
import { connectTcp } from './tcp.js';
import { openVxi11 } from './vxi11-link.js';

export async function openLink(address: Address, settings: LinkSettings, deadline: Deadline): Promise<Link> {
  switch (address.transport) {
    case 'socket':
      return streamLink(await connectTcp(address, deadline), settings);
    case 'serial':
      return streamLink(await openSerial(address.path, settings.serial), settings);
    case 'vxi11':
      return openVxi11(address, settings, deadline);
    case 'hislip':
      return openHislip(address, settings, deadline);
    case 'prologix':
      return openPrologix(address, settings, deadline);
    case 'library':
      return openLibrary(address.name, settings, deadline);
  }
}
