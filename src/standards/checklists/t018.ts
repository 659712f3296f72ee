import { navigates } from '../standard.js';
import * as shared from './cospas-sarsat.js';
import { atLeast, atMost, unless, type Row } from './item.js';

const { eltDtOnly } = shared;
const ELT_TYPES = ['ELT', 'ELT(DT)'];

// prettier-ignore
const fixQuality = (clause: string): Row[] => [
  [clause, 'horizontal', 'At rest under a clear sky, the horizontal position is accurate', atMost('Error, 95 % of the time', 30, 'm')],
  [clause, 'altitude', 'At rest under a clear sky, the altitude is accurate', atMost('Error, 95 % of the time', 50, 'm')],
  [clause, 'datum', 'Positions are in a frame within 10 cm of the ITRF, such as WGS 84 or GTRF'],
  [clause, 'fix-mode', 'The message shows no fix, 2D or 3D, and the altitude is the default without a 3D fix'],
  [clause, 'continuous', 'After activation the navigation device runs without a break', atLeast('Time', 30, 'min')],
];

// prettier-ignore
export const T018_CHECKLIST: Row[] = [
  ['2.3.3', 'filter', 'The chips are shaped by a half-sine or root-raised-cosine filter, or by one agreed with the Secretariat'],
  ['2.4.3', 'cable', "The maker states the cable's impedance and its least and greatest loss, and the EIRP holds at both", { unless: 'the antenna has no cable that an installer chooses' }],
  ['3.6', 'identity', 'Each beacon leaves the factory with its own TAC and serial number, which cannot be deleted and is never used again'],
  ...unless('no programming adapter is offered', [
    ['3.7', 'model', 'An adapter works with one beacon model only'],
    ['3.7', 'identity', 'Each adapter has its own TAC and serial number, which cannot be deleted or overwritten and is never used again'],
    ['3.7', 'memory', 'An adapter takes a country code and a vessel ID, and keeps all its data without power'],
    ['3.7', 'activation', 'The identity at activation is sent until deactivation, whether an adapter is then removed or attached'],
    ['3.7', 'label', 'An adapter is durably marked with its beacon model, TAC and serial number, with room for country and vessel ID'],
  ]),
  ['4.1', 'meosar', 'In its normal configurations a MEOLUT detects, locates and decodes it'],
  ['4.1', 'position', 'The MEOLUT gets a valid position and altitude from it', eltDtOnly],
  ['4.5.1', 'beyond-lifetime', 'After 370 minutes it keeps to its schedule until it is deactivated or the battery is spent', eltDtOnly],
  ['4.5.1.1', 'replacement', 'At the declared replacement date the battery still gives the lifetime, with a margin on all losses but self-discharge', atLeast('Safety factor', 65, '%')],
  ...shared.locatingSignal('4.5.3'),
  ...unless(shared.NO_LOCATOR, [
    ['4.5.3', 'status', 'The state of the radio-locating signal is checked before each burst, and encoded'],
    ['4.5.3', 'start', 'Radio-locating signals start neither too soon nor too late after activation', { figure: { what: 'Delay', min: 30, max: 300, unit: 's' } }],
    ['4.5.3', 'ais', 'The AIS signal starts in time after activation', { ...atMost('Delay', 60, 's'), unless: 'the beacon has no AIS signal' }],
  ]),

  shared.noInterrogation('4.5.4'),
  ['4.5.4.1', 'switch', 'The self-test has a switch or switch position of its own, and sends one burst however long that is held'],
  ['4.5.4.1', 'locating', 'Each radio-locating signal is sent once at full power, in rising order of frequency, before the 406 MHz burst', { ...atMost('Longest signal', 3, 's'), unless: shared.NO_LOCATOR }],
  ['4.5.4.1', 'start', 'A distinct indication shows that the self-test has started', atMost('Delay', 2, 's')],
  ['4.5.4.1', 'cycle', 'The self-test shows RF power on each frequency, and pass or fail, and then ends by itself', atMost('Whole cycle', 15, 's')],
  ...shared.gnssSelfTest('4.5.4.2'),
  ['4.5.4.2', 'gnss-underway', 'A distinct indication shows that the GNSS self-test is under way', { unless: 'the beacon has no GNSS self-test' }],

  ['4.5.5.1', 'no-position', 'The message says that the beacon gives no position, and holds the default', { only: (traits) => !navigates(traits) }],
  ['4.5.5.1', 'independence', 'Working or failed, the navigation device does not impair the beacon', { only: navigates }],
  ['4.5.5.1', 'priority', 'After the first burst, an external position is sent only if the internal receiver has none from the last second', { ...eltDtOnly, unless: 'the ELT(DT) has no external navigation input' }],
  ...shared.navigationDevice('4.5.5.2'),
  shared.coldStart('4.5.5.2'),
  ...fixQuality('4.5.5.2'),
  ['4.5.5.2', 'dop', 'HDOP and VDOP are encoded with each position'],
  ['4.5.5.2', 'fresh', 'For the first 30 minutes each burst holds the latest of positions that come every second', atMost('Delay from receipt', 1, 's')],
  ['4.5.5.2', 'longest-pause', 'Attempts to update go on for the whole lifetime (an EPIRB with a VDR may slow to hourly after 48 hours)', atMost('Longest pause', 15, 'min')],
  ['4.5.5.2', 'attempt', 'Each attempt lasts long enough while it has no fix', atLeast('Time', 90, 's')],
  ['4.5.5.2', 'age', 'The message gives the time since the last position, and zero for a fresh one', atMost('Error before rounding', 10, 's')],
  ...shared.eltDtNavigation('4.5.5.3'),
  ...fixQuality('4.5.5.3'),
  ['4.5.5.3', 'attempt', 'Later attempts last long enough while they have no fix, and 25 s after two that failed', atLeast('Time', 15, 's')],
  ['4.5.5.3', 'hourly', 'After the first hour the navigation device runs once every hour', atLeast('Time', 180, 's')],
  ['4.5.5.3', 'fresh', 'Each burst holds the latest position', { figure: { what: 'Age of the position', max: 1, exclusive: true, unit: 's' } }],
  ['4.5.5.3', 'time', 'The message gives the UTC of its position', atMost('Error', 1, 's')],
  ['4.5.5.3', 'retention', 'The last position is sent until it is 24 hours old, and then the default'],
  ['4.5.5.4', 'manual', 'The user manual says which interfaces are accepted'],
  ['4.5.5.4', 'fix-mode', 'Fix mode and, but for an ELT(DT), HDOP and VDOP are taken from the input and encoded'],
  ['4.5.5.4', 'altitude', 'At rest the encoded altitude is that of the input', atMost('Error', 40, 'm')],
  ['4.5.5.4', 'fresh', 'Each burst holds the latest position of the input, with its age or time', atMost('Delay from receipt, first 30 minutes', 1, 's')],

  ['4.5.6', 'manual', 'It can be activated and deactivated by hand, and the design prevents activation by accident'],
  ['4.5.6', 'indication', 'A visual indication shows that it is activated', atMost('Delay', 1, 's')],
  ['4.5.6', 'remote', 'Both the remote control and the beacon have an indicator', { unless: 'the beacon cannot be activated remotely' }],
  ['4.5.6', 'elapsed', 'It keeps the time since activation, and sends it to the nearest hour', { ...atMost('Error before rounding', 10, 'min'), only: ({ eltDt }) => !eltDt }],
  ['4.5.6', 'controls', 'Once it is active, no control but Off, Reset or Cancellation stops it, and none hastens its bursts'],
  ...shared.eltDtModes('4.5.6.1'),
  ['4.5.7', 'actions', 'Cancelling is guarded against accident, and takes simple, independent actions', atLeast('Actions', 2, '')],
  ['4.5.7', 'indication', 'An indication shows that cancellation messages are sent'],
  shared.reactivation('4.5.7'),
  ['4.5.7.1', 'off-or-reset', 'Switched off at its panel, or reset with no activation left, an active ELT cancels', { only: ({ type }) => ELT_TYPES.includes(type ?? ''), unless: 'the ELT is none of ELT(AD), ELT(AF) and ELT(DT)' }],
  ['4.5.7.1', 'automatic', 'Each aircraft source that activates it can also cancel', eltDtOnly],
  ['4.5.7.2', 'portable', 'In the aircraft it cancels when switched off or reset; out of it, only by its own cancellation control', { only: ({ type }) => type === 'ELT', unless: 'the ELT is no ELT(AP)' }],
  ['4.5.7.3', 'control', 'Only a dedicated control cancels, and only while the beacon is active or shortly after', { ...atMost('Latest after switch-off', 180, 's'), only: ({ type }) => !ELT_TYPES.includes(type ?? '') }],
  ['4.5.7.3', 'elt-control', 'Only a dedicated control cancels, and only while the ELT is active or shortly after', { ...atMost('Latest after switch-off', 180, 's'), only: ({ type }) => type === 'ELT', unless: 'the ELT is an ELT(AD), ELT(AF) or ELT(AP)' }],
  ...shared.returnLink('4.5.9', 254),

  ['4.5.10', 'battery', 'A rechargeable battery shows by itself that it needs charge; any other has its own warning of low energy in the self-test'],
  ['4.5.11', 'hex-id', 'The outside is durably marked with the 23 Hex ID that the beacon transmits, in groups of six'],
  ...shared.commonLabels('4.5.11'),
  ['4.5.12', 'manual', 'Each beacon comes with a user manual that holds what C/S T.021 lists'],
  ['4.5.13', 'data', 'The maker has supplied the data that C/S T.021 lists for the review'],
  ...shared.externalPower('4.5.14'),
  ...shared.crashProof('4.5.15', 20),
  ...shared.combined('4.5.16', [
    ['4.5.16.4', 'system', 'It also meets the temperature gradient of an ordinary beacon, and keeps the modes of an ELT(DT)'],
  ]),

  ['4.5.17.1', 'questions', 'After activation it shows the initial questions one by one; follow-on questions go first, in the order received'],
  ['4.5.17.1', 'disabled', 'If two-way communication is not enabled, the user is told'],
  ['4.5.17.2', 'answers', 'Each answer goes into the next rotating field 4, and more than three take turns'],
  ['4.5.17.2', 'handshake', 'Follow-on questions are confirmed at once, and each answer is repeated until it is acknowledged'],
  ['4.5.17.3', 'receiver', "The GNSS receiver decodes return link messages, tracks the provider's constellation first, and stays on after activation", atLeast('Time', 60, 'min')],
  ['4.5.17.3', 'clock', 'The beacon takes UTC from the receiver, and keeps it for 6 hours', { figure: { what: 'Error', max: 3, exclusive: true, unit: 's' } }],
  ...shared.indicator('4.5.17.4', 'two-way'),
  ['4.5.17.4', 'distinct', 'The two-way indicator differs from that of the return link service'],
  ['4.5.17.5', 'manual', 'The user manual explains two-way communication and how it performs'],
];
