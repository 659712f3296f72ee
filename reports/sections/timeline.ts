import type { Curve } from '../../src/measure/measurement.js';
import { extent, padded } from '../layout/axis.js';
import type { Axis, Series } from '../layout/chart.js';
import type { Entry, Stage } from '../stage.js';

/** A burst that has a time and was not spoiled by the bench. */
export interface Timed extends Entry {
  timeS: number;
}

/** The time axis that all plots of a stage share, so that they can be read against each other. */
export interface Timeline {
  bursts: Timed[];
  activatedS: number | undefined;
  axis: Axis;
  /** From seconds on the record's clock. */
  toX: (timeS: number) => number;
}

export function timelineOf({ entries, procedure }: Stage): Timeline | null {
  const bursts = entries.flatMap(({ index, burst }) =>
    burst.start && burst.benchFault === null ? [{ index, burst, timeS: burst.start.timeS }] : [],
  );
  const times = extent(bursts.map((burst) => burst.timeS));
  if (times === null || bursts.length < 3) return null;
  const activated = procedure?.events.find((event) => event.type === 'activated' && event.timeS <= times[0]);
  const origin = activated?.timeS ?? times[0];
  const span = times[1] - origin;
  const [size, unit] = span > 3 * 3600 ? [3600, 'h'] : span > 180 ? [60, 'min'] : [1, 's'];
  const toX = (timeS: number): number => (timeS - origin) / size;
  // A shock comes with the activation, and belongs in the picture.
  const range = padded([procedure?.kind === 'thermal-shock' ? 0 : toX(times[0]), toX(times[1])], 0.02);
  return {
    bursts,
    toX,
    activatedS: activated?.timeS,
    axis: { label: `Time from ${activated ? 'activation' : 'the first burst'} (${unit})`, range },
  };
}

/** A value of each burst that has one. */
export function curveOf(
  { toX }: Timeline,
  bursts: Timed[],
  valueOf: (burst: Timed, place: number) => number | undefined,
): Curve {
  const curve: Curve = { x: [], y: [] };
  bursts.forEach((burst, place) => {
    const value = valueOf(burst, place);
    if (value === undefined) return;
    curve.x.push(toX(burst.timeS));
    curve.y.push(value);
  });
  return curve;
}

/** A dot for each burst, and a cross on those that fail. */
export function dotsOf(
  timeline: Timeline,
  valueOf: (burst: Timed) => number | undefined,
  failed: Set<number>,
): Series[] {
  const failing = curveOf(
    timeline,
    timeline.bursts.filter(({ index }) => failed.has(index)),
    valueOf,
  );
  const dots: Series = { ...curveOf(timeline, timeline.bursts, valueOf), stroke: 'dots' };
  return failing.x.length > 0 ? [dots, { ...failing, stroke: 'crosses', label: 'Failing' }] : [dots];
}
