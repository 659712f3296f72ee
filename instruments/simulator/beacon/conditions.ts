import { type Profile, TEMPERATURE_RANGES_C } from './profile.js';
import type { Circumstances } from './traits.js';

/** How near the end of its range the beacon must be for a fault of the cold or the heat to show. */
const NEAR_C = 3;
const RAMPING_C_PER_HOUR = 2;

/** What a beacon must be going through for `ID@condition` to show. */
export const CONDITIONS = {
  ambient: (now) => now.beaconC > 15 && now.beaconC < 30 && now.load === 'matched',
  minimum: (now, profile) => now.beaconC < TEMPERATURE_RANGES_C[profile.temperatureClass][0] + NEAR_C,
  maximum: (now, profile) => now.beaconC > TEMPERATURE_RANGES_C[profile.temperatureClass][1] - NEAR_C,
  vswr: (now) => now.load === 'vswr-3',
  'self-test': (now) => now.selfTest,
  'thermal-shock': (now) => now.shocked,
  gradient: (now) => !now.shocked && Math.abs(now.rateCPerHour) > RAMPING_C_PER_HOUR,
  lifetime: (now) => now.drained > 0.8,
} satisfies Record<string, (now: Circumstances, profile: Profile) => boolean>;

export type Condition = keyof typeof CONDITIONS;
