import { unassigned, undefinedBits } from '../codecs.js';
import { applies } from '../read-table.js';
import { fork, under, type Protocol } from '../table.js';
import { BCH_2_ROW, frame, LONG_FORMAT, protocolFlag, SHORT_FORMAT } from './common.js';
import { ELT_DT } from './elt-dt.js';
import { ITU633_PROTOCOLS } from './itu633.js';
import { LOCATION_PROTOCOLS } from './location.js';
import { RLS } from './rls.js';
import { USER_PROTOCOLS } from './user.js';

const T001_PROTOCOLS = [...USER_PROTOCOLS, ...LOCATION_PROTOCOLS, RLS, ELT_DT];

export function firstGenerationProtocols(standard?: string): Protocol[] {
  return standard === 'itu633' ? ITU633_PROTOCOLS : T001_PROTOCOLS;
}

export function identifyProtocol(message: string, standard?: string): Protocol {
  const found = firstGenerationProtocols(standard).find(({ table }) => applies(table, message));
  return found ?? unassignedProtocol(standard === 'itu633');
}

function unassignedProtocol(itu633: boolean): Protocol {
  const table = [
    ...frame(),
    fork(
      [protocolFlag('1'), unassigned('protocol', 37, 39, 'Protocol code'), undefinedBits(40, 85)],
      [protocolFlag('0'), unassigned('protocol', 37, 40, 'Protocol code'), undefinedBits(41, 85)],
    ),
    fork(
      [SHORT_FORMAT, undefinedBits(107, 112)],
      [LONG_FORMAT, ...(itu633 ? [undefinedBits(107, 144)] : [undefinedBits(107, 132), BCH_2_ROW])],
    ),
  ];
  const clause = itu633 ? 'ITU-R Rec. 633-1 Annex II 2.4' : 'C/S T.001 Table A2';
  return { id: 'unassigned', name: 'Unassigned protocol', table: under(clause, table) };
}
