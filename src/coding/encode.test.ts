import { expect, test } from 'vitest';
import { InputError } from '../errors.js';
import { encode, type EncodeRequest } from './index.js';

test.each<[Partial<EncodeRequest>, string]>([
  [{ protocol: 'epirb' }, 'Choose from: maritime-user'],
  [{ countryCode: undefined }, 'countryCode is missing'],
  [{ countryCode: 1000 }, 'It takes 0 to 999'],
  [{ countryCode: '' }, 'It takes 0 to 999'],
  [{ tac: 1 }, 'has no field "tac"'],
  [{ testData: 1.5 }, 'testData cannot be 1.5'],
  [{ cancellation: true }, 'has no field "cancellation"'],
  [{ position: { latitude: 91, longitude: 0 } }, 'from -90 to 90'],
  [{ position: { latitude: 0, longitude: NaN } }, 'from -180 to 180'],
  [{ position: 'not-equipped' }, 'position cannot be'],
  [{ protocol: 'standard-epirb-mmsi', mmsi: 227_123_456 }, 'if they start with the country code'],
  [{ protocol: 'standard-plb-serial', tac: 1, serialNumber: 0 }, 'It takes 1 to 16383'],
  [{ protocol: 'maritime-user', mmsi: 1, callSign: 'AB' }, 'does not go with the others'],
  [{ protocol: 'maritime-user', callSign: '123456' }, 'read as another kind'],
  [{ protocol: 'maritime-user', callSign: 'ABCD123' }, 'up to 6 characters'],
  [{ protocol: 'radio-call-sign-user', callSign: 'ABCDE' }, 'letters only in the first 4'],
  [{ protocol: 'test-user', format: 'short', position: '1, 2' }, 'position does not go with the others'],
  [
    { protocol: 'serial-user', beaconType: 'EPIRB' },
    'It takes ELT, EPIRB-float-free, EPIRB-non-float-free, PLB',
  ],
  [{ protocol: 'rls', beaconType: 'PLB', tac: 1042, serialNumber: 1 }, 'in its series'],
  [{ protocol: 'elt-dt', aircraftAddress: '000000', format: 'short' }, 'It takes long'],
  [{ generation: 2, cancellation: true, rotatingField: 0 }, 'has rotating field 15'],
  [{ generation: 2, rotatingField: 7 }, 'It takes 0, 1, 2, 3, 4, 15'],
])('refuses %j', (fields, complaint) => {
  const attempt = () => encode({ generation: 1, countryCode: 257, ...fields });
  expect(attempt).toThrow(complaint);
  expect(attempt).toThrow(InputError);
});

test('a whole MMSI gives the country code', () => {
  const beacon = { generation: 1, protocol: 'standard-epirb-mmsi' } as const;
  expect(encode({ ...beacon, mmsi: '257 000 012' })).toEqual(
    encode({ ...beacon, countryCode: 257, mmsi: 12 }),
  );
});
