import type { Limit, StandardId } from './result.js';

export const OSCILLATOR_QUANTITIES = {
  frequencyBudget: { title: 'Offset from the channel after five years', unit: 'Hz' },
  tcxoResidual: { title: 'TCXO after five years: residual', unit: 'ppb' },
  tcxoSteadySlopePositive: {
    title: 'TCXO after five years: positive slope, steady temperature',
    unit: 'ppb/min',
  },
  tcxoSteadySlopeNegative: {
    title: 'TCXO after five years: negative slope, steady temperature',
    unit: 'ppb/min',
  },
  tcxoChangingSlopePositive: {
    title: 'TCXO after five years: positive slope, changing temperature',
    unit: 'ppb/min',
  },
  tcxoChangingSlopeNegative: {
    title: 'TCXO after five years: negative slope, changing temperature',
    unit: 'ppb/min',
  },
} as const;

export const BUDGET_YEARS = 5;
/** C/S T.018 2.3.1.1. */
export const SECOND_GENERATION_HZ = 406_050_000;

const EVEN: Limit = { min: -5000, max: 5000 };
const LOPSIDED: Limit = { min: -5000, max: 2000 };

/** How far from the centre of its channel the carrier may come to lie. */
export function longTermRequirement(
  standard: StandardId,
  centreHz: number | undefined,
): { clause: string; offsetHz: Limit } {
  switch (standard) {
    case 't001':
      return { clause: '2.3.1', offsetHz: centreHz === 406_028_000 ? LOPSIDED : EVEN };
    case 'gb14391':
      return { clause: '4.3.1', offsetHz: centreHz === 406_025_000 ? EVEN : LOPSIDED };
    case 'itu633':
      return { clause: 'Table I, long-term stability', offsetHz: EVEN };
    case 't018':
      return { clause: '2.3.1.1', offsetHz: { min: -1200, max: 1200 } };
  }
}

/** C/S IP (TCXO) serves the medium-term stability of this clause, and of no other standard. */
export const TCXO_PROCEDURE = { standard: 't001', clause: '2.3.1, IP (TCXO)' } as const;

export interface TcxoRequirement {
  id: Exclude<keyof typeof OSCILLATOR_QUANTITIES, 'frequencyBudget'>;
  characteristic: 'residual' | 'steadySlope' | 'changingSlope';
  sign: 1 | -1;
  /** Magnitudes, in the result's unit. */
  ageing: number;
  limit: number;
}

/** The rows of C/S IP (TCXO) Annex A. */
export const TCXO_REQUIREMENTS: TcxoRequirement[] = [
  { id: 'tcxoResidual', characteristic: 'residual', sign: 1, ageing: 0.2, limit: 3 },
  { id: 'tcxoSteadySlopePositive', characteristic: 'steadySlope', sign: 1, ageing: 0.1, limit: 1 },
  { id: 'tcxoSteadySlopeNegative', characteristic: 'steadySlope', sign: -1, ageing: 0.1, limit: 1 },
  { id: 'tcxoChangingSlopePositive', characteristic: 'changingSlope', sign: 1, ageing: 0.1, limit: 2 },
  { id: 'tcxoChangingSlopeNegative', characteristic: 'changingSlope', sign: -1, ageing: 0.1, limit: 2 },
];

/** What the procedure lets be added to a limit for a marginal case. That is the approver's to grant, not the bench's. */
export const TCXO_ALLOWANCE = 0.1;
