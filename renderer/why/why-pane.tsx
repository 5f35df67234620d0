import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { differences } from '../../core/text/differences.js';
import type { Why } from '../../protocol/bridge.js';
import { invoke } from '../bridge.js';
import { ConfirmingButton } from '../controls.js';
import { formatCount, oneLine } from '../format.js';
import type { WhyAnswer } from './use-why.js';

const TITLES = {
  none: 'No cause found',
  backtracking: 'Too much backtracking',
  rescanning: 'Too much rescanning',
  memory: 'Not enough memory',
};

interface WhyPaneProps {
  answer: WhyAnswer;
  title: string;
  /** What stands in the header, before Close. */
  header?: ComponentChildren;
  /** Further buttons, under the answer. */
  children?: ComponentChildren;
  onClose: () => void;
}

/** A slow stretch is often nothing but spaces, so a run of them is made visible. */
function withVisibleSpaces(text: string): string {
  return oneLine(text).replace(/ {2,}/g, (spaces) => '·'.repeat(spaces.length));
}

function Evidence({ why: { pattern, diagnosis, excerpt } }: { why: Why }): JSX.Element | null {
  const { hotspot, suggestion, checked, matched } = diagnosis;
  if (!hotspot) return null;
  return (
    <dl class="evidence">
      <dt>Pattern</dt>
      <dd class="code">
        {pattern.slice(0, hotspot.start)}
        <mark>{pattern.slice(hotspot.start, hotspot.end)}</mark>
        {pattern.slice(hotspot.end)}
      </dd>
      {excerpt && (
        <>
          <dt>Slow on</dt>
          <dd>
            <code>
              {withVisibleSpaces(excerpt.before)}
              <mark>{withVisibleSpaces(excerpt.slow)}</mark>
              {withVisibleSpaces(excerpt.after)}
            </code>{' '}
            <span class="muted place">
              {excerpt.item && `item ${excerpt.item}, `}line {excerpt.line}
            </span>
          </dd>
        </>
      )}
      {suggestion !== null && (
        <>
          <dt>Cure</dt>
          <dd class="code">
            {differences(pattern, suggestion).map(({ from, to }) =>
              from === to ? to : to && <ins>{to}</ins>,
            )}{' '}
            <span
              class="muted place"
              title={`PCRE2 compared the two on ${formatCount(checked, 'short text')}, of which ${matched} match.`}
            >
              has the same matches
            </span>
          </dd>
        </>
      )}
    </dl>
  );
}

export function WhyPane({
  answer: { why, problem },
  title,
  header,
  children,
  onClose,
}: WhyPaneProps): JSX.Element {
  const { suggestion = null } = why?.diagnosis ?? {};
  const body = useRef<HTMLDivElement>(null);
  useEffect(() => body.current?.focus(), []);
  return (
    <section
      class="card pane why"
      aria-label="Diagnosis"
      onKeyDown={({ key }) => key === 'Escape' && onClose()}
    >
      <header class="row">
        <h2 class="grows">{title}</h2>
        {header}
        <button onClick={onClose}>Close</button>
      </header>
      <div ref={body} class="diagnosis scrolls" tabIndex={0}>
        <p aria-live="polite" class={problem ? 'problem' : why ? '' : 'muted'}>
          {why && <strong>{TITLES[why.diagnosis.cause]}. </strong>}
          {why?.wording.map((piece, index) => (index % 2 === 1 ? <code>{piece}</code> : piece)) ??
            problem ??
            'Measuring the pattern on this subject…'}
        </p>
        {why && <Evidence why={why} />}
        <div class="row wraps">
          {suggestion !== null && (
            <ConfirmingButton
              class="primary"
              label="Copy the cure"
              action={() => invoke('clipboard.write', suggestion)}
            />
          )}
          {children}
        </div>
      </div>
    </section>
  );
}
