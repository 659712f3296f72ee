import { PPB_PER_C } from '../beacon/oscillator.js';
import { type Profile, TEMPERATURE_RANGES_C } from '../beacon/profile.js';
import type { Papers } from '../beacon/traits.js';

const HOLD_MINUTES = { cold: 60, hot: 120, final: 120 };

/**
 * The oscillator's limit that leads to a result. C/S IP (TCXO) adds the limit and the beacon's own share
 * as squares, and then an allowance for ageing.
 */
function limitFor(
  result: number | undefined,
  good: number,
  { own, ageing }: { own: number; ageing: number },
): string {
  if (result === undefined) return String(good);
  const magnitude = Math.sqrt(Math.max(0, (Math.abs(result) - ageing) ** 2 - own ** 2));
  return (Math.sign(good) * magnitude).toFixed(3);
}

/** One row a minute through the gradient of C/S T.001 Figure 4.1. */
function gradientRows({ temperatureClass }: Profile): string[] {
  const [minimumC, maximumC] = TEMPERATURE_RANGES_C[temperatureClass];
  const cPerMinute = (temperatureClass === 0 ? 7 : 5) / 60;
  const rampMinutes = Math.round((maximumC - minimumC) / cPerMinute);
  const phases = [
    [HOLD_MINUTES.cold, minimumC, 0],
    [rampMinutes, minimumC, cPerMinute],
    [HOLD_MINUTES.hot, maximumC, 0],
    [rampMinutes, maximumC, -cPerMinute],
    [HOLD_MINUTES.final + 1, minimumC, 0],
  ];
  return phases
    .flatMap(([minutes, fromC, rate]) =>
      Array.from({ length: minutes }, (_, minute) => [fromC + rate * minute, rate]),
    )
    .map(([celsius, rate], minute) => `${minute},${celsius.toFixed(2)},${(PPB_PER_C * rate).toFixed(3)},0.2`);
}

/** The oscillator maker's data sheet and test table. */
export function oscillatorTable(profile: Profile, papers: Papers): string {
  const slope = { own: 0.08, ageing: 0.1 };
  const ageingPpm =
    papers.frequencyBudget === undefined ? 1 : (papers.frequencyBudget / profile.channelHz) * 1e6;
  return [
    'Type,TCXO',
    `Ageing (ppm),${ageingPpm.toFixed(4)}`,
    `Residual limit (ppb),${limitFor(papers.tcxoResidual, 2, { own: 0.4, ageing: 0.2 })}`,
    `Steady slope maximum (ppb/min),${limitFor(papers.tcxoSteadySlopePositive, 0.7, slope)}`,
    `Steady slope minimum (ppb/min),${limitFor(papers.tcxoSteadySlopeNegative, -0.7, slope)}`,
    `Changing slope maximum (ppb/min),${limitFor(papers.tcxoChangingSlopePositive, 1.7, slope)}`,
    `Changing slope minimum (ppb/min),${limitFor(papers.tcxoChangingSlopeNegative, -1.7, slope)}`,
    '',
    'Time (min),Temperature (°C),Slope (ppb/min),Residual (ppb)',
    ...gradientRows(profile),
    '',
  ].join('\n');
}
