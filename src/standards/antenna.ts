import type { Limit, StandardId } from './result.js';
import type { Traits } from './standard.js';

export const ANTENNA_QUANTITIES = {
  antennaGain: { title: 'Antenna gain: share of the region within the limits', unit: '%' },
  antennaAzimuthVariation: { title: 'Antenna gain: variation with azimuth', unit: 'dB' },
  eirp: { title: 'EIRP: share of the values within the limits', unit: '%' },
  eirpLowElevation: { title: 'EIRP below 55°: share of the values within the limits', unit: '%' },
  antennaVswr: { title: 'Antenna VSWR', unit: '' },
} as const;

export const POLARISATIONS = ['RHCP', 'linear'];
export const MAX_ANTENNA_VSWR = 1.5;

/** The elevations that a requirement speaks of, at every azimuth. */
export interface Region {
  fromDeg: number;
  toDeg: number;
  /** "Greater than" and "less than": points on the edges are outside. */
  exclusive?: true;
  /** How densely a table must cover it. No text gives this, so it is the bench's method. */
  maxStepDeg: number;
  maxEdgeGapDeg: number;
}

export interface ShareRequirement {
  id: 'antennaGain' | 'eirp' | 'eirpLowElevation';
  region: Region;
  /** In per cent. */
  share: Limit;
  exempt?: string;
}

export interface AntennaRequirements {
  /** What is limited: gain in dBi, or EIRP in dBm. */
  quantity: 'gain' | 'eirp';
  patternClause: string;
  /** Of polarisation and VSWR. */
  clause: string;
  levelAt: (elevationDeg: number) => { min: number; max: number };
  /** The first has the widest region. */
  shares: ShareRequirement[];
  azimuthVariationDb?: Limit;
  /** The VSWR of an antenna that cannot be taken off the beacon is not limited. */
  vswrOnlyIfRemovable?: true;
}

const HEMISPHERE: Region = { fromDeg: 5, toDeg: 60, maxStepDeg: 10, maxEdgeGapDeg: 10 };
const TABLE_2_5: Region = { fromDeg: 10, toDeg: 85, maxStepDeg: 5, maxEdgeGapDeg: 0 };

function gainRequirements(clause: string, region: Region, level = { min: -3, max: 4 }): AntennaRequirements {
  return {
    quantity: 'gain',
    patternClause: clause,
    clause,
    levelAt: () => level,
    shares: [{ id: 'antennaGain', region, share: { min: 90 } }],
  };
}

export function antennaRequirements(standard: StandardId, { eltDt }: Traits): AntennaRequirements {
  switch (standard) {
    case 't001':
      return gainRequirements(
        '2.3.3',
        { ...HEMISPHERE, exclusive: true },
        eltDt ? { min: -2, max: 6 } : undefined,
      );
    case 'gb14391':
      return gainRequirements('4.3.4', HEMISPHERE);
    case 'itu633':
      return {
        ...gainRequirements('Table I, antenna', HEMISPHERE),
        azimuthVariationDb: { max: 3, exclusive: true },
      };
    case 't018':
      return {
        quantity: 'eirp',
        patternClause: '2.4.2',
        clause: '2.4.3',
        // Between two columns of Table 2.5, the tighter holds.
        levelAt: (elevationDeg) => ({ min: elevationDeg < 65 ? 34 : 33, max: elevationDeg > 50 ? 44 : 45 }),
        shares: [
          { id: 'eirp', region: TABLE_2_5, share: { min: 65, exclusive: true } },
          {
            id: 'eirpLowElevation',
            region: { ...TABLE_2_5, toDeg: 54, maxEdgeGapDeg: 4 },
            share: { min: 90 },
            ...(eltDt && { exempt: 'This is not asked of an ELT(DT).' }),
          },
        ],
        vswrOnlyIfRemovable: true,
      };
  }
}
