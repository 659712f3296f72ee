import type { Region } from '../../standards/antenna.js';
import type { AntennaTable } from '../paperwork.js';

/** Along the sky, so that fewer azimuths will do near the zenith; but never more than a quarter turn. */
const MAX_AZIMUTH_GAP_DEG = { alongSky: 30, turned: 90 };
/** A turntable reports where it stopped, and that is not quite where it was sent. */
const POSITIONING_DEG = 0.5;

/** The points of one elevation, in the order of azimuth. */
export interface Ring {
  elevationDeg: number;
  points: AntennaTable['points'];
}

const radians = (degrees: number): number => (degrees * Math.PI) / 180;

/** From the lowest up. Elevations count to the nearest degree. */
export function ringsIn({ points }: AntennaTable, { fromDeg, toDeg, exclusive }: Region): Ring[] {
  const rings = new Map<number, Ring>();
  for (const point of points.toSorted((a, b) => a.azimuthDeg - b.azimuthDeg)) {
    const elevationDeg = Math.round(point.elevationDeg);
    const depthDeg = Math.min(elevationDeg - fromDeg, toDeg - elevationDeg);
    if (exclusive ? depthDeg <= 0 : depthDeg < 0) continue;
    if (!rings.has(elevationDeg)) rings.set(elevationDeg, { elevationDeg, points: [] });
    rings.get(elevationDeg)?.points.push(point);
  }
  return [...rings.values()].sort((a, b) => a.elevationDeg - b.elevationDeg);
}

/** From each point to the next one round. */
function azimuthGaps({ points }: Ring): number[] {
  return points.map(
    ({ azimuthDeg }, i) => (points.at(i + 1)?.azimuthDeg ?? points[0].azimuthDeg + 360) - azimuthDeg,
  );
}

/** Where the rings leave the region open; null if they cover it. */
export function whyUncovered(
  rings: Ring[],
  { fromDeg, toDeg, maxStepDeg, maxEdgeGapDeg }: Region,
): string | null {
  const lead = `The table does not cover ${fromDeg}° to ${toDeg}° of elevation:`;
  if (rings.length === 0) return `${lead} it has no point there.`;
  const stops = [fromDeg, ...rings.map(({ elevationDeg }) => elevationDeg), toDeg];
  for (let i = 1; i < stops.length; i++) {
    const atEdge = i === 1 || i === stops.length - 1;
    if (stops[i] - stops[i - 1] > (atEdge ? maxEdgeGapDeg : maxStepDeg))
      return `${lead} it lacks the part from ${stops[i - 1]}° to ${stops[i]}°. Measure at least every ${maxStepDeg}°.`;
  }
  for (const ring of rings) {
    const { alongSky, turned } = MAX_AZIMUTH_GAP_DEG;
    const allowedDeg = Math.min(turned, alongSky / Math.cos(radians(ring.elevationDeg)));
    const gaps = azimuthGaps(ring);
    const at = gaps.findIndex((gap) => gap > allowedDeg + 2 * POSITIONING_DEG);
    if (at === -1) continue;
    return (
      `${lead} at ${ring.elevationDeg}° it has no point for ${Math.round(gaps[at])}° after azimuth ` +
      `${ring.points[at].azimuthDeg}°. Measure at least every ${alongSky}° of azimuth.`
    );
  }
  return null;
}

/** The solid angle that each point stands for, ring by ring: it reaches halfway to its neighbours, or to the edge. */
export function solidAngles(rings: Ring[], { fromDeg, toDeg }: Region): number[][] {
  const between = (i: number): number => (rings[i - 1].elevationDeg + rings[i].elevationDeg) / 2;
  return rings.map((ring, i) => {
    const [lowDeg, highDeg] = [
      i === 0 ? fromDeg : between(i),
      i === rings.length - 1 ? toDeg : between(i + 1),
    ];
    const height = Math.sin(radians(highDeg)) - Math.sin(radians(lowDeg));
    const gaps = azimuthGaps(ring);
    return gaps.map((gap, j) => (height * radians(gap + gaps[(j + gaps.length - 1) % gaps.length])) / 2);
  });
}
