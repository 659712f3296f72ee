import { navigates } from '../standard.js';
import * as shared from './cospas-sarsat.js';
import { atLeast, atMost, unless, type Row } from './item.js';

const { eltDtOnly, rlsOnly } = shared;

// prettier-ignore
export const T001_CHECKLIST: Row[] = [
  ['2.3.1', 'tcxo-quality', "The quality plan assures that every TCXO in production keeps within its maker's stability limits", { unless: 'the beacon has no TCXO', only: ({ eltDt }) => !eltDt }],
  ['3.3', 'test-variants', 'Each declared protocol can be coded in its test variant'],
  ['3.3', 'location', 'A location protocol is offered only if the beacon can take a position from a navigation system'],
  shared.reactivation('3.4'),
  ['4.3', 'vibration', 'It has passed a vibration test that suits its intended use'],
  ['4.3', 'shock', 'It has passed a shock test that suits its intended use'],
  ['4.5.1', 'beyond-lifetime', 'After 370 minutes it keeps to its schedule until it is deactivated or the battery is spent', eltDtOnly],
  ...shared.locatingSignal('4.5.3'),

  ['4.5.4', 'switch', 'The self-test has a switch position of its own, and sends one burst however long that is held'],
  ['4.5.4', 'indications', 'Within the declared time, distinct indications show the start of the self-test, RF power on each frequency, and pass or fail'],
  ['4.5.4', 'battery', 'The self-test warns before the battery holds too little for the declared lifetime', { unless: 'the model was submitted by 1 January 2018' }],
  ['4.5.4', 'rls', 'The self-test lights the RLS and RLM indicators', rlsOnly],
  ['4.5.4', 'end', 'The self-test ends by itself as soon as its result is shown'],
  shared.noInterrogation('4.5.4'),
  ...shared.gnssSelfTest('4.5.4'),
  ['4.5.4', 'gnss-spent', 'Once the GNSS self-tests are used up, a further attempt neither transmits nor powers the receiver', { unless: 'there is no GNSS self-test with an internal receiver', only: navigates }],
  ['4.5.4', 'gnss-manual', 'The manual explains the GNSS self-test and warns of its limits; the beacon bears no such instructions', { unless: 'the beacon has no GNSS self-test', only: navigates }],

  ['4.5.5.1', 'independence', 'Working or failed, the navigation device does not impair the beacon'],
  ...shared.navigationDevice('4.5.5.3'),
  ['4.5.5.3', 'datum', 'Positions are in WGS 84 or GTRF'],
  shared.coldStart('4.5.5.3'),
  ...unless('the model was first submitted by 1 December 2021, and keeps its navigation system', [
    ['4.5.5.4', 'first-attempt', 'The navigation device starts with the beacon, and keeps trying while it has no fix', atLeast('Time', 10, 'min')],
    ['4.5.5.4', 'best-fix', 'After a fix it goes on, and the position of lowest HDOP enters the next message', atLeast('Time', 10, 's')],
    ['4.5.5.4', 'shortest-pause', 'Attempts to update do not follow each other too soon', atLeast('Shortest pause', 265, 's')],
    ['4.5.5.4', 'longest-pause', 'Attempts to update go on for the whole lifetime (an EPIRB with a VDR may slow to hourly after 48 hours)', atMost('Longest pause', 15, 'min')],
    ['4.5.5.4', 'attempt', 'Each attempt lasts long enough while it has no fix', atLeast('Time', 90, 's')],
  ]),
  ...shared.eltDtNavigation('4.5.5.6'),
  ['4.5.5.6', 'fresh', 'Each burst holds the latest position, and shows its freshness', { figure: { what: 'Age of the position', max: 2, exclusive: true, unit: 's' } }],
  ['4.5.5.6', 'priority', 'After the first burst, an external position is sent only if the internal receiver has no current one', { unless: 'the ELT(DT) has no external navigation input' }],
  ['4.5.5.6', 'altitude', 'At rest the altitude is encoded correctly, and it is the default in a 2D fix', atMost('Error', 700, 'm')],
  ['4.5.5.6', 'datum', 'Positions are in WGS 84 or GTRF'],

  ['4.5.6', 'inadvertent', 'The design prevents activation by accident'],
  ['4.5.6', 'controls', 'Once it is active, no control but Off or Reset stops it, hastens its bursts or makes them self-tests'],
  ['4.5.6', 'g-switch', 'Activated by its G-switch or by deformation, it soon sends its first burst', { ...atMost('Delay', 15, 's'), unless: 'the ELT has no such sensor, or was submitted by 1 January 2018', only: ({ type }) => type === 'ELT' }],
  ...shared.eltDtModes('4.5.6.1'),
  ['4.5.7.1', 'test-protocol', 'It can be coded with a location test protocol, beside the RLS protocol and its test variant'],
  ...shared.returnLink('4.5.7', 60),

  ['4.5.8', 'model', "The outside is indelibly marked with the model and the maker's name"],
  ['4.5.8', 'certificate', 'The outside is indelibly marked with the number of the type approval certificate'],
  ['4.5.8', 'hex-id', 'The outside is indelibly marked with the 15 Hex ID that the beacon transmits'],
  ['4.5.8', '3ld', "The outside is indelibly marked with the aircraft operator's designator", { only: ({ sends3ld }) => sends3ld }],
  ...shared.commonLabels('4.5.8'),
  ...unless("no voice transceiver shares the beacon's power source", [
    ['4.5.9', 'power', 'The voice transceiver can draw on the shared source only after activation'],
    ['4.5.9', 'talk-time', 'The maker declares a total talk time that leaves the lifetime whole', atLeast('Share of the lifetime', 10, '%')],
    ['4.5.9', 'manual', 'The manual gives that time, and warns that more shortens the lifetime'],
    ['4.5.9', 'time-out', 'A timer ends a continuous voice transmission', { ...atMost('Time', 30, 'min'), unless: 'there is no such transceiver, or it has no timer and transmitted throughout the lifetime test' }],
  ]),
  ...shared.crashProof('4.5.10', 18),
  ...shared.combined('4.5.11', [
    ['4.5.11.3', '3ld', 'For its first 5 minutes as an automatic ELT it sends position and 3LD in turn, position first', { only: ({ sends3ld }) => sends3ld }],
    ['4.5.11.4', 'system', 'It also meets the medium-term stability, temperature gradient and thermal shock of an ordinary beacon'],
  ]),
  ...shared.externalPower('4.5.12'),
];
