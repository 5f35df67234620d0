// Loaded into the app before it starts: Electron has no way to read a tray's menu or tooltip back.
const { app, Tray } = module.require('electron');

const last = {};
app.once('ready', () => {
  for (const method of ['setContextMenu', 'setToolTip']) {
    const original = Tray.prototype[method];
    Tray.prototype[method] = function (value) {
      original.call(this, (last[method] = value));
    };
  }
});

const itemsOf = (menu) => menu?.items.flatMap((item) => [item, ...itemsOf(item.submenu)]) ?? [];
globalThis.traySpy = {
  state: () => ({ tooltip: last.setToolTip, labels: itemsOf(last.setContextMenu).map((item) => item.label) }),
  async click(label) {
    const item = itemsOf(last.setContextMenu).find((item) => item.label === label);
    // In a task of its own, as a real click is. Inside the debugger's call, a long handler can lose that call's answer.
    await new Promise(globalThis.setImmediate);
    item.click();
  },
};
