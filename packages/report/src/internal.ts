// What the command and the playground share. It is not part of the public API and may change in any release.
export { ANSWERS_STYLE, answersMarkup } from "./answers.js";
export { convergenceCurves, LOOKS } from "./curves.js";
export { filmOf } from "./film.js";
export { type HistoryPlot, historyPlots } from "./histories.js";
export { REPORT, SAVED_SOLUTION } from "./names.js";
export { formatCount } from "./numbers.js";
export { problemSection } from "./problem-section.js";
export { NO_HISTORIES, quantityHistories } from "./quantity-histories.js";
export { withoutRoundOff } from "./round-off.js";
export { checkpointFiles, type LastStep, runFiles } from "./run-files.js";
export { stepCsv } from "./step-csv.js";
export { stepRows, StepTable } from "./table.js";
export {
  ACTIVITY,
  conclusion,
  describeProgress,
  isSuccess,
  missingBars,
  qualityLines,
  STOPPED,
  summary,
} from "./words.js";
