import { DATA } from '../codecs.js';
import { fork, row, type Table } from '../table.js';
import { LONG_FORMAT, SHORT_FORMAT } from './common.js';

/** The content is the system operators' own, and the long message need not have BCH-2 (C/S G.005 3.2.7). */
export const ORBITOGRAPHY: Table = [
  row('orbitographyData', 40, 85, 'Orbitography data', DATA),
  fork(
    [SHORT_FORMAT, row('moreData', 107, 112, 'Orbitography data', DATA, 0)],
    [LONG_FORMAT, row('moreData', 107, 144, 'Orbitography data', DATA, 0)],
  ),
];
