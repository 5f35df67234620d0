import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { describe, expect, test } from 'vitest';
import { request, startService } from '../support/service.js';

const service = await startService();
const { port, token } = service.address();
const UPGRADE = {
  Connection: 'Upgrade',
  Upgrade: 'websocket',
  'Sec-WebSocket-Version': '13',
  'Sec-WebSocket-Key': `${'A'.repeat(22)}==`,
};

function knock(route: string, overrides, path = '/rpc') {
  const all = {
    Host: `127.0.0.1:${port}`,
    ...service.headers(),
    ...(route === 'socket' && UPGRADE),
    ...overrides,
  };
  const headers = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  const method = route === 'socket' ? 'GET' : 'POST';
  return new Promise((resolve, reject) => {
    const answer = (response) => {
      resolve({ status: response.statusCode, cors: response.headers['access-control-allow-origin'] });
      response.socket.destroy();
    };
    httpRequest({ host: '127.0.0.1', port, path, method, headers, setHost: false, agent: false }, answer)
      .on('upgrade', answer)
      .on('error', reject)
      .end(route === 'socket' ? undefined : JSON.stringify(request('status')));
  });
}

describe.for(['http', 'socket'])('%s', (route) => {
  test.for([
    [{ Host: `example.com:${port}` }, 403],
    [{ Host: '127.0.0.1' }, 403],
    [{ Host: `localhost:${port + 1}` }, 403],
    [{ Host: undefined }, 403],
    [{ Origin: 'https://example.com' }, 403],
    [{ Origin: 'null' }, 403],
    [{ Origin: `https://localhost:${port}` }, 403],
    [{ Origin: `http://localhost:${port}.example.com` }, 403],
    [{ Authorization: undefined }, 401],
    [{ Authorization: 'Bearer wrong' }, 401],
    [{ Authorization: 'Bearer' }, 401],
  ])('refuses %j with %i', async ([headers, status]) => {
    expect(await knock(route, headers)).toEqual({ status, cors: undefined });
  });

  test('takes no token from the URL', async () => {
    expect(await knock(route, { Authorization: undefined }, `/rpc?token=${token}`)).toMatchObject({
      status: 401,
    });
  });

  test.for([{}, { Host: `localhost:${port}` }, { Origin: `http://127.0.0.1:${port}` }])(
    'lets %j in',
    async (headers) => {
      expect(await knock(route, headers)).toEqual({
        status: route === 'socket' ? 101 : 200,
        cors: undefined,
      });
    },
  );
});

test('the refusal comes before the body', async () => {
  const socket = connect(port, '127.0.0.1');
  socket.write(
    `POST /rpc HTTP/1.1\r\nHost: 127.0.0.1:${port}\r\nContent-Length: 99\r\nExpect: 100-continue\r\n\r\n`,
  );
  expect(String(await once(socket, 'data'))).toMatch(/^HTTP\/1.1 401/);
  socket.destroy();
});

test('renewing the token closes old sockets and refuses the old token', async () => {
  const { socket, call } = await service.openSocket();
  const closed = once(socket, 'close');
  await call('token.renew');
  expect((await closed)[0]).toBe(1008);
  expect(await knock('http', { Authorization: `Bearer ${token}` })).toMatchObject({ status: 401 });
  expect(await knock('http', {})).toMatchObject({ status: 200 });
  expect(service.stdout() + service.stderr()).not.toContain(token);
});
