import { onTestFinished } from 'vitest';
import { type Device, serve, type ServeOptions } from '../../simulator/servers/index.js';
import { type Conversation, listen } from '../../simulator/servers/listener.js';
import { type OpenOptions, openResource } from '../index.js';

export const IDENTITY = 'Maker,Model,#12345,1.0';

export function block(data: Buffer, tail = '\n') {
  const length = String(data.length);
  return Buffer.concat([Buffer.from(`#${length.length}${length}`), data, Buffer.from(tail)]);
}

/** Every byte value in turn, line feeds among them. */
export function pattern(length: number) {
  return Buffer.alloc(length, Buffer.from(Array.from({ length: 251 }, (_, index) => index)));
}

/** Answers *IDN?, *ESE?, *STB?, ECHO? TEXT and DATA? BYTES. *OPC? waits for `finish`, even across a clear. */
export function testDevice(replies: Record<string, Buffer | string> = {}) {
  const waiting: (() => void)[] = [];
  const answers: typeof replies = {
    '*IDN?': `${IDENTITY}\n`,
    '*STB?': '+32\n',
    '*OPC?': '1\n',
    '*ESE?;*ESE?;*ESE?': '0;0;0\n',
    ...replies,
  };
  const device = {
    received: [] as string[],
    clears: 0,
    finish: () => waiting.splice(0).forEach((resolve) => resolve()),
    statusByte: () => 32,
    clear: () => void device.clears++,
    async handle(message: string) {
      device.received.push(message);
      if (message === '*OPC?') await new Promise<void>((resolve) => waiting.push(resolve));
      if (message.startsWith('ECHO? ')) return Buffer.from(`${message.slice(6)}\n`);
      if (message.startsWith('DATA? ')) return block(pattern(Number(message.slice(6))));
      return message in answers ? Buffer.from(answers[message]) : null;
    },
  };
  return device;
}

export async function served(device: Device, options: ServeOptions) {
  const server = await serve(device, options);
  onTestFinished(() => server.close());
  return server;
}

/** A server of the test's own making, on loopback. */
export async function listening(conversation: Conversation) {
  const listener = await listen('127.0.0.1', 0, conversation);
  onTestFinished(() => listener.close());
  return listener;
}

export async function opened(name: string, options: OpenOptions = {}) {
  const resource = await openResource(name, { timeoutMs: 60_000, ...options });
  onTestFinished(() => resource.close());
  return resource;
}

export async function connected(device: Device, transport: ServeOptions['transport'], options?: OpenOptions) {
  return opened((await served(device, { transport })).resource, options);
}
