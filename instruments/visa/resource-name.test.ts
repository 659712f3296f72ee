import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { parseResourceName } from './resource-name.js';

const host = 'analyzer.invalid';
const vxi11 = { transport: 'vxi11', host, port: null, device: 'inst0' };
const gpib = { transport: 'prologix', primary: 18, secondary: null };

test.each([
  [`TCPIP0::${host}::5025::SOCKET`, { transport: 'socket', host, port: 5025 }],
  [` tcpip::[::1]::5025::socket `, { transport: 'socket', host: '::1', port: 5025 }],
  [`TCPIP::${host}`, vxi11],
  [`tcpip::${host}::instr`, vxi11],
  [`TCPIP::${host}::INST0::INSTR`, vxi11],
  [`TCPIP::${host},1024::inst0::INSTR`, { ...vxi11, port: 1024 }],
  [`TCPIP::${host}::GPIB0,18::INSTR`, { ...vxi11, device: 'gpib0,18' }],
  [`TCPIP::${host}::HiSLIP0::INSTR`, { transport: 'hislip', host, port: 4880, device: 'hislip0' }],
  [`TCPIP::${host}::hislip1,4881`, { transport: 'hislip', host, port: 4881, device: 'hislip1' }],
  ['asrl/dev/ttyUSB0::instr', { transport: 'serial', path: '/dev/ttyUSB0' }],
  ['ASRL/dev/serial/by-path/pci-0:1.0', { transport: 'serial', path: '/dev/serial/by-path/pci-0:1.0' }],
  ['ASRLCOM12::INSTR', { transport: 'serial', path: 'COM12' }],
  ['ASRL3::INSTR', { transport: 'serial', path: process.platform === 'win32' ? 'COM3' : '/dev/ttyS2' }],
  [`PRLGX-TCPIP::${host}::18::INSTR`, { ...gpib, adapter: { host, port: 1234 } }],
  [`prlgx-tcpip0::${host}::4000::18::2`, { ...gpib, adapter: { host, port: 4000 }, secondary: 2 }],
  ['PRLGX-ASRL::/dev/ttyUSB0::18::INSTR', { ...gpib, adapter: { path: '/dev/ttyUSB0' } }],
  ['PRLGX-ASRL0::COM3::18', { ...gpib, adapter: { path: 'COM3' } }],
  ['gpib0::18::instr', { transport: 'library', name: 'gpib0::18::instr' }],
  [
    'USB0::0x0957::0x1907::MY1::0::INSTR',
    { transport: 'library', name: 'USB0::0x0957::0x1907::MY1::0::INSTR' },
  ],
  ['VISA::myAlias', { transport: 'library', name: 'myAlias' }],
])('%s', (name, address) => {
  expect(parseResourceName(name)).toEqual(address);
});

test.each([
  ['', /Write TCPIP::host/],
  [host, `Write TCPIP::${host}::INSTR`],
  [`${host}:5025`, `Write TCPIP::${host}::5025::SOCKET`],
  ['COM3', 'Write ASRLCOM3::INSTR'],
  [`TCPIP::${host}::SOCKET`, /5025::SOCKET/],
  [`TCPIP::${host}::5025`, /5025::SOCKET/],
  [`TCPIP::${host}::5025::INSTR`, /5025::SOCKET/],
  [`TCPIP::${host}::65536::SOCKET`, /from 1 to 65535/],
  [`TCPIP::${host}::hislip0,0::INSTR`, /from 1 to 65535/],
  ['TCPIP::INSTR', /Write/],
  ['GPIB0::31::INSTR', /from 0 to 30/],
  ['USB0::0x0957::INSTR', /Write/],
  ['ASRL::INSTR', /Write/],
  ['ASRL0::INSTR', /count from ASRL1/],
  [`PRLGX-TCPIP::${host}::1234::INTFC`, /PRLGX-TCPIP::host::18::INSTR/],
])('%j is refused with a mend', (name, mend) => {
  expect(() => parseResourceName(name)).toThrow(InputError);
  expect(() => parseResourceName(name)).toThrow(mend);
});

test('any string gives an address or an InputError', () => {
  const word = fc.oneof(
    fc.constantFrom('TCPIP', 'ASRL', 'GPIB0', 'PRLGX-ASRL', 'INSTR', 'SOCKET', 'hislip0,', '7'),
    fc.string(),
  );
  const property = fc.property(fc.array(word), (words) => {
    try {
      return 'transport' in parseResourceName(words.join('::'));
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 406, numRuns: 500 });
});
