import { describe, expect, test } from "vitest";
import { readTable } from "../src/index.js";

const read = (content: string | Uint8Array, options = {}) =>
  readTable(typeof content === "string" ? new TextEncoder().encode(content) : content, options);
const named = { columns: ["time", "air"] };
const ROWS = [
  [0, 1.5],
  [3600, -2.25],
];

describe("a CSV table", () => {
  test.each([
    ["commas", "time,air\n0,1.5\n3600,-2.25"],
    ["semicolons and decimal commas", "time;air\r\n0;1,5\r\n3.600;-2,25\r\n"],
    [
      "a title, units, empty rows and a footer",
      "Station 7;;\n\ntime;rain;Air (°C)\ns;mm;°C\n0;0;1,5\n;;\n3600;0;−2,25\nMean;0;-0,4\n",
    ],
    ["a declared separator", "sep=|\ntime|air\r0|1.5\r3600|-2.25"],
    ["quotes and grouped thousands", '"time","air"\n"0","1.5"\n"3,600","-2.25"'],
    ["blanks and comments", "# time  air\n  0   1.5\n# a remark\n3.6e3  -2.25\n"],
    ["a repeated header", "time\tair\n0\t1.5\ntime\tair\n3600\t-2.25"],
    ["ISO stamps with zones", "time,air\n2024-03-31T01:30:00+01:00,1.5\n2024-03-31T03:30:00+02:00,-2.25"],
    ["dates with points", "time;air\n01.02.2024 23:00;1,5\n02.02.2024 00:00;-2,25"],
    ["American dates", "time,air\n1/31/24 11:00 PM,1.5\n2/1/24 12:00 AM,-2.25"],
    ["names of months", "time,air\n29-Feb-2024 23:00,1.5\n29-Feb-2024 24:00,-2.25"],
    ["a clock", "time,air\n08:15:00,1.5\n09:15:00,-2.25"],
  ])("with %s", (_, text) => expect(read(text, named).rows).toEqual(ROWS));

  test("needs no header if it has two columns, and takes a date and a time apart", () => {
    expect(read("0,1.5\n3600,-2.25").rows).toEqual(ROWS);
    expect(read("2024-01-01,10:00,1.5\n2024-01-01,11:00,-2.25", { columns: [1, 2, 3] }).rows).toEqual(ROWS);
  });

  test("is read in UTF-16, and in the code page in which its titles occur", () => {
    const text = "time\tair\n0\t1.5\n3600\t-2.25";
    expect(read(Buffer.from(`\ufeff${text}`, "utf16le"), named).rows).toEqual(ROWS);
    const cyrillic = Buffer.from(text.replace("time", "\xf7\xe0\xf1"), "latin1");
    expect(read(cyrillic, { columns: ["час", "air"] }).rows).toEqual(ROWS);
  });

  test("takes what the options settle", () => {
    expect(read("0;1,234\n1;2,345", { decimal: "comma" }).rows[1]).toEqual([1, 2.345]);
    expect(read("01/02/2024,1\n02/02/2024,2", { dates: "day-first", start: "31/01/2024" }).rows).toEqual([
      [86400, 1],
      [172800, 2],
    ]);
    expect(read("0,1\n1,#N/A\n2,3", { missing: "skip" })).toEqual({
      rows: [
        [0, 1],
        [2, 3],
      ],
      notes: [expect.stringMatching(/line 2/)],
    });
  });

  test.each([
    ["t,v\n0,1\n\n2,1\n1,1", /line 5: "1" comes after "2" of line 4/],
    ['t,v,"a\nb"\n0,1\n0,2', /line 4: "0" is repeated from line 3/],
    ["t,v\n0,1\n1,\n2,1", /line 3: the value is missing/],
    ["t,v\n0,\n1,1\n2,1", /line 2: the value is missing/],
    ["t,v\n0,1\n1,1\n,1", /line 4: the argument is missing/],
    ["t,v\n0,1\n1,1\n2,1O", /line 4: "1O" is not a number/],
    ["t,v\n0,1,5\n1,2,5", /3 columns/],
    ["t;v\n0;1,234\n1;2,345", /line 2: 1,234 could be 1234 or 1.234/],
    ["t;v\n0;1,5\n1;2.5", /line 3: "2.5" is not a number, as the decimal mark/],
    ["01/02/2024,1\n02/02/2024,2", /line 2: .* could have the day or the month first/],
    ["2023-02-28,1\n2023-02-29,2\n2023-03-01,3", /line 2: "2023-02-29" is not a time stamp/],
    ['0,1\n1,"2\n2,3\n3,4', /line 2: a quote is opened/],
    ["", /no line has two numbers/],
  ])("refuses %j", (text, message) => expect(() => read(text)).toThrow(message));

  test("names its titles if a column is not among them, and sees decimal commas between commas", () => {
    expect(() => read("time,wind\n0,1", named)).toThrow(
      /no line has the column "air"; line 1 has the titles "time", "wind"/,
    );
    expect(() => read("time,air\n0,1,5", named)).toThrow(/line 2 has more cells than line 1/);
  });
});
