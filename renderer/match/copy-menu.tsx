import type { JSX } from 'preact';
import { call, invoke } from '../bridge.js';
import { paramsOf } from '../connect/snippets.js';
import { useConfirmation } from '../controls.js';
import { Menu, type MenuItem } from '../popover.js';
import { tableOfGroups } from './spreadsheet.js';
import { listedCount, type Found } from './use-search.js';

const RESULT_NAMES = {
  match: 'Matches, one a line',
  capture: 'Captures, one a line',
  split: 'Pieces, one a line',
  replace: 'Replaced text',
};

async function resultOf({ draft }: Found): Promise<string> {
  return (await call(
    `pcre${draft.action}`,
    paramsOf({ draft, listing: { format: 0, sep: '\n' } }),
  )) as string;
}

function tableOf(found: Found): string {
  if (listedCount(found) < found.locations.count)
    throw new Error('These are too many matches to copy as a table.');
  return tableOfGroups(found.draft.subject, found.locations);
}

export function CopyMenu({
  found,
  onError,
}: {
  found: Found | undefined;
  onError: (error: unknown) => void;
}): JSX.Element {
  const [isConfirmed, confirm] = useConfirmation();
  const item = (label: string, textOf: (found: Found) => string | Promise<string>): MenuItem => ({
    label,
    onChoose: () =>
      void (async () => invoke('clipboard.write', await textOf(found as Found)))().then(confirm, onError),
  });
  const hasGroups = found?.draft.action === 'match' && found.locations.names.length > 0;
  const items = [
    item(RESULT_NAMES[found?.draft.action ?? 'match'], resultOf),
    ...(hasGroups ? [item('Groups, as a table', tableOf)] : []),
  ];
  return (
    <Menu
      label="Copy"
      caption={isConfirmed ? 'Copied' : undefined}
      disabled={!found}
      sections={{ '': items }}
    />
  );
}
