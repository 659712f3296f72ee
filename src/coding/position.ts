import type { Message, Position } from './message.js';

export type Axis = keyof Position;

export const AXES = {
  latitude: { label: 'Latitude', degreeBits: 7, maximum: 90, hemispheres: 'NS' },
  longitude: { label: 'Longitude', degreeBits: 8, maximum: 180, hemispheres: 'EW' },
} as const;

/** Degrees, minutes and seconds, with tenths only where there are any. */
export function formatAngle(degrees: number, axis: Axis): string {
  const tenths = Math.round(Math.abs(degrees) * 36_000);
  const minutes = String(Math.floor(tenths / 600) % 60).padStart(2, '0');
  const seconds = (tenths % 600) / 10;
  const hemisphere = AXES[axis].hemispheres[degrees < 0 || Object.is(degrees, -0) ? 1 : 0];
  return `${Math.floor(tenths / 36_000)}°${minutes}'${seconds < 10 ? '0' : ''}${seconds}" ${hemisphere}`;
}

export function formatPosition({ latitude, longitude }: Position): string {
  return `${formatAngle(latitude, 'latitude')} ${formatAngle(longitude, 'longitude')}`;
}

const WGS84_RADIUS_M = 6_378_137;
const WGS84_FLATTENING = 1 / 298.257223563;

function earthCentred({ latitude, longitude }: Position): number[] {
  const [phi, lambda] = [latitude, longitude].map((degrees) => (degrees * Math.PI) / 180);
  const eccentricitySquared = WGS84_FLATTENING * (2 - WGS84_FLATTENING);
  const normal = WGS84_RADIUS_M / Math.sqrt(1 - eccentricitySquared * Math.sin(phi) ** 2);
  return [
    normal * Math.cos(phi) * Math.cos(lambda),
    normal * Math.cos(phi) * Math.sin(lambda),
    normal * (1 - eccentricitySquared) * Math.sin(phi),
  ];
}

/** The chord between two points of the ellipsoid, bent to an arc. A sphere would be off by up to 0.6 % at a limit. */
export function distanceM(from: Position, to: Position): number {
  const [a, b] = [earthCentred(from), earthCentred(to)];
  const chord = Math.hypot(...a.map((coordinate, axis) => coordinate - b[axis]));
  return 2 * WGS84_RADIUS_M * Math.asin(Math.min(1, chord / (2 * WGS84_RADIUS_M)));
}

/** Null if the message holds no position. */
export function positionErrorM(message: Message, known: Position): number | null {
  return message.position && distanceM(message.position, known);
}

/**
 * How far the encoded position may be from the true one. Null if no limit applies: the protocol has no
 * position, or this message holds the coarse position alone. Only the second generation needs `navigation`.
 */
export function positionLimit(
  message: Message,
  navigation?: 'none' | 'internal' | 'external',
): { maxM: number; clause: string } | null {
  const has = (id: string): boolean => message.fields.some((field) => field.id === id);
  if (message.generation === 2) {
    if (navigation === 'external') return { maxM: 20, clause: 'C/S T.018 4.5.5.4' };
    const tracking = message.fields.some(({ id, value }) => id === 'beaconType' && value === 'ELT(DT)');
    return { maxM: 30, clause: tracking ? 'C/S T.018 4.5.5.3' : 'C/S T.018 4.5.5.2' };
  }
  if (has('longitudeOffset')) {
    return message.protocolId === 'elt-dt'
      ? { maxM: 200, clause: 'C/S T.001 4.5.5.6' }
      : { maxM: 500, clause: 'C/S T.001 4.5.5.3' };
  }
  return has('longitude') && has('positionSource') ? { maxM: 5250, clause: 'C/S T.001 4.5.5.3' } : null;
}
