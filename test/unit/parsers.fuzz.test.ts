import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseTemplate } from '../../core/functions/template.js';
import { encodeTokens, pcretoken } from '../../core/functions/token-formats.js';
import { encodeFrame, FrameReader } from '../../core/jobs/frames.js';
import { RawJson } from '../../core/runtime/raw-json.js';
import { forEachString } from '../../core/worker/raw-subjects.js';
import { ResultJson } from '../../core/worker/result-json.js';
import { Caller } from '../../main/jobs/job.js';
import { encodeDropFile } from '../../main/server/drop/drop-format.js';
import { SKIMMED_BYTES } from '../../main/server/request-body.js';
import { answerMessage } from '../../main/server/rpc.js';
import { XypcreError } from '../../protocol/errors.js';
import { checkMethod, checkParams } from '../../protocol/methods.js';
import { unwrap } from '../../protocol/values.js';
import { anyText, textOf } from '../support/arbitraries.js';
import { decodeDropFile, parseBody } from '../support/at-once.js';
import { splitRecords } from '../support/streams.js';

/** A result, or the kind of a clean error. Any other error fails the test. */
function attempt(parse) {
  try {
    return { value: parse() };
  } catch (error) {
    if (error instanceof XypcreError) return { kind: error.kind };
    throw error;
  }
}

function decodeTokens(data: string, format, sep: string) {
  const length = Number(pcretoken(data, 'count', format, sep));
  return Array.from({ length }, (_, index) => pcretoken(data, index + 1, format, sep));
}

const damaged = (bytes: fc.Arbitrary<Buffer>) =>
  fc
    .tuple(bytes, fc.nat(), fc.nat(2), textOf([...'"\\[]{},:|+0 x', '\xff'], 2))
    .map(([whole, at, cut, added]) => {
      const place = at % (whole.length + 1);
      return Buffer.concat([
        whole.subarray(0, place),
        Buffer.from(added, 'latin1'),
        whole.subarray(place + cut),
      ]);
    });

describe('token lists', () => {
  test('format 2 gives back any tokens', () => {
    fc.assert(
      fc.property(fc.array(anyText), (tokens) => {
        expect(decodeTokens(encodeTokens(tokens, 2, ''), 2, '')).toEqual(tokens);
      }),
    );
  });

  test('format 1 gives back any tokens but a lone empty one, with any separator that it accepts', () => {
    const sep = fc.string({ unit: fc.constantFrom(...'|<>a\\^-\n😀'), minLength: 2, maxLength: 3 });
    fc.assert(
      fc.property(fc.array(anyText), sep, (tokens, sep) => {
        const loneEmpty = tokens.length === 1 && tokens[0] === '';
        expect(decodeTokens(encodeTokens(tokens, 1, sep), 1, sep)).toEqual(loneEmpty ? [] : tokens);
      }),
    );
  });

  test('any data is either refused or accounted for to the last character', () => {
    fc.assert(
      fc.property(textOf([...'0112+||a-e ']), (data) => {
        const { value, kind } = attempt(() => decodeTokens(data, 2, ''));
        if (kind) expect(kind).toBe('bad_params');
        else expect(value.join('')).toBe(data.slice(data.indexOf('|') + 1));
      }),
    );
  });
});

describe('replacement templates', () => {
  const pattern = { groupCount: 11, groupsNamed: (name: string) => (name === 'n' ? [2] : []) };
  const template = textOf([...'$\\{}019nUu x😀', '${', '${n}']);
  const mode = fc.constantFrom('xypcre', 'extended');

  test('any template is refused, or uses only groups that exist', () => {
    fc.assert(
      fc.property(template, mode, (source, mode) => {
        const { value = [], kind = 'bad_replacement' } = attempt(() => parseTemplate(source, mode, pattern));
        expect(kind).toBe('bad_replacement');
        expect(Math.max(0, ...value.flatMap((part) => part.groups ?? []))).toBeLessThanOrEqual(11);
      }),
    );
  });

  test('escaping $ and backslash makes any text literal', () => {
    fc.assert(
      fc.property(template, mode, (text, mode) => {
        expect(parseTemplate(text.replace(/[$\\]/g, '\\$&'), mode, pattern)).toEqual(
          text ? [{ kind: 'text', text }] : [],
        );
      }),
    );
  });
});

