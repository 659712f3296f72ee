import type { FieldValue, Generation, Position } from '../../../src/coding/message.js';
import { InputError } from '../../../src/errors.js';
import type { ChipShape } from '../signal/oqpsk.js';

export const SIMULATED_TYPES = ['EPIRB', 'ELT', 'PLB', 'ELT(DT)', 'SSAS'] as const;
export const SIMULATED_STANDARDS = ['t001', 'gb14391', 'itu633', 't018'] as const;

/** Which kind of beacon it is, and the standard that it is built to. */
export interface BeaconKind {
  generation: Generation;
  type: (typeof SIMULATED_TYPES)[number];
  standard: (typeof SIMULATED_STANDARDS)[number];
  rls: boolean;
  twoWay: boolean;
  sends3ld: boolean;
}

export interface BeaconDesign {
  maker: string;
  model: string;
  serial: string;
  channelHz: number;
  temperatureClass: 0 | 1 | 2;
  lifetimeHours: number;
  navigation: 'none' | 'internal' | 'external';
  /** Where it stands. */
  position: Position;
  /** Fields for `encode`. They add to the default message, or replace it if they name a protocol. */
  message: Record<string, FieldValue>;
  /** Set for a beacon that transmits only while the bench's supply is on. */
  supply: { volts: number; amps: number } | null;
  chipShape: ChipShape;
}

export type Profile = BeaconKind & BeaconDesign;

/** C/S T.001 4.2.1, by class. */
export const TEMPERATURE_RANGES_C = [
  [-55, 70],
  [-40, 55],
  [-20, 55],
] as const;

export function withDefaults<T extends object>(defaults: T, given: Partial<T>): T {
  const entries = Object.entries(defaults).map(([key, value]) => [
    key,
    given[key as keyof T] ?? (value as unknown),
  ]);
  return Object.fromEntries(entries) as T;
}

export function kindOf(given: Partial<BeaconKind>): BeaconKind {
  const generation = given.generation ?? (given.standard === 't018' || given.twoWay ? 2 : 1);
  const kind = withDefaults<BeaconKind>(
    {
      generation,
      type: given.sends3ld ? 'ELT(DT)' : 'EPIRB',
      standard: generation === 2 ? 't018' : 't001',
      rls: false,
      twoWay: false,
      sends3ld: false,
    },
    given,
  );
  const tracking = kind.type === 'ELT(DT)';
  const conflicts: [boolean, string][] = [
    [
      (generation === 2) !== (kind.standard === 't018'),
      `${kind.standard} does not cover generation ${generation}`,
    ],
    [kind.twoWay && generation === 1, 'two-way communication needs generation 2'],
    [kind.sends3ld && !(tracking && generation === 1), 'only a first-generation ELT(DT) sends a 3LD'],
    [tracking && (kind.rls || kind.twoWay), 'an ELT(DT) has no return link'],
    [kind.standard === 'itu633' && (tracking || kind.rls), 'itu633 knows neither ELT(DT) nor RLS beacons'],
  ];
  const conflict = conflicts.find(([holds]) => holds)?.[1];
  if (conflict) throw new InputError(`Cannot simulate this beacon: ${conflict}. Change one of the two.`);
  return kind;
}

/** Every one is coded as a test. */
function defaultMessage({ generation, type, standard, rls, twoWay }: BeaconKind): Record<string, FieldValue> {
  const countryCode = standard === 'gb14391' ? 412 : 227;
  if (generation === 2) {
    const beaconType = type === 'SSAS' ? 'EPIRB' : type;
    return {
      countryCode,
      tac: 12345,
      serialNumber: 406,
      testProtocol: true,
      beaconType,
      rls: rls || twoWay,
      homing: true,
    };
  }
  if (type === 'ELT(DT)') return { protocol: 'elt-dt', countryCode, aircraftAddress: '000000' };
  if (rls)
    return { protocol: 'rls', countryCode, beaconType: 'test', tac: 949, serialNumber: 406, homing: true };
  // Rec. 633-1 allows a self-test of 440 ms at most, which takes a short message.
  if (standard === 'itu633') return { protocol: 'test-user', countryCode };
  return { protocol: 'standard-test', countryCode, testData: 406_406, homing: true };
}

export function profileOf(kind: BeaconKind, given: Partial<BeaconDesign> = {}): Profile {
  const message = given.message?.protocol ? given.message : { ...defaultMessage(kind), ...given.message };
  const design = withDefaults<BeaconDesign>(
    {
      maker: 'bench406',
      model: `Simulated ${kind.type}`,
      serial: 'SIM-0001',
      // 406.031 MHz is the one channel that suits both C/S T.012 and GB 14391 today.
      channelHz: { t001: 406.031e6, gb14391: 406.031e6, itu633: 406.025e6, t018: 406.05e6 }[kind.standard],
      temperatureClass: 2,
      lifetimeHours: kind.type === 'ELT(DT)' ? 6.2 : kind.standard === 'gb14391' ? 48 : 24,
      navigation: String(message.protocol).endsWith('user') ? 'none' : 'internal',
      // On the 4-second grid of the location protocols, so that encoding adds no error.
      position: { latitude: 43.56, longitude: 1.48 },
      message,
      supply: null,
      chipShape: 'half-sine',
    },
    { ...given, message },
  );
  return { ...kind, ...design };
}
