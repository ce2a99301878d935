import { decodeText } from "@st/io/internal";
import { notify, part } from "./dom.js";
import type { ProblemForm } from "./problem-form.js";
import type { Service } from "./service.js";
import { messageOf } from "./setup.js";

const LARGEST = { problem: 4e6, mesh: 50e6, table: 20e6 };

/** A .txt file is a table if the problem names it. */
function kindOf({ name }: File, text: string): keyof typeof LARGEST {
  if (/\.(csv|tsv|tab|dat|log|prn)$/i.test(name) || (/\.txt$/i.test(name) && text.includes(name))) return "table";
  return /\.(ya?ml|json[c5]?|txt)$/i.test(name) ? "problem" : "mesh";
}

async function read(file: File, limit: number): Promise<Uint8Array> {
  if (file.size > limit) throw new Error(`it is larger than the limit of ${limit / 1e6} MB`);
  return new Uint8Array(await file.arrayBuffer());
}

/** Takes a problem file, a Gmsh file and CSV files, or any of these. Returns whether it did; if not, nothing has changed. */
export async function openFiles(files: readonly File[], form: ProblemForm, service: Service): Promise<boolean> {
  const yaml = files.find(({ name }) => /\.(ya?ml|json[c5]?)$/i.test(name));
  const naming = yaml && yaml.size <= LARGEST.problem ? await yaml.text() : form.editor.text;
  const [problems, meshes, tables] = ["problem", "mesh", "table"].map((kind) =>
    files.filter((file) => kindOf(file, naming) === kind),
  );
  if (problems.length > 1 || meshes.length > 1) {
    notify("Open one problem file, one Gmsh file, or one of each. CSV files may come with them.", "error");
    return false;
  }
  let { text } = form.editor;
  let about = "";
  const opened = new Map<string, Uint8Array>();
  const isOwn = problems.length > 0 || !(form.example || text === form.offered);
  for (const file of [...problems, ...meshes, ...tables]) {
    try {
      const kind = kindOf(file, naming);
      const bytes = await read(file, LARGEST[kind]);
      if (kind === "problem") text = decodeText(bytes);
      else opened.set(file.name, bytes);
      if (kind === "mesh") ({ text, about } = await service.call("adoptMesh", file.name, bytes, text, isOwn));
    } catch (error) {
      notify(`${file.name} cannot be used: ${messageOf(error)}`, "error");
      return false;
    }
  }
  for (const [name, bytes] of opened) form.files.set(name, bytes);
  form.editor.text = text;
  if (!isOwn) form.offered = text;
  const unnamed = tables.filter(({ name }) => !text.includes(name));
  const hints = unnamed.map(
    ({ name }) => `To use ${name}, write tables: {data: {file: ${name}, columns: [1, 2]}} and call data(t).`,
  );
  notify([about, ...hints].join(" ").trim());
  return true;
}

/** Listens for files that are picked, or dropped anywhere on the page. */
export function listenForFiles(onFiles: (files: File[]) => void): void {
  const picker = part<HTMLInputElement>("picker");
  part("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    if (picker.files?.length) onFiles([...picker.files]);
    picker.value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      // The editor would paste the file, and the browser would leave the page for it.
      event.preventDefault();
      event.stopPropagation();
      part("drop").hidden = type !== "dragover";
      if (type === "drop" && event.dataTransfer.files.length > 0) onFiles([...event.dataTransfer.files]);
    };
    addEventListener(type, listener, { capture: true });
  }
}
