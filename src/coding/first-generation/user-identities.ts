/** Bits 40 to 85 of the user protocols, where C/S T.001 and Rec. 633-1 agree. */
import { BAUDOT_ALL, BAUDOT_ALPHANUMERIC, BAUDOT_DIGITS, BCD } from '../baudot.js';
import { choice, spare } from '../codecs.js';
import { fork, key, row, rule, under, warning, type Table } from '../table.js';
import { baudotText, characters, places } from '../text-codecs.js';
import { mmsi } from './common.js';

const HOMING_DEVICES = choice(
  ['00', 'none', 'None', 'false', 'no'],
  ['01', '121.5', '121.5 MHz', 'true', 'yes', '121.5 MHz'],
  ['10', 'sart', '9 GHz search and rescue radar transponder'],
  ['11', 'other', 'Other'],
);

export const HOMING_DEVICE = row('homing', 84, 85, 'Radio-locating device', HOMING_DEVICES, 'none');

const ON_A_VESSEL: Table = [
  row('beaconNumber', 76, 81, 'Beacon on the vessel', characters([BAUDOT_ALPHANUMERIC], '0-9 or A-Z'), '0'),
  spare(82, 83),
  HOMING_DEVICE,
];

/** The code of a letter starts with 1, and so does that of a space. */
const PADDED_DIGITS = under('C/S G.005 3.3.2.3.1', [
  rule(
    40,
    75,
    (bits) => /^(100100)+(0.{5})+$/.test(bits),
    warning(
      'mmsi',
      'A call sign has letters. If this is an MMSI, it needs leading zeros in place of the spaces.',
    ),
  ),
]);

/** Six digits are an MMSI, and all else is a call sign. */
export const MARITIME_IDENTITY: Table = [
  fork(
    [key(mmsi(40, 75, characters(places(6, BAUDOT_DIGITS), '6 digits')))],
    [row('callSign', 40, 75, 'Radio call sign', baudotText(6, 'right')), ...PADDED_DIGITS],
  ),
  ...ON_A_VESSEL,
];

const CALL_SIGN = characters(
  [...places(4, BAUDOT_ALL), ...places(3, BCD)],
  'up to 7 characters, with letters only in the first 4',
  'left',
);

export const CALL_SIGN_IDENTITY: Table = [
  row('callSign', 40, 75, 'Radio call sign', CALL_SIGN),
  ...ON_A_VESSEL,
];

export const REGISTRATION = row('registration', 40, 81, 'Aircraft registration', baudotText(7, 'right'));
