import { VIEWER_STYLE } from "@st/plot/internal";
import { ANSWERS_STYLE } from "@st/report/internal";
import { clearAddress, restore, saveDraft, share } from "./address.js";
import { coalesce } from "./coalesce.js";
import { addStyle, download, notify, part } from "./dom.js";
import { listenForFiles, openFiles } from "./open-files.js";
import { ProblemForm } from "./problem-form.js";
import { Results } from "./results.js";
import { Service } from "./service.js";
import { messageOf } from "./setup.js";

/** The milliseconds after a keystroke before the problem is checked. */
const PAUSE = 350;

addStyle(VIEWER_STYLE + ANSWERS_STYLE);

const service = new Service();
const results = new Results(service, ended);
const form = new ProblemForm(service, edited, () => {
  notify();
  run().catch(complain);
});
const check = coalesce(async () => {
  const { setup } = form;
  await saveDraft(setup, service);
  form.showPlan(setup.text, await service.call("plan", setup));
}, complain);

let pause: ReturnType<typeof setTimeout> | undefined;
/** Stands for the request to run that is being checked. Stop withdraws it. */
let request: symbol | undefined;

function complain(error: unknown): void {
  notify(messageOf(error), "error");
}

function edited(): void {
  clearAddress();
  clearTimeout(pause);
  pause = setTimeout(check, PAUSE);
}

function showButtons(): void {
  // A button that is truly disabled would lose the keyboard's focus.
  part("stop").ariaDisabled = String(!request && !results.isRunning);
}

function ended(): void {
  showButtons();
  const { setup, fault } = results.runs[0];
  if (results.runs.every((each) => each.fault) && setup.text === form.editor.text) form.editor.showFault(fault);
}

async function run(): Promise<void> {
  const { setup } = form;
  const mine = (request = Symbol());
  clearTimeout(pause);
  showButtons();
  try {
    const plan = await service.call("plan", setup);
    if (request !== mine) return;
    form.showPlan(setup.text, plan);
    if (!plan.fault) results.start(setup, plan);
  } finally {
    if (request === mine) request = undefined;
    showButtons();
  }
  await saveDraft(form.setup, service);
}

function stop(): void {
  request = undefined;
  results.stop();
  showButtons();
}

function runIf(isWanted: Promise<boolean>): void {
  isWanted.then((yes) => (yes ? run() : undefined)).catch(complain);
}

part("start").addEventListener("click", () => void run().catch(complain));
part("stop").addEventListener("click", stop);
part("share").addEventListener("click", () => void share(form.setup, service).catch(complain));
part("save").addEventListener("click", () => download("problem.yaml", new Blob([form.editor.text])));
addEventListener("keydown", ({ key, ctrlKey, metaKey, defaultPrevented }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) run().catch(complain);
  // In the editor, Escape first closes the list of completions.
  if (key === "Escape" && !defaultPrevented) stop();
});
listenForFiles((files) => runIf(openFiles(files, form, service)));
addEventListener("hashchange", () => runIf(restore(form, service)));
runIf(restore(form, service));
