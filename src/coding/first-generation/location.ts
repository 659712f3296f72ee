/** The standard and national location protocols: C/S T.001 A3.3.5 and A3.3.6. */
import { DATA, fixed, selector, spare, whole } from '../codecs.js';
import { angleRows, degreeFractions, minuteSteps, offsetRows } from '../position-rows.js';
import { error, fork, row, rule, warning, type Problem, type Protocol, type Table } from '../table.js';
import { AIRCRAFT_ADDRESS, OPERATOR_DESIGNATOR } from '../text-codecs.js';
import {
  ALWAYS,
  BCH_2_ROW,
  homing,
  LONG_FORMAT,
  mmsi,
  positionSource,
  protocol,
  serialNumber,
  SHORT_FORMAT,
  t001,
  tac,
} from './common.js';

function departure(text: string): Problem {
  return warning(
    'oldFormat',
    `${text}. This is no longer allowed for new beacons (type approval from 1 November 2010).`,
  );
}

const SHORT_LOCATION: Table = [
  SHORT_FORMAT,
  fixed(107, '1101'),
  ...t001('A3.1', [
    rule(
      25,
      25,
      ALWAYS,
      warning('oldFormat', 'A short location message is no longer allowed for new beacons.'),
    ),
  ]),
];

const QUARTER_DEGREES = { ...degreeFractions(2), coarse: true };

const STANDARD_POSITION = t001('A3.3.5.4', [
  ...t001('A3.3.5.3', angleRows(65, QUARTER_DEGREES)),
  positionSource(111),
  homing(112),
  fork(
    [
      LONG_FORMAT,
      fixed(107, '1101'),
      ...t001(
        'A3.3.1, A3.3.5.4',
        offsetRows(113, { coarse: QUARTER_DEGREES, minuteBits: 5, maximumMinutes: 30, departure }),
      ),
      BCH_2_ROW,
    ],
    SHORT_LOCATION,
  ),
]);

function standard(
  id: string,
  name: string,
  code: string,
  identity: Table,
  isTest?: Protocol['isTest'],
): Protocol {
  return protocol(
    `standard-${id}`,
    `Standard location, ${name}`,
    code,
    [...t001('A3.3.5.2', identity), ...STANDARD_POSITION],
    isTest,
  );
}

const CERTIFICATE_AND_SERIAL = [tac(41), serialNumber(51, 64)];

const SHIP_SECURITY: Table = [
  mmsi(41, 60),
  spare(61, 64),
  ...t001('A3.3.5.4', [
    rule(
      112,
      112,
      (bit) => bit === '1',
      error('shipSecurityHoming', 'A ship security beacon must not have a 121.5 MHz homing device.'),
    ),
  ]),
];

const TWO_MINUTES = { ...minuteSteps(2, 5), coarse: true };
const DATA_FLAG = 'Additional data flag';

const NATIONAL = t001('A3.3.6.3', [
  row('serialNumber', 41, 58, 'National serial number', whole()),
  ...t001('A3.3.6.2', angleRows(59, TWO_MINUTES)),
  positionSource(111),
  homing(112),
  fork(
    [
      LONG_FORMAT,
      fixed(107, '110'),
      fork(
        [
          selector('additionalData', 110, DATA_FLAG, ['1', 'position', 'Position offsets follow']),
          ...t001(
            'A3.3.1, A3.3.6.3',
            offsetRows(113, { coarse: TWO_MINUTES, minuteBits: 2, maximumMinutes: 3, departure }),
          ),
        ],
        [
          selector('additionalData', 110, DATA_FLAG, ['0', 'national', 'National data follow']),
          row('nationalData', 113, 126, 'National use', DATA, 0),
        ],
      ),
      row('nationalUse', 127, 132, 'Additional identification', DATA, 0),
      BCH_2_ROW,
    ],
    SHORT_LOCATION,
  ),
]);

export const LOCATION_PROTOCOLS: Protocol[] = [
  standard('epirb-mmsi', 'EPIRB with MMSI', '0010', [
    mmsi(41, 60),
    row('beaconNumber', 61, 64, 'Beacon on the vessel', whole(), 0),
  ]),
  standard('elt-address', 'ELT with 24-bit address', '0011', [
    row('aircraftAddress', 41, 64, 'Aircraft 24-bit address', AIRCRAFT_ADDRESS),
  ]),
  standard('elt-serial', 'ELT with serial number', '0100', CERTIFICATE_AND_SERIAL),
  standard('elt-operator', 'ELT with aircraft operator', '0101', [
    row('operator', 41, 55, 'Aircraft operator', OPERATOR_DESIGNATOR),
    serialNumber(56, 64),
  ]),
  standard('epirb-serial', 'EPIRB with serial number', '0110', CERTIFICATE_AND_SERIAL),
  standard('plb-serial', 'PLB with serial number', '0111', CERTIFICATE_AND_SERIAL),
  standard('ship-security', 'ship security', '1100', SHIP_SECURITY),
  standard('test', 'test', '1110', [row('testData', 41, 64, 'Test data', DATA, 0)], ALWAYS),
  protocol('national-elt', 'National location, ELT', '1000', NATIONAL),
  protocol('national-epirb', 'National location, EPIRB', '1010', NATIONAL),
  protocol('national-plb', 'National location, PLB', '1011', NATIONAL),
  protocol('national-test', 'National location, test', '1111', NATIONAL, ALWAYS),
];
