import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { invoke, useQuery } from '../bridge.js';

export function NoticePopup(): JSX.Element | null {
  const notice = useQuery('notice.get');
  const popup = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const text = popup.current?.querySelector('p');
    if (text) void invoke('notice.fit', innerHeight - text.clientHeight + text.scrollHeight);
  }, [notice?.title, notice?.text]);
  if (!notice) return null;
  const answer = (accepted: boolean) => (): void => void invoke('notice.answer', { accepted });
  return (
    <main ref={popup} class="popup notice" aria-live="polite">
      <h1>{notice.title}</h1>
      <p class="muted scrolls" tabIndex={0}>
        {notice.text}
      </p>
      <div class="row end">
        <button onClick={answer(false)}>Dismiss</button>
        {notice.action && (
          <button class="primary" onClick={answer(true)}>
            {notice.action}
          </button>
        )}
      </div>
    </main>
  );
}
