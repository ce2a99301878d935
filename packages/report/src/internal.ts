// What the command and the playground share. It is not part of the public API and may change in any release.
export { problemSection } from "./figures.js";
export { REPORT, SAVED_SOLUTION } from "./names.js";
export { withoutRoundOff } from "./round-off.js";
export { checkpointFiles, type LastStep, runFiles } from "./run-files.js";
export { stepCsv } from "./step-csv.js";
export { stepRows, StepTable } from "./table.js";
export {
  ACTIVITY,
  answerLines,
  conclusion,
  describeProgress,
  isSuccess,
  missingBars,
  qualityLines,
  STOPPED,
  summary,
  trustLines,
} from "./words.js";
