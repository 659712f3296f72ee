import type { Bay, RackDevice } from '../rack/bay.js';
import type { Model } from '../rack/roles.js';
import { EspecP300 } from './espec-p300.js';
import { keysight53230 } from './keysight-53230a.js';
import { keysightE36312 } from './keysight-e36xx.js';
import { xSeries } from './keysight-x-series.js';
import { pendulumCnt90 } from './pendulum-cnt90.js';
import { rigolDsa } from './rigol-dsa800.js';
import { rohdeSchwarzFs } from './rohde-schwarz-fs.js';
import { rohdeSchwarzNrp } from './rohde-schwarz-nrp.js';
import { siglentSsa } from './siglent-ssa3000x.js';
import { watlowF4t } from './watlow-f4t.js';

export const DIALECTS: Record<Model, (bay: Bay) => RackDevice> = {
  N9020A: xSeries,
  FSV: (bay) => rohdeSchwarzFs(bay, 'FSV'),
  FSW: (bay) => rohdeSchwarzFs(bay, 'FSW'),
  FPL: (bay) => rohdeSchwarzFs(bay, 'FPL'),
  SSA3032X: siglentSsa,
  DSA815: rigolDsa,
  '53230A': keysight53230,
  'CNT-90': pendulumCnt90,
  NRP18SN: rohdeSchwarzNrp,
  E36312A: keysightE36312,
  F4T: watlowF4t,
  P300: (bay) => new EspecP300(bay),
};
