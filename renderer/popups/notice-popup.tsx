import type { JSX } from 'preact';
import { invoke, useQuery } from '../bridge.js';

export function NoticePopup(): JSX.Element | null {
  const notice = useQuery('notice.get');
  if (!notice) return null;
  const answer = (accepted: boolean) => (): void => void invoke('notice.answer', { accepted });
  return (
    <main class="popup notice" aria-live="polite">
      <h1 title={notice.title}>{notice.title}</h1>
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
