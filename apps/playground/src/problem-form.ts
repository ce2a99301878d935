import { element } from "@st/plot/internal";
import { type Example, examples } from "@st/problem/examples";
import { part } from "./dom.js";
import { Editor } from "./editor.js";
import type { Service } from "./service.js";
import { CHOICE_KEYS, type Choices, type Setup } from "./setup.js";
import type { Plan } from "./worker/plan.js";

/** The examples, the editor, the mesh files and the choices: where a setup is made. */
export class ProblemForm {
  readonly editor: Editor;
  /** A mesh stays when the text no longer names it, so that Undo finds it again. */
  readonly files = new Map<string, Uint8Array>();
  /** The last first problem that a mesh was given. Like an example, it is not the user's work. */
  offered?: string;
  private readonly list = part<HTMLSelectElement>("examples");
  private readonly selects = Object.keys(CHOICE_KEYS).map((key) => [key, part<HTMLSelectElement>(key)] as const);

  constructor(service: Service, onEdit: () => void, onExample: () => void) {
    const onText = (): void => {
      this.list.value = this.example?.name ?? "";
      onEdit();
    };
    this.editor = new Editor(onText, (position) => service.call("complete", this.setup, position));
    const sorted = examples.toSorted((a, b) => a.title.localeCompare(b.title, "en"));
    this.list.append(...sorted.map(({ name, title }) => element("option", { value: name }, title)));
    this.list.addEventListener("change", () => this.openExample(this.list.value) && onExample());
    for (const [, select] of this.selects) select.addEventListener("change", onEdit);
  }

  /** The example whose text is in the editor, unchanged. */
  get example(): Example | undefined {
    const { text } = this.editor;
    return examples.find((example) => example.text === text);
  }

  get setup(): Setup {
    const choices = Object.fromEntries(this.selects.map(([key, { value }]) => [key, value])) as Choices;
    return { text: this.editor.text, files: new Map(this.files), choices };
  }

  set setup({ text, files, choices }: Setup) {
    for (const [name, bytes] of files) this.files.set(name, bytes);
    for (const [key, select] of this.selects) {
      select.value = choices[key as keyof Choices];
      if (select.selectedIndex < 0) select.selectedIndex = 0;
    }
    this.editor.text = text;
  }

  /** Shows what a check of this text has found, unless the text has changed since. */
  showPlan(text: string, { fault, meshes }: Plan): void {
    if (text !== this.editor.text) return;
    this.editor.showFault(fault);
    // The choice of a mesh keeps its value while it is hidden, for the next problem that has a choice.
    if (!meshes) return;
    part("mesh-choice").hidden = meshes.kind !== "any";
    part("mesh-fixed").hidden = meshes.kind !== "prisms";
    part("mesh-fixed").title = meshes.kind === "prisms" ? `Simplices cannot run this problem: ${meshes.reason}` : "";
  }

  /** Returns whether there is such an example. */
  openExample(name: string): boolean {
    const example = examples.find((each) => each.name === name);
    if (!example) return false;
    for (const file of example.files) this.files.set(file, example.readFile(file));
    this.editor.text = example.text;
    return true;
  }
}
