import { navigates } from '../standard.js';
import { atLeast, atMost, unless, type Details, type Row } from './item.js';

// What C/S T.001 and C/S T.018 both ask, each under its own clause number.

export const NO_LOCATOR = 'the beacon has no radio-locating signal';
export const NOT_CRASH_PROOF = 'the ELT(DT) is not designed to withstand a crash';
export const NOT_COMBINED = 'the ELT(DT) is not combined with an automatic ELT';

export const rlsOnly: Details = { only: ({ rls }) => rls };
export const eltDtOnly: Details = { only: ({ eltDt }) => eltDt };

// prettier-ignore
export const locatingSignal = (clause: string): Row[] => unless(NO_LOCATOR, [
  [clause, 'precedence', 'The 406 MHz burst takes precedence over every radio-locating signal'],
  [clause, 'standards', 'The radio-locating device meets the national standards for its frequency'],
]);

// prettier-ignore
export const noInterrogation = (clause: string): Row => [
  clause, 'interrogation', 'No self-test serves for automatic polling; a mode that does so radiates nothing and leaves normal operation alone',
];

/** The mode is optional, but for an ELT(DT). */
export function gnssSelfTest(clause: string): Row[] {
  // prettier-ignore
  const rows: Row[] = [
    [clause, 'gnss-start', 'The GNSS self-test takes a deliberate action of its own, and sends one burst at most however long the control is held'],
    [clause, 'gnss-count', 'The number of GNSS self-tests on the main battery is limited, and a distinct indication shows that the limit is reached', { unless: 'there is no GNSS self-test that draws on the main battery' }],
    [clause, 'gnss-result', "The GNSS self-test ends by itself within the maker's time and shows pass or fail; a burst holds the position found, or else the default"],
    [clause, 'gnss-sources', 'The GNSS self-test tries the internal device first, then the external input, and then waits for the internal device', { unless: 'there is no GNSS self-test with both sources' }],
  ];
  return [
    [clause, 'gnss-provided', 'The ELT(DT) has a GNSS self-test, which sends one burst', eltDtOnly],
    ...unless('the beacon has no GNSS self-test', rows).map(([, name, statement, details]): Row => [
      clause,
      name,
      statement,
      { ...details, only: navigates },
    ]),
  ];
}

// prettier-ignore
export const navigationDevice = (clause: string): Row[] => [
  [clause, 'global', 'The navigation device works worldwide, to an international standard'],
  [clause, 'self-check', 'Self-checks keep a position that misses the minimum criteria out of the message'],
];

// prettier-ignore
export const coldStart = (clause: string): Row => [
  clause, 'cold-start', 'Every activation forces a cold start of the navigation device',
];

// prettier-ignore
export const eltDtNavigation = (clause: string): Row[] => [
  ...navigationDevice(clause),
  [clause, 'cold-start', 'The navigation device starts cold at power-up, and not at activation or between bursts'],
  [clause, 'armed-update', 'While armed, it keeps a position up to date, and sends that if it has no fix after activation', atMost('Interval', 2, 's')],
];

// prettier-ignore
export const eltDtModes = (clause: string): Row[] => [
  [clause, 'means', 'It can be activated automatically and by hand'],
  [clause, 'aircraft-state', 'It learns from the aircraft whether it is on the ground or in the air, and acts on that'],
  [clause, 'deactivation', 'Only the means that activated it deactivates it (a manual reset, after its own sensor), and only when no other is left'],
  [clause, 'latest-means', 'The message shows the latest means of activation that is still present'],
  [clause, 'modes', 'It has the modes Off, Armed, On and Reset; it radiates nothing when armed, and is armed again after cancelling'],
];

// prettier-ignore
export const reactivation = (clause: string): Row => [
  clause, 'reactivation', 'Activated while it cancels, it stops cancelling and starts its schedule anew',
];

/** `section` has the sub-clauses .1 to .5. */
// prettier-ignore
export const returnLink = (section: string, confirmationS: number): Row[] => [
  [`${section}.1`, 'receiver', "The internal GNSS receiver decodes a recognised provider's return link messages, and passes them on as IEC 61162-1 sentences or their like"],
  [`${section}.1`, 'constellation', "The receiver tracks the provider's constellation above 5° before any other"],
  [`${section}.2`, 'first-period', 'After activation the receiver stays on while no return link message comes', atLeast('Time', 30, 'min')],
  [`${section}.2`, 'clock', 'The beacon takes UTC from the receiver, and keeps it for 6 hours', { figure: { what: 'Error', max: 3, exclusive: true, unit: 's' } }],
  [`${section}.2`, 'hourly', 'Until a message comes or 6 hours are over, the receiver is on each hour from minute Moffset', atLeast('Time', 15, 'min')],
  [`${section}.2`, 'fallback', 'Without UTC, after a message and after 6 hours, the receiver follows the normal timing'],
  [`${section}.2`, 'offset', 'Moffset is the one that follows from the Hex ID'],
  ...indicator(`${section}.3`, 'return link'),
  [`${section}.4`, 'confirmation', 'The message confirms a received acknowledgement, and keeps that coding', atMost('Delay', confirmationS, 's')],
  [`${section}.5`, 'manual', 'The user manual explains the return link service and how it performs'],
];

