import type { Binding } from './binding.js';

/** Runs `search` under a lower match limit, which holds for the subjects that it loads. */
export function withMatchLimit<Result>(
  binding: Binding,
  limit: number | undefined,
  search: () => Result,
): Result {
  binding.capMatchLimit(limit);
  try {
    return search();
  } finally {
    binding.capMatchLimit(undefined);
  }
}
