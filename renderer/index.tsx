import { render } from 'preact';
import { VIEWS } from '../protocol/contract.js';
import { App } from './app.js';
import { NoticePopup } from './popups/notice-popup.js';
import { PromptPopup } from './popups/prompt-popup.js';
import './styles/base.css';
import './styles/jobs.css';
import './styles/editor.css';
import './styles/table.css';
import './styles/fields.css';
import './styles/match.css';
import './styles/rename.css';
import './styles/settings.css';
import './styles/popups.css';

const page = location.hash.slice(1);
if (page === 'prompt') render(<PromptPopup />, document.body);
else if (page === 'notice') render(<NoticePopup />, document.body);
else render(<App initialView={VIEWS.find((view) => view === page) ?? 'jobs'} />, document.body);
