import { runFiles } from "@st/report/internal";
import type { Report } from "@st/problem";
import { strToU8, Zip, ZipDeflate } from "fflate";
import { stringify } from "yaml";
import type { Setup } from "../setup.js";
import type { History } from "./history.js";
import { meshNameOf } from "./problem.js";

const MESH = "mesh.msh";

/** A ZIP file of what `st solve --out` writes for the last step of a report, and of the problem that gave it. */
export async function archiveOf(history: History, report: Report, { text, files }: Setup): Promise<Blob> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(new Uint8Array(chunk));
  });
  const add = (name: string, content: string | Uint8Array): void => {
    const entry = new ZipDeflate(name, { level: 1 });
    zip.add(entry);
    entry.push(typeof content === "string" ? strToU8(content) : content, true);
  };

  const { problem } = history;
  const mesh = files.get(meshNameOf(text) ?? "");
  const { tables } = problem.data;
  const renamed = problem.document.with(mesh ? [`domain.file=${MESH}`] : []).data as object;
  const data = tables ? { ...renamed, tables } : renamed;
  add("problem.yaml", stringify(data, { aliasDuplicateObjects: false }));
  if (mesh) add(MESH, mesh);

  const { steps } = report;
  const { solution } = history.stage(steps.length - 1);
  const marks = history.snapshots.slice(0, steps.length).flatMap((snapshot) => snapshot.marks);
  for await (const { name, content } of runFiles(problem, { report, marks, solution }, { data })) add(name, content);
  zip.end();
  return new Blob(chunks, { type: "application/zip" });
}
