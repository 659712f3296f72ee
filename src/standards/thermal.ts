import { HOUR_S, MINUTE_S, type ThermalTests } from './standard.js';

/** Figure 4.1 of C/S T.001, which C/S T.018 repeats. */
export function cospasSarsatGradient(eltDt: boolean): ThermalTests['gradient'] {
  return {
    rateCPerHour: eltDt ? { 0: 45, 1: 33, 2: 33 } : { 0: 7, 1: 5, 2: 5 },
    coldHoldS: HOUR_S,
    hotHoldS: eltDt ? HOUR_S : 2 * HOUR_S,
    finalHoldS: 2 * HOUR_S,
  };
}

/**
 * GB 14391 6.1.2 and 6.1.3, and Table I of Rec. 633-1: 5 °C/h in every class.
 * The holds and the length of the shock test are those of C/S T.001.
 */
export const PLAIN_THERMAL_TESTS: ThermalTests = {
  warmUpS: 15 * MINUTE_S,
  warmUpExcusesAll: false,
  shock: { stepC: 30, delayS: 15 * MINUTE_S, durationS: 2 * HOUR_S },
  gradient: { ...cospasSarsatGradient(false), rateCPerHour: { 0: 5, 1: 5, 2: 5 } },
};