describe('request files', () => {
  const fields = fc.array(fc.oneof(anyText, fc.constant('|end')), { minLength: 1, maxLength: 5 });
  const file = fc.tuple(fields, fc.constantFrom('utf16le', 'utf8')).map(([fields, encoding]) => ({
    fields: fields.map((field) => Buffer.from(field, encoding).toString(encoding)),
    encoding,
  }));

  test('a whole file gives its fields, and no beginning of it is run or refused', () => {
    fc.assert(
      fc.property(file, fc.nat(), ({ fields, encoding }, cut) => {
        const bytes = encodeDropFile(fields, encoding);
        expect(decodeDropFile(bytes)).toEqual(fields);
        expect(decodeDropFile(bytes.subarray(0, cut % bytes.length))).toBeUndefined();
      }),
    );
  });

  test('a damaged file is read, awaited or refused', () => {
    fc.assert(
      fc.property(damaged(file.map(({ fields, encoding }) => encodeDropFile(fields, encoding))), (bytes) => {
        expect([undefined, 'parse_error']).toContain(attempt(() => decodeDropFile(bytes)).kind);
      }),
    );
  });
});

describe('RPC envelopes', () => {
  const value = fc.oneof(anyText, fc.array(anyText, { maxLength: 3 }), fc.jsonValue({ maxDepth: 2 }));
  const params = fc.oneof(
    fc.array(value, { maxLength: 4 }),
    fc.dictionary(fc.constantFrom('string', 'pattern', 'index', '__proto__'), value),
  );
  const request = fc.record({
    jsonrpc: fc.constant('2.0'),
    id: fc.oneof(fc.nat(), anyText),
    method: fc.constantFrom('pcrematch', 'pcretoken', 'settings.set', 'constructor'),
    params,
  });
  const body = fc
    .tuple(fc.oneof(request, fc.array(request, { maxLength: 3 })), fc.nat(1))
    .map(([message, indent]) => Buffer.from(JSON.stringify(message, null, indent)));

  test('skimming a request gives what parsing it gives', () => {
    fc.assert(
      fc.property(body, (bytes) => {
        const skimmed = JSON.stringify(parseBody(bytes, 4), (_, value) => unwrap(value));
        expect(skimmed).toBe(JSON.stringify(JSON.parse(bytes.toString())));
      }),
    );
  });

  test('a large request is answered as the same small one is, valid or not', async () => {
    const call = async (method, params) =>
      JSON.stringify(checkParams(checkMethod(method), params), (_, value) => unwrap(value));
    const answer = async (bytes: Buffer) =>
      Buffer.concat((await answerMessage(bytes, new Caller('fuzz'), call)) ?? []).toString();
    const padding = Buffer.alloc(SKIMMED_BYTES, ' ');
    // Long texts are cut out of a large request, and parsed in a small one.
    const lengthened = body.map((bytes) =>
      Buffer.from(bytes.toString().replace(/"(?=[ab])/g, `"${'x'.repeat(1100)}`)),
    );
    await fc.assert(
      fc.asyncProperty(fc.oneof(lengthened, damaged(lengthened)), async (bytes) => {
        const withoutPlace = (reply: string) => reply.replace(/at position \d+/, '');
        expect(withoutPlace(await answer(Buffer.concat([bytes, padding])))).toBe(
          withoutPlace(await answer(bytes)),
        );
      }),
    );
  });

  test('the skimmer accepts exactly what JSON.parse accepts', () => {
    const json = textOf([
      ...'[]{},:"\\ \n0-1.e+é',
      '"a"',
      '"\\q"',
      '"\\u00e9"',
      '"\\u0g"',
      'true',
      'nul',
      'null',
      '{"a":',
      '01',
      '1e5',
    ]);
    fc.assert(
      fc.property(
        fc.oneof(
          json.map((text) => Buffer.from(text)),
          damaged(body),
        ),
        (bytes) => {
          fc.pre(isUtf8(bytes));
          const parsed = attempt(() => new RawJson([bytes]).parse());
          expect(attempt(() => parseBody(bytes, 0)).kind).toBe(parsed.kind);
        },
      ),
    );
  });

  test('subjects read from raw JSON are those that parsing it gives, or both refuse it', () => {
    const literal = textOf(
      [...'aé😀/u0\t', '\\n', '\\"', '\\\\', '\\/', '\\u00E9', '\\ud83d', '\\ude00', '\\x', '\\u'],
      30,
    );
    fc.assert(
      fc.property(fc.array(literal, { maxLength: 2 }), (literals) => {
        const json = Buffer.from(`[${literals.map((inside) => `"${inside}"`).join(' , ')}]`);
        const read = () => {
          const subjects = [];
          forEachString(json, (subject) => subjects.push(subject.toString()));
          return subjects;
        };
        expect(attempt(read)).toEqual(attempt(() => new RawJson([json]).parse()));
      }),
    );
  });

  test('a result written in pieces is the JSON of the whole', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(anyText, fc.nat(9), fc.boolean())), (steps) => {
        const pieces = steps.map(([text, times, asBytes]) =>
          asBytes ? Buffer.from(text.repeat(times)) : text.repeat(times),
        );
        const json = new ResultJson();
        for (const piece of pieces) json.copy(piece, 0, piece.length);
        expect(JSON.parse(`"${Buffer.concat(json.finish())}"`)).toBe(pieces.join(''));
      }),
    );
  });

  test('any body gets well-formed replies, and never an internal error', async () => {
    const call = async (method, params) => Object.keys(checkParams(checkMethod(method), params));
    await fc.assert(
      fc.asyncProperty(damaged(body), async (bytes) => {
        expect([undefined, 'parse_error']).toContain(attempt(() => parseBody(bytes, 4)).kind);
        const reply = await answerMessage(bytes, new Caller('fuzz'), call);
        for (const { jsonrpc, id, result, error } of [
          JSON.parse(reply ? String(Buffer.concat(reply)) : '[]'),
        ].flat()) {
          expect([jsonrpc, id === undefined, result === undefined]).toEqual([
            '2.0',
            false,
            error !== undefined,
          ]);
          expect(error?.data.kind).not.toBe('internal');
        }
      }),
    );
  });
});

test('lines do not depend on where the input is cut', () => {
  fc.assert(
    fc.property(fc.array(textOf(['a', '\r', '\n'], 4)), (pieces) => {
      const expected = [...pieces.join('').matchAll(/([^\r\n]*)(\r\n|\r|\n|$)/g)].filter(
        ([whole]) => whole !== '',
      );
      expect([...splitRecords(pieces, false)]).toEqual(
        expected.map(([, text, terminator]) => ({ text, terminator })),
      );
    }),
  );
});

test('frames do not depend on where the stream is cut', () => {
  const frame = fc.record({ header: anyText, payload: anyText.map((text) => Buffer.from(text)) });
  fc.assert(
    fc.property(fc.array(frame), fc.integer({ min: 1, max: 40 }), (frames, step) => {
      const stream = Buffer.concat(frames.flatMap(({ header, payload }) => encodeFrame(header, [payload])));
      const received = [];
      const reader = new FrameReader(({ header, payload }) =>
        received.push({ header, payload: Buffer.concat(payload) }),
      );
      for (let at = 0; at < stream.length; at += step) reader.push(stream.subarray(at, at + step));
      expect(received).toEqual(frames);
    }),
  );
});
