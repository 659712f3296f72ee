/** The return link service location protocol: C/S T.001 A3.3.7. */
import { bitRange, toNumber } from '../bits.js';
import { choice, fixed, flag, whole, type Option } from '../codecs.js';
import { providerRule, rlmRequest } from '../return-link.js';
import { fork, key, row, rule, warning, type Codec, type Row } from '../table.js';
import { asNumber } from '../values.js';
import { BCH_2_ROW, homing, mmsi, positionSource, protocol, serialNumber, t001 } from './common.js';
import { ALWAYS_LONG, COARSE_POSITION, POSITION_OFFSET } from './half-degree.js';

const MMSI_MARK = '1111';

function isTest(message: string): boolean {
  return bitRange(message, 41, 42) === '11';
}

/** The thousands of a certificate number stand for the beacon type: ELT, EPIRB, PLB. A test has none. */
function seriesOf(message: string): number | undefined {
  return [2000, 1000, 3000].at(toNumber(bitRange(message, 41, 42)));
}

const TYPE_APPROVAL_TAC = 949;
const LAST_THREE_DIGITS = whole(1, TYPE_APPROVAL_TAC);

const TRUNCATED_TAC: Codec = {
  read(bits, message) {
    const reading = LAST_THREE_DIGITS.read(bits, message);
    if (reading.problem) return reading;
    const value = toNumber(bits);
    const use =
      value === TYPE_APPROVAL_TAC
        ? ' (reserved for type-approval testing)'
        : value >= 920
          ? ' (national RLS number)'
          : '';
    return { value, meaning: `${(seriesOf(message) ?? 0) + value}${use}` };
  },
  write(value, width, message) {
    const number = asNumber(value);
    const series = number - (number % 1000);
    const allowed = isTest(message) ? [0, 1000, 2000, 3000] : [0, seriesOf(message)];
    return allowed.includes(series) ? LAST_THREE_DIGITS.write(number - series, width, message) : null;
  },
  accepts: () => '1 to 949, alone or in its series (EPIRB 1000, ELT 2000, PLB 3000)',
};

function beaconType(...options: Option[]): Row {
  return row(
    'beaconType',
    41,
    42,
    'Beacon type',
    choice(...options, ['10', 'PLB', 'PLB'], ['11', 'test', 'RLS location test']),
  );
}

const IDENTITY = fork(
  [
    beaconType(['00', 'ELT', 'ELT'], ['01', 'EPIRB', 'EPIRB']),
    key(row('tac', 43, 52, 'RLS certificate number', TRUNCATED_TAC), (bits) => !bits.startsWith(MMSI_MARK)),
    rule(
      43,
      52,
      (bits, message) => toNumber(bits) === TYPE_APPROVAL_TAC && !isTest(message),
      warning('tacRange', 'Number 949 is reserved for type-approval testing, and this is no test protocol.'),
    ),
    serialNumber(53, 66),
  ],
  [
    beaconType(
      ['00', 'EPIRB', 'First EPIRB on the vessel'],
      ['01', 'second-EPIRB', 'Second EPIRB on the vessel'],
    ),
    fixed(43, MMSI_MARK),
    mmsi(47, 66),
  ],
);

const PROVIDERS = choice(['01', 'Galileo', 'Galileo'], ['10', 'GLONASS', 'GLONASS'], ['11', 'BDS', 'BDS']);

const PDF_2 = [
  positionSource(107),
  homing(108),
  ...rlmRequest(109),
  row('rlmType1Received', 111, 111, 'Type-1 RLM received', flag(), false),
  row('rlmType2Received', 112, 112, 'Type-2 RLM received', flag(), false),
  row('rlsProvider', 113, 114, 'RLS provider', PROVIDERS, 'Galileo'),
  providerRule(113, 114, isTest),
  ...POSITION_OFFSET,
  BCH_2_ROW,
];

export const RLS = protocol(
  'rls',
  'RLS location',
  '1101',
  [...ALWAYS_LONG, ...t001('A3.3.7.1', [IDENTITY, ...COARSE_POSITION]), ...t001('A3.3.7.2', PDF_2)],
  isTest,
);
