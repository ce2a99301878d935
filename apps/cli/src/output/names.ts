export { REPORT, SAVED_SOLUTION } from "@st/report/internal";
