/** Bits 155 to 202, one layout for each rotating field: C/S T.018 3.3. */
import { MEANS_OF_ACTIVATION } from '../activation.js';
import { bitRange, toBits, toNumber } from '../bits.js';
import { bands, choice, DATA, fixed, flag, orNone, selector, spare, whole } from '../codecs.js';
import { providerRule, rlmRequest } from '../return-link.js';
import { error, readOnly, rotation, row, rule, under, type Codec, type Rule, type Table } from '../table.js';
import { altitudeAndStatus, fixTimeRule, hasFix } from './fix.js';
import { elapsed, TIME_OF_DAY } from './quantities.js';
import { isTest } from './vessel-ids.js';

/** The main field's spare bits are ones, but zeros in a cancellation message (Table 3.1). */
function mainFieldSpare(fill: '0' | '1'): Table {
  return under('C/S T.018 Table 3.1', [spare(141, 154, fill)]);
}

function rotatingField(number: number, name: string, tableNumber: string, rows: Table): Table {
  return under(`C/S T.018 Table ${tableNumber}`, [
    ...mainFieldSpare(number === 15 ? '0' : '1'),
    selector('rotatingField', 155, 'Rotating field', [toBits(number, 4), number, `#${number} ${name}`]),
    ...rows,
  ]);
}

/** Table 3.10 says which beacons send which field. */
function senderRule(broken: (beaconType: string, rlsFlag: string) => boolean, text: string): Table {
  const check: Rule['broken'] = (_, message) =>
    broken(bitRange(message, 138, 140), bitRange(message, 42, 42));
  return under('C/S T.018 3.4', [rule(155, 158, check, error('rotatingField', text))]);
}

const [ELT_DT, SYSTEM_BEACON] = ['011', '111'];
const NOT_TRACKING = senderRule((type) => type === ELT_DT, 'An ELT(DT) sends rotating field #1, never #0.');
const ONLY_TRACKING = senderRule(
  (type) => type !== ELT_DT && type !== SYSTEM_BEACON,
  'Only an ELT(DT) sends rotating field #1.',
);
const ONLY_RLS = senderRule(
  (_, rls) => rls === '0',
  'This rotating field is for RLS beacons, but the RLS flag (bit 42) is 0.',
);

const DOP = orNone(bands([1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50, Infinity], ''), '1111');

const OBJECTIVE_REQUIREMENTS = rotatingField(0, 'G.008 objective requirements', '3.3', [
  ...NOT_TRACKING,
  row('elapsedHours', 159, 164, 'Time since activation', elapsed(63, 'h'), 0),
  row(
    'positionAgeMinutes',
    165,
    175,
    'Age of the position',
    orNone(elapsed(2046, 'min'), '1'.repeat(11), 'No position yet'),
    ({ position }) => (hasFix(position) ? 0 : null),
  ),
  fixTimeRule(165),
  ...altitudeAndStatus(199),
  row('hdop', 186, 189, 'HDOP', DOP, null),
  row('vdop', 190, 193, 'VDOP', DOP, null),
  row('activation', 194, 195, 'Means of activation', MEANS_OF_ACTIVATION, 'manual'),
  row(
    'batteryPercent',
    196,
    198,
    'Battery remaining',
    orNone(bands([5, 10, 25, 50, 75, 100], '%'), '111'),
    null,
  ),
  spare(201, 202),
]);

const TRIGGER = choice(
  ['0001', 'manual', 'Manual, by the crew'],
  ['0100', 'g-switch', 'G-switch or deformation'],
  ['1000', 'avionics', 'Automatic, from avionics or a triggering system'],
);

const IN_FLIGHT_EMERGENCY = rotatingField(1, 'ELT(DT) in-flight emergency', '3.4', [
  ...ONLY_TRACKING,
  row('positionTime', 159, 175, 'Time of the position', TIME_OF_DAY, null),
  fixTimeRule(159),
  ...altitudeAndStatus(190),
  row('trigger', 186, 189, 'Triggering event', TRIGGER, 'manual'),
  row('batteryPercent', 192, 193, 'Battery remaining', orNone(bands([33, 66, 100], '%'), '11'), null),
  spare(194, 202),
]);

