import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { onScreen } from './messages.js';

interface DialogProps {
  title: string;
  confirm: string;
  children: ComponentChildren;
  /** If this rejects, the dialog stays open and shows the error. */
  onConfirm: () => Promise<unknown>;
  onClose: () => void;
}

export function Dialog({ title, confirm, children, onConfirm, onClose }: DialogProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const [problem, setProblem] = useState('');
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const close = (): void => dialog.current?.close();
  const submit = (event: Event): void => {
    event.preventDefault();
    onConfirm().then(close, (error: unknown) => setProblem(onScreen(error)));
  };
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose} onKeyDown={(event) => event.stopPropagation()}>
      <form onSubmit={submit}>
        <h2>{title}</h2>
        {children}
        <p class="problem" role="alert">
          {problem}
        </p>
        <div class="row end">
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button class="primary">{confirm}</button>
        </div>
      </form>
    </dialog>
  );
}
