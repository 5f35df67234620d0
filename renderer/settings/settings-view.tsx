import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AppState } from '../../protocol/bridge.js';
import { call, invoke } from '../bridge.js';
import { ConfirmingButton } from '../controls.js';
import { Dialog } from '../dialog.js';
import { Field, Setting } from './setting.js';

function Group({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <section>
      <h2>{title}</h2>
      <div class="card">{children}</div>
    </section>
  );
}

export function SettingsView({
  state: { settings, status, update, engineOverride },
}: {
  state: AppState;
}): JSX.Element {
  const [renewing, setRenewing] = useState(false);
  const portHelp = `Listening on 127.0.0.1:${status.port}. 0 takes any free port.`;
  return (
    <div class="settings-view scrolls">
      <Group title="Service">
        <Setting settings={settings} name="port" label="Port" help={portHelp} />
        <Field label="Token" help="Scripts show it with every call.">
          <ConfirmingButton label="Copy token" action={() => invoke('token.copy')} />
          <button onClick={() => setRenewing(true)}>Renew…</button>
        </Field>
        <Setting
          settings={settings}
          name="engine"
          label="Engine"
          help={
            engineOverride
              ? `XYPCRE_ENGINE=${engineOverride} overrides this.`
              : `In use: PCRE2 ${status.engine.pcre2}, ${status.engine.kind}. Native is faster, but needs a PCRE2 library.`
          }
          options={{ auto: 'Automatic', native: 'Native', wasm: 'WebAssembly' }}
          disabled={engineOverride !== undefined}
        />
        <Setting
          settings={settings}
          name="libraryPath"
          label="PCRE2 library"
          help="The full path of a libpcre2-8."
          placeholder="Look in the usual places"
        />
      </Group>
      <Group title="Jobs">
        <Setting
          settings={settings}
          name="promptSeconds"
          label="Prompt interval"
          help="Seconds between questions whether to kill a slow job."
        />
        <Setting
          settings={settings}
          name="timeoutMs"
          label="Default timeout"
          help="Milliseconds after which a job is killed. 0 for none."
        />
        <Setting
          settings={settings}
          name="workerLimit"
          label="Worker limit"
          help="How many jobs can run at once."
        />
        <Setting
          settings={settings}
          name="cure"
          label="Cure slow jobs"
          help="Finishes them with a quicker pattern that gives the same result."
        />
      </Group>
      <Group title="Desktop">
        <Setting settings={settings} name="startAtLogin" label="Start at login" />
        <Setting
          settings={settings}
          name="shortcut"
          label="Shortcut for quick match"
          help="It shows and hides the window. Backspace clears it."
        />
        <Setting
          settings={settings}
          name="theme"
          label="Theme"
          options={{ system: 'As the system', light: 'Light', dark: 'Dark' }}
        />
      </Group>
      <Group title="Updates">
        {update && <Setting settings={settings} name="checkForUpdates" label="Check at start" />}
        <Setting
          settings={settings}
          name="updateFeed"
          label="Update feed"
          help="An HTTPS or loopback URL, in place of this build's own."
        />
        <Field
          label={`Version ${status.version}`}
          help={update ? update.message : 'There is no update feed, so xypcre cannot look for a newer one.'}
          problem={update?.phase === 'failed' ? update.message : ''}
        >
          {update?.phase === 'downloading' && (
            <progress aria-label="Download" max={100} value={update.percent} />
          )}
          {update?.phase === 'ready' && (
            <button class="primary" onClick={() => void invoke('update.install')}>
              Restart to update
            </button>
          )}
          {update && update.phase !== 'ready' && (
            <button
              disabled={update.phase !== 'idle' && update.phase !== 'failed'}
              onClick={() => void invoke('update.check')}
            >
              Check now
            </button>
          )}
        </Field>
      </Group>
      {renewing && (
        <Dialog
          title="Renew the token"
          confirm="Renew"
          onConfirm={() => call('token.renew', {})}
          onClose={() => setRenewing(false)}
        >
          <p>
            Open sockets are closed, and the old token stops working. Scripts that read it from the state
            folder go on as before.
          </p>
        </Dialog>
      )}
    </div>
  );
}