const GALILEO = '001';

function provider(firstBit: number): Table {
  const codec = choice([GALILEO, 'Galileo', 'Galileo'], ['010', 'GLONASS', 'GLONASS'], ['011', 'BDS', 'BDS']);
  return [
    row('rlsProvider', firstBit, firstBit + 2, 'RLS provider', codec, 'Galileo'),
    providerRule(firstBit, firstBit + 2, isTest),
  ];
}

function feedbackRule(broken: Rule['broken'], text: string): Rule {
  return rule(170, 191, broken, error('rlmFeedback', text));
}

const ACKNOWLEDGEMENT = rotatingField(2, 'RLS Type 1 and Type 2 acknowledgement', '3.5', [
  ...ONLY_RLS,
  spare(159, 160),
  ...rlmRequest(161),
  spare(163, 166),
  ...provider(167),
  row('rlmType1Received', 170, 170, 'Type-1 RLM received', flag(), false),
  row('rlmType2Received', 171, 171, 'Type-2 RLM received', flag(), false),
  row('rlmCopy', 172, 191, 'Bits 61-80 of the RLM', DATA, 0),
  feedbackRule(
    (bits, message) => bitRange(message, 167, 169) !== GALILEO && bits.includes('1'),
    'With a provider other than Galileo, the feedback bits must be zeros.',
  ),
  feedbackRule((bits) => bits[1] === '1', 'Feedback on a Type-2 RLM is reserved, and invalid for now.'),
  feedbackRule(
    (bits) => bits.startsWith('00') && bits.includes('1'),
    'Until an RLM is received, its copy must be zeros.',
  ),
  spare(192, 202),
]);

const NATIONAL_USE = rotatingField(3, 'national use', '3.6', [
  row('nationalUse', 159, 202, 'National use', DATA, 0),
]);

const TWO_WAY_COMMUNICATION = rotatingField(4, 'RLS Type 3 two-way communication', '3.7', [
  ...ONLY_RLS,
  ...provider(159),
  row('databaseVersion', 162, 166, 'Message database version', whole(), 0),
  row('rlmType3Received', 167, 167, 'Type-3 acknowledgement received', flag(), false),
  spare(168, 169),
  ...['A', 'B', 'C'].flatMap((slot, index) => {
    const start = 170 + 11 * index;
    return [
      row(`question${slot}`, start, start + 6, `Question or instruction ${slot}`, whole(), 0),
      row(`answer${slot}`, start + 7, start + 10, `Answer ${slot}`, whole(), 0),
    ];
  }),
]);

const DEACTIVATION = choice(
  ['10', 'manual', 'Manual, by the user'],
  ['01', 'external', 'Automatic, by external means'],
);

const CANCELLATION = rotatingField(15, 'cancellation', '3.9', [
  fixed(159, '1'.repeat(42)),
  row('deactivation', 201, 202, 'Means of deactivation', DEACTIVATION, 'manual'),
]);

const SPARE_NUMBER: Codec = {
  ...whole(),
  read(bits) {
    const value = toNumber(bits);
    return {
      value,
      meaning: `#${value} (not assigned)`,
      problem: error('unassignedCode', `#${value} is kept for future use.`),
    };
  },
};

const SPARE = under('C/S T.018 Table 3.8', [
  ...mainFieldSpare('1'),
  readOnly(row('rotatingField', 155, 158, 'Rotating field', SPARE_NUMBER)),
  spare(159, 202),
]);

export const ROTATING_FIELD = rotation(
  OBJECTIVE_REQUIREMENTS,
  IN_FLIGHT_EMERGENCY,
  ACKNOWLEDGEMENT,
  NATIONAL_USE,
  TWO_WAY_COMMUNICATION,
  CANCELLATION,
  SPARE,
);
