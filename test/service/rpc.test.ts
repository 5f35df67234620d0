import { once } from 'node:events';
import { expect, test } from 'vitest';
import { HANG } from '../support/processes.js';
import { kindOf, request, startService } from '../support/service.js';

const service = await startService();
const notification = { jsonrpc: '2.0', method: 'pcrematch', params: ['a', 'a'] };

test('a batch answers each call, and leaves notifications out', async () => {
  const replies = await service.send([
    request('pcrematch', ['ab', 'b'], 'x'),
    notification,
    7,
    request('nope', [], null),
  ]);
  expect(replies).toMatchObject([
    { id: 'x', result: '1|b' },
    { id: null, error: { code: -32600, data: { kind: 'bad_request' } } },
    { id: null, error: { code: -32601, data: { kind: 'unknown_method' } } },
  ]);
});

test('notifications alone get no body', async () => {
  expect((await service.post(JSON.stringify(notification))).status).toBe(204);
  expect((await service.post(JSON.stringify([notification]))).status).toBe(204);
});

test.for([
  ['{"secret', 'parse_error'],
  ['', 'parse_error'],
  [Buffer.from('"caf\xe9"', 'latin1'), 'parse_error'],
  ['[]', 'bad_request'],
  ['{"id":1,"method":"status"}', 'bad_request'],
  ['{"jsonrpc":"2.0","id":{},"method":"status"}', 'bad_request'],
  ['{"jsonrpc":"2.0","id":1,"method":"status","params":3}', 'bad_request'],
  ['{"jsonrpc":"2.0","id":1,"method":"constructor"}', 'unknown_method'],
])('%s is a %s', async ([body, kind]) => {
  const { error } = await (await service.post(body)).json();
  expect(error.data).toEqual({ kind });
  expect(error.message).not.toContain('secret');
});

test('a byte-order mark before the body is passed over', async () => {
  const response = await service.post(`\ufeff${JSON.stringify(request('pcrematch', ['a', 'a']))}`);
  expect(await response.json()).toEqual({ jsonrpc: '2.0', id: 1, result: '1|a' });
});

test.for([
  ['pcrematch', { pattern: 'a' }, 'string'],
  ['pcrematch', [['a', 1], 'a'], 'string'],
  ['pcrematch', ['a', 'a', null, 1.5], 'index'],
  ['pcrematch', ['a', 'a', null, ''], 'index'],
  ['pcrematch', { string: 'a', pattern: 'a', flags: 'i' }, 'flags'],
  ['pcrematch', { string: 'a', pattern: 'a', timeoutMs: -1 }, 'timeoutMs'],
  ['pcrematch', { string: 'a', saved: 'nope' }, 'saved'],
  ['pcrematch', ['a', 'a', '||', 0, 2, 'extra'], 'params'],
  ['pcrematch', ['a', 'a', '😀', 0, 1], 'sep'],
  ['pcrereplace', ['a', 'a'], 'replace'],
  ['pcrereplace', ['a', 'a', 'b', 'perl'], 'mode'],
  ['pcretoken', ['1|a', 1, 'list'], 'format'],
  ['pcretoken', ['abc'], 'data'],
  ['jobs.kill', ['one'], 'id'],
])('%s %j names %s', async ([method, params, param]) => {
  await expect(service.call(method, params)).rejects.toMatchObject({
    kind: 'bad_params',
    param,
    message: expect.stringContaining(param),
  });
});

test('a headless service says that it has no window', async () => {
  await expect(service.call('window.open')).rejects.toMatchObject({ kind: 'unavailable' });
});

test('replies are whole at the lengths where a frame changes its shape', async () => {
  const { call } = await service.openSocket();
  const envelope = '{"jsonrpc":"2.0","id":1,"result":""}'.length;
  for (const length of [125, 126, 127, 65_535, 65_536, 65_537]) {
    const string = 'a'.repeat(length - envelope);
    expect(await call('pcrereplace', [string, 'x', ''], 1)).toBe(string);
  }
});

test('a binary frame closes the socket', async () => {
  const { socket } = await service.openSocket();
  socket.send(Buffer.from('{}'));
  expect((await once(socket, 'close'))[0]).toBe(1003);
});

test('a fault in a large string refuses the whole batch, as one in a small string does', async () => {
  for (const length of [1, 700_000]) {
    const batch = JSON.stringify([request('patterns.save', ['a', 'a']), request('pcrematch', ['#', 'a'])]);
    const reply = await (await service.post(batch.replace('#', `${'x'.repeat(length)}\\q`))).json();
    expect([reply.error.data.kind, await service.call('patterns.list')]).toEqual(['parse_error', []]);
  }
});

test('a cancel finds a large call that was sent just before it', async () => {
  const { call } = await service.openSocket();
  const answer = kindOf(call('pcrematch', { ...HANG, string: HANG.string.repeat(8) }, 'large'));
  expect([await call('cancel', ['large']), await answer]).toEqual([true, 'killed']);
});
