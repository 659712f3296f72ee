import type { AntennaTable } from '../../src/assess/paperwork.js';
import type { RunRecord } from '../../src/record/record.js';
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
  const cuts = [...groupBy(points, (point) => point.elevationDeg)].sort(([a], [b]) => a - b);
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

export function antennaSection(record: RunRecord): Section | null {
  const table = record.paperwork.antenna;
  if (table === null || table.points.length === 0) return null;
  const { points } = table;
  const [name, label] = table.quantity === 'gain' ? ['Gain', 'Gain (dBi)'] : ['EIRP', 'EIRP (dBm)'];
  const figures: Figure[] = [
    {
      title: `${name} against elevation`,
      height: 190,
      chart: {
        x: { label: 'Elevation (°)' },
        y: { label },
        series: [
          {
            x: points.map((point) => point.elevationDeg),
            y: points.map((point) => point.value),
            stroke: 'dots',
            label: 'One dot an azimuth',
          },
        ],
      },
      ...captionOf(
        record,
        ['antennaGain', 'eirp'],
        `Imported, and not measured by this bench: ${counted(points.length, 'point')}`,
      ),
    },
    {
      title: `${name} against azimuth`,
      height: 170,
      chart: { x: { label: 'Azimuth (°)', step: 30 }, y: { label }, series: azimuthCuts(points) },
      ...captionOf(record, ['antennaAzimuthVariation']),
    },
  ];
  return { title: 'Antenna', draw: (sheet) => drawFigures(sheet, figures) };
}
