// Loaded into the app before it starts: answers the native question, which Playwright cannot reach.
module.require('electron').dialog.showMessageBox = async (question) => {
  globalThis.question = question;
  return { response: question.buttons.indexOf('Take over') };
};
