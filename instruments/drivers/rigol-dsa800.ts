import type { Driver } from './driver.js';
import { SweptAnalyzer } from './swept-analyzer.js';

const SWEEPING_OR_WAITING_FOR_TRIGGER = 8 | 32;

export const rigolDsa800: Driver<'analyzer'> = {
  name: 'Rigol DSA800',
  role: 'analyzer',
  matches: ({ maker, model }) => /^Rigol/i.test(maker) && /^DSA8\d\d/i.test(model),
  open: (scpi) =>
    new SweptAnalyzer(scpi, {
      bandwidth: 'BAND',
      referenceLevel: 'DISP:WIND:TRAC:Y:SCAL:RLEV',
      detector: 'DET:FUNC',
      trigger: 'TRIG:SEQ',
      zeroSpan: 'FREQ:SPAN 0',
      trace: 'TRAC:DATA? TRACE1',
      maxAttenuationDb: 30,
      sweepEnded: async () => !(await scpi.flags('STAT:OPER:COND?', SWEEPING_OR_WAITING_FOR_TRIGGER)),
    }),
};
