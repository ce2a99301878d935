// The script of every worker. The page starts one to check problems, and for each run one to solve and one to draw.
import { convergenceFigure } from "@st/plot";
import type { Report } from "@st/problem";
import { expose } from "comlink";
import type { Setup, Variant } from "../setup.js";
import { archiveOf } from "./archive.js";
import { complete } from "./completion.js";
import { filmOfStep, findingsOf } from "./findings.js";
import { History } from "./history.js";
import { decodeSetup, encodeSetup } from "./link.js";
import { pictureOf, type PictureRequest } from "./pictures.js";
import { plan } from "./plan.js";
import { adoptMesh, problemOf } from "./problem.js";
import { type Snapshot, solve } from "./solve.js";

let history: History;

const services = {
  plan,
  complete,
  adoptMesh,
  encodeSetup,
  decodeSetup,
  convergenceFigure,
  solve,
  follow: (setup: Setup, variant: Variant) => void (history = new History(problemOf(setup, variant))),
  record: (snapshot: Snapshot) => void history.snapshots.push(snapshot),
  findings: (report: Report, hasEnded: boolean) => findingsOf(history, report, hasEnded),
  film: (step: number, report: Report, hasEnded: boolean) => filmOfStep(history, step, report, hasEnded),
  picture: (step: number, request: PictureRequest) => pictureOf(history.stage(step), request),
  archive: (report: Report, setup: Setup) => archiveOf(history, report, setup),
};

export type Services = typeof services;

expose(services);
