/** The band that is allocated to distress beacons. */
export const BAND_HZ = { low: 406.0e6, center: 406.05e6, high: 406.1e6 } as const;
