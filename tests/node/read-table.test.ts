import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { LimitError } from "../../lib/support/limit-error.js";
import { headerKey, readTable, rowsOf } from "../../lib/node/table/read-table.js";
import { saved, scratch } from "./scratch-file.js";

const headerWords = ["id", "name", "student"];
const read = (content, options = {}) => readTable(saved(content), { headerWords, ...options });
const fields = (table) => rowsOf(table).map((row) => row.fields);

const clean = "id,name\n007,Zoë Šimek\n012,André\n";
const rows = [
  ["007", "Zoë Šimek"],
  ["012", "André"],
];

describe("a file as people save it reads like a clean one", () => {
  test.each([
    ["clean", clean],
    ["byte-order mark", `\ufeff${clean}`],
    ["UTF-16", iconv.encode(clean, "utf-16le", { addBOM: true })],
    ["UTF-16, big-endian", iconv.encode(clean, "utf-16be", { addBOM: true })],
    ["UTF-16 with no mark", iconv.encode(clean, "utf-16le")],
    ["Windows-1252", iconv.encode(clean, "cp1252")],
    ["a stray byte", Buffer.concat([Buffer.from(clean.slice(0, -2)), Buffer.from([0xe9])])],
    ["decomposed accents", clean.normalize("NFD")],
    ["semicolons", clean.replaceAll(",", ";")],
    ["tabs", clean.replaceAll(",", "\t")],
    ["a declared separator", `sep=:\n${clean.replaceAll(",", ":")}`],
    ["CRLF", clean.replaceAll("\n", "\r\n")],
    ["CR", clean.replaceAll("\n", "\r")],
    ["spaces", clean.replaceAll(",", " ,\u00a0")],
    ["quotes", clean.replace(/[^,\n]+/g, ' "$&"')],
    ["trailing separators", clean.replaceAll("\n", ",,\n")],
    ["an empty first column", clean.replace(/^(?=.)/gm, ",")],
    ["a title", `Student list\n\n${clean}`],
    ["a padded title", `Student list,\n,\n${clean},\n`],
    ["export details", `Course,Queues\nExported:,2024-03-01\n${clean}`],
    ["a code fence", `\`\`\`csv\n${clean}\`\`\`\n`],
  ])("%s", (_, content) => {
    const table = read(content);
    expect(table.header).toEqual(["id", "name"]);
    expect(fields(table)).toEqual(rows);
    expect(table.problems).toEqual([]);
  });
});

test("one column, under a title or with commas of its own", () => {
  expect(fields(read("Student list\nID\n007\n\n012"))).toEqual([["007"], ["012"]]);
  expect(fields(read("name\nCurie, Marie\nBohr, Niels\n"))).toEqual([
    ["Curie, Marie"],
    ["Bohr, Niels"],
  ]);
});

test("decimal commas are not taken for separators", () => {
  expect(fields(read("x;y, in s\n1;2,5\n3;4,5\n"))).toEqual([
    ["1", "2,5"],
    ["3", "4,5"],
  ]);
});

test("line numbers count titles, empty rows and line breaks within quotes", () => {
  const table = read('Title\r\n\r\nid,name\r\n1,"a\r\n""b"""\r\n\r\n2,c\r\n');
  expect(table.headerLine).toBe(3);
  expect(rowsOf(table)).toEqual([
    { line: 4, fields: ["1", 'a\n"b"'] },
    { line: 7, fields: ["2", "c"] },
  ]);
});

test("a long row is reported and left out; a short one is padded, with a warning", () => {
  const table = read("id,name\n0\n1,a\n2,Curie, Marie\n3,c\n4,d\n5");
  expect(table.lines).toEqual([2, 3, 5, 6, 7]);
  expect(table.problems).toEqual([{ line: 4, message: expect.stringContaining("3 fields") }]);
  expect(fields(table).at(-1)).toEqual(["5", ""]);
  expect(table.warnings).toEqual([expect.stringContaining("lines 2, 7")]);
});

test("a stray quote loses no row, or says where it may have", () => {
  expect(read('id,name\n1,"Bob\n2,O"Neil\n3,"Al" Smith\n').lines).toEqual([2, 3, 4]);
  expect(read('id,name\n1,"Bob\n2,b\n3,six feet 2"\n').warnings[0]).toMatch(/stray quote.*line 2/);
});

test("a code page is guessed aloud, or asked for", () => {
  expect(read(iconv.encode(clean, "cp1252")).warnings[0]).toMatch(/line 2 would read "Zoë Šimek"/);
  const russian = iconv.encode("id,name\n1,Марков\n", "cp1251");
  expect(() => read(russian)).toThrow(/line 2.*`encoding: /);
  expect(fields(read(russian, { encoding: "windows-1251" }))).toEqual([["1", "Марков"]]);
  expect(read(russian, { anyCodePage: true }).lines).toEqual([2]);
  expect(() => read(russian, { encoding: "klingon" })).toThrow(/"klingon" is unknown/);
});

test("blank and repeated names, no header, and no rows", () => {
  expect(read("id,,id,*\n1,2,3,4\n").header).toEqual(["id", "column 2", "id (2)", "*"]);
  const headerless = read("1,a\n2,b\n", { isData: ([first]) => /\d/.test(first) });
  expect([headerless.headerLine, headerless.lines]).toEqual([0, [1, 2]]);
  expect(fields(read("id,name\n"))).toEqual([]);
});

test("what is not a table is refused, with the remedy", () => {
  expect(() => read(Buffer.from("504b030414000600", "hex"))).toThrow(/damaged or cut short/);
  expect(() => read(Buffer.from(Array.from({ length: 999 }, (_, i) => i)))).toThrow(/not a text/);
  expect(() => read(" \n\n")).toThrow(/is empty/);
  expect(() => read(clean, { maxBytes: 10 })).toThrow(/the limit is/);
  expect(() => read(clean, { maxBytes: 10 })).toThrow(LimitError);
  expect(() => readTable(scratch)).toThrow(/is a folder/);
  expect(() => readTable(`${scratch}.csv`)).toThrow(/There is no file/);
});

test("column names compare whatever their case and punctuation", () => {
  for (const name of ["Durée_Totale", "dureeTotale", " DUREE-TOTALE "]) {
    expect(headerKey(name)).toBe("duree totale");
  }
});

test("any quoted text comes back as it was", () => {
  const text = fc.string({ unit: fc.constantFrom(...'a1é,;"\n\t #') }).map((s) => `<${s}>`);
  const table = fc.array(fc.tuple(text, text), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(table, fc.constantFrom(",", ";", "\t"), (body, separator) => {
      const lines = body.map((row) => row.map((s) => `"${s.replaceAll('"', '""')}"`));
      const content = [["id", "name"], ...lines].map((row) => row.join(separator)).join("\n");
      expect(fields(read(content))).toEqual(body);
    }),
    { seed: 1, numRuns: 40 },
  );
});
