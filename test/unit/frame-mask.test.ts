import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mask, unmask } from '../../core/runtime/ws-frame-mask.js';

test('each byte is masked as RFC 6455 says, at any length and offset, and nothing beside it', () => {
  const [payloads, keys] = [fc.uint8Array({ minLength: 1 }), fc.uint8Array({ minLength: 4, maxLength: 4 })];
  fc.assert(
    fc.property(payloads, keys, fc.nat(14), (payload, key, offset) => {
      const output = Buffer.alloc(offset + payload.length + 1);
      mask(Buffer.from(payload), Buffer.from(key), output, offset, payload.length);
      expect([...output]).toEqual([
        ...Buffer.alloc(offset),
        ...payload.map((byte, at) => byte ^ key[at % 4]),
        0,
      ]);
      unmask(output.subarray(offset, -1), Buffer.from(key));
      expect([...output]).toEqual([...Buffer.alloc(offset), ...payload, 0]);
    }),
  );
});
