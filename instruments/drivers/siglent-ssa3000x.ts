import type { Driver } from './driver.js';
import { SweptAnalyzer } from './swept-analyzer.js';

export const siglentSsa3000x: Driver<'analyzer'> = {
  name: 'Siglent SSA3000X',
  role: 'analyzer',
  matches: ({ maker, model }) => /^Siglent/i.test(maker) && /^SSA30\d\dX/i.test(model),
  open: (scpi) =>
    new SweptAnalyzer(scpi, {
      bandwidth: 'BWID',
      referenceLevel: 'DISP:WIND:TRAC:Y:RLEV',
      detector: 'DET:TRAC1',
      trigger: 'TRIG',
      zeroSpan: 'FREQ:SPAN:ZERO',
      trace: 'TRAC:DATA? 1',
      maxAttenuationDb: 50,
      sweepEnded: () => scpi.flags('TRAC:SWE:STAT? 1', 1),
    }),
};
