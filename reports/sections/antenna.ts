import type { AntennaTable } from '../../src/assess/paperwork.js';
import type { Curve } from '../../src/measure/measurement.js';
import type { RunRecord } from '../../src/record/record.js';
import { antennaRequirements, type AntennaRequirements } from '../../src/standards/antenna.js';
import { isWithin } from '../../src/standards/judge.js';
import { traitsOf } from '../../src/standards/standard.js';
import { groupBy } from '../group.js';
import type { Series } from '../layout/chart.js';
import { drawFigures, type Figure } from '../layout/figures.js';
import type { Section } from '../layout/outline.js';
import { CURVE_COLORS } from '../layout/theme.js';
import { counted } from '../wording.js';
import { captionOf } from './captions.js';

type Points = AntennaTable['points'];

/** One curve an elevation; of more elevations than colours, an even choice. */
function azimuthCuts(points: Points): Series[] {
  const cuts = [...groupBy(points, (point) => Math.round(point.elevationDeg))].sort(([a], [b]) => a - b);
  const count = Math.min(cuts.length, CURVE_COLORS.length);
  return Array.from({ length: count }, (_, index) => {
    const [elevation, cut] = cuts[Math.round((index * (cuts.length - 1)) / Math.max(1, count - 1))];
    const sorted = cut.toSorted((a, b) => a.azimuthDeg - b.azimuthDeg);
    return {
      x: sorted.map((point) => point.azimuthDeg),
      y: sorted.map((point) => point.value),
      stroke: cut.length > 1 ? 'line' : 'dots',
      color: CURVE_COLORS[index],
      label: `${index === 0 ? 'Elevation ' : ''}${elevation}°`,
    };
  });
}

/** The band that the standard allows over its region of elevations, and crosses on the points outside it. */
function limitSeries(requirements: AntennaRequirements, points: Points): Series[] {
  const { fromDeg, toDeg, exclusive } = requirements.shares[0].region;
  const x = Array.from({ length: 4 * (toDeg - fromDeg) + 1 }, (_, step) => fromDeg + step / 4);
  const outside = points.filter(({ elevationDeg, value }) => {
    const judged = isWithin(Math.round(elevationDeg), { min: fromDeg, max: toDeg, exclusive });
    return judged && !isWithin(value, requirements.levelAt(Math.round(elevationDeg)));
  });
  return [
    {
      x,
      y: x.map((degrees) => requirements.levelAt(degrees).min),
      stroke: 'limit',
      label: `Limits, ${fromDeg}° to ${toDeg}°`,
    },
    { x, y: x.map((degrees) => requirements.levelAt(degrees).max), stroke: 'limit' },
    ...(outside.length > 0
      ? [{ ...byElevation(outside), stroke: 'crosses' as const, label: 'Outside them' }]
      : []),
  ];
}

function byElevation(points: Points): Curve {
  return { x: points.map((point) => point.elevationDeg), y: points.map((point) => point.value) };
}

export function antennaSection(record: RunRecord): Section | null {
  const table = record.paperwork.antenna;
  if (table === null || table.points.length === 0) return null;
  const { points } = table;
  const [name, label] = table.quantity === 'gain' ? ['Gain', 'Gain (dBi)'] : ['EIRP', 'EIRP (dBm)'];
  const requirements = antennaRequirements(record.standard.id, traitsOf(record.beacon));
  // A table of gain has no place for limits of EIRP, nor the reverse.
  const limits = requirements.quantity === table.quantity ? limitSeries(requirements, points) : [];
  const lead = `${counted(points.length, 'point')} as imported; this bench did not measure them`;
  const figures: Figure[] = [
    {
      title: `${name} against elevation`,
      height: 180,
      chart: {
        x: { label: 'Elevation (°)' },
        y: { label },
        series: [{ ...byElevation(points), stroke: 'dots', label: 'One dot for each azimuth' }, ...limits],
      },
      ...captionOf(
        record,
        requirements.shares.map(({ id }) => id),
        lead,
      ),
    },
    {
      title: `${name} against azimuth`,
      height: 150,
      chart: { x: { label: 'Azimuth (°)', step: 30 }, y: { label, minSpan: 3 }, series: azimuthCuts(points) },
      ...captionOf(record, ['antennaAzimuthVariation']),
    },
  ];
  return { title: 'Antenna', draw: (sheet) => drawFigures(sheet, figures) };
}