// prettier-ignore
export const indicator = (clause: string, service: string): Row[] => [
  [clause, 'visible', `The ${service} indication is unique, and plain to see in every configuration and in direct sunlight`],
  [clause, 'inactive', `The ${service} indication stays off under any other coding, and shows no receipt for another Hex ID`],
  [clause, 'request', `The first ${service} request starts an indication that lasts until the answer`, atMost('Delay', 5, 's')],
  [clause, 'receipt', `A valid ${service} message starts a distinct indication that lasts until switch-off`, atMost('Delay', 5, 's')],
  [clause, 'self-test', `The self-test shows that ${service} operation is enabled`],
];

const BEYOND_370_MINUTES = 'After 370 minutes without a crash, schedule and position updates go on unchanged';

/** `periods` is the number over which the statistics of the last phase are taken. */
// prettier-ignore
export const crashProof = (section: string, periods: number): Row[] => unless(NOT_CRASH_PROOF, [
  [`${section}.1`, 'behaviour', 'In each aircraft state, each means of activation starts the sequence that the table gives'],
  [`${section}.2`, 'hex-id', 'The Hex ID is the same before and after a crash'],
  ...unless('the ELT(DT) does not detect a crash', [
    [`${section}.3`, 'restart', 'A crash starts the schedule anew, for 95 bursts', atMost('Delay', 5, 's')],
    [`${section}.3`, 'deviation', `The ${periods} periods after burst 95 are spread evenly about 120 s`, { figure: { what: 'Standard deviation', min: 2.5, exclusive: true, unit: 's' } }],
    [`${section}.3`, 'shortest', 'The shortest of those periods lies at the end of the range', { figure: { what: 'Period', min: 115, max: 115.2, unit: 's' } }],
    [`${section}.3`, 'longest', 'The longest of those periods lies at the end of the range', { figure: { what: 'Period', min: 124.8, max: 125, unit: 's' } }],
    [`${section}.4`, 'updates', 'For 30 minutes after a crash the position is updated for each burst, and then as in any other beacon'],
  ]),
  [`${section}.3`, 'no-crash', BEYOND_370_MINUTES],
  [`${section}.5`, 'lifetime', 'In the worst case it operates long enough, before and after the crash together', atLeast('Time', 24, 'h')],
]);

// prettier-ignore
export const combined = (section: string, own: Row[]): Row[] => unless(NOT_COMBINED, [
  [`${section}.1`, 'behaviour', 'In each aircraft state, each means of activation starts the sequence that the table gives'],
  [`${section}.2`, 'coding', 'As an automatic ELT it keeps the coding and the Hex ID of the ELT(DT)'],
  [`${section}.3`, 'schedule', 'As an automatic ELT it starts the burst schedule of an ordinary beacon'],
  [`${section}.3`, 'no-crash', BEYOND_370_MINUTES],
  ...own,
  [`${section}.5`, 'cancellation', 'It cancels in the same way in both roles'],
  [`${section}.6`, 'navigation', 'As an automatic ELT it navigates like an ordinary beacon; if activated by hand, like an ELT(DT) for the first 370 minutes'],
  [`${section}.7`, 'lifetime', 'In the worst case it operates for 370 minutes as an ELT(DT) and then for 24 hours', atLeast('Total time', 1810, 'min')],
]);

// prettier-ignore
export const externalPower = (clause: string): Row[] => [
  [clause, 'own-source', 'The ELT(DT) has a power source of its own'],
  [clause, 'aircraft-power', "It meets every requirement on the aircraft's power too, and through a change of source", { unless: "the ELT(DT) cannot use the aircraft's power" }],
];

// prettier-ignore
export const commonLabels = (clause: string): Row[] => [
  [clause, 'temperature', 'The outside is durably marked with the operating temperature range'],
  [clause, 'lifetime', 'The outside is durably marked with the minimum operating lifetime'],
  [clause, 'rls', 'The identity label says whether the return link service is enabled, and its indicators are marked', rlsOnly],
];
