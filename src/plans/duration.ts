import type { Step } from './plan.js';
import { AMBIENT_C, type StepSettings } from './settings.js';

/** A usual chamber's speed. */
const CHAMBER_C_PER_S = 2 / 60;

/** About how long a step takes, without the operator's time. Null for a lab's own suite. */
export function expectedDurationS(kind: Step['kind'], step: StepSettings): number | null {
  if (step.notApplicable !== null) return 0;
  const { standard } = step;
  const periodS = standard.longestPeriodS * 0.95;
  const soakAt = (celsius: number): number => Math.abs(celsius - AMBIENT_C) / CHAMBER_C_PER_S + step.soakS;
  switch (kind) {
    case 'electrical':
      return (step.celsius === null ? 0 : soakAt(step.celsius)) + step.warmUpS + step.bursts * periodS;
    case 'self-test':
    case 'activation':
    case 'cancellation':
      return 3 * periodS;
    case 'vswr':
      return 2 * step.durationS + step.warmUpS + step.bursts * periodS;
    case 'thermal-shock':
      return step.soakS + standard.shock.delayS + step.durationS;
    case 'gradient': {
      const { rateCPerHour, coldHoldS, hotHoldS, finalHoldS } = standard.gradient;
      const rampS = ((step.maximumC - step.minimumC) / rateCPerHour) * 3600;
      return soakAt(step.minimumC) + coldHoldS + 2 * rampS + hotHoldS + finalHoldS;
    }
    case 'lifetime':
      return soakAt(step.minimumC) + step.durationS;
    case 'continuous-transmission':
      return standard.maxTransmissionS;
    case 'position':
      return (
        (2 + standard.positionFixes) * periodS +
        (standard.firstFixS ?? 0) +
        (standard.positionRetentionS ?? 0)
      );
    case 'schedule':
      // A schedule starts with its short periods.
      return (step.bursts * periodS) / 2;
    case 'production':
      return step.bursts * 10;
    case 'custom':
      return null;
    default:
      return 0;
  }
}

/** In the two largest units: `15 min`, `35 h 10 min`. */
export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  if (minutes < 60) return `${minutes} min`;
  return `${Math.floor(minutes / 60)} h${minutes % 60 ? ` ${minutes % 60} min` : ''}`;
}
