/** The name of the saved solution in a folder of results. */
export const SAVED_SOLUTION = "solution.stsol";

/** The name of the JSON document there. */
export const REPORT = "report.json";
