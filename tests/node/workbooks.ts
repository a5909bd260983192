import { strToU8, zipSync } from "fflate";

const NAMESPACE = "http://schemas.openxmlformats.org";
const RELATION = `${NAMESPACE}/officeDocument/2006/relationships`;
/** Built-in number formats, in the order of the styles below. */
const FORMATS = { general: 0, date: 14, time: 20, stamp: 22, elapsed: 46 };

function cell(value, address) {
  if (value === null) return "";
  if (typeof value === "string") {
    return `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
  }
  const [format, number] = Array.isArray(value) ? value : ["general", value];
  return `<c r="${address}" s="${Object.keys(FORMATS).indexOf(format)}"><v>${number}</v></c>`;
}

/** An .xlsx file. A cell is text, a number, null, or a format and a serial: `["date", 45355]`. */
export function workbook(sheets: Record<string, unknown[][]>, extra = {}) {
  const each = (write) => Object.keys(sheets).map(write).join("");
  const styles = Object.values(FORMATS).map((id) => `<xf numFmtId="${id}"/>`);
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${RELATION}"><sheets>${each((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Type="${RELATION}/worksheet" Target="worksheets/${i}.xml"/>`)}<Relationship Id="s" Type="${RELATION}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet><cellXfs>${styles.join("")}</cellXfs></styleSheet>`,
  };
  Object.values(sheets).forEach((rows, i) => {
    const body = rows.map((row, r) => {
      const cells = row.map((value, c) => cell(value, String.fromCharCode(65 + c) + (r + 1)));
      return `<row r="${r + 1}">${cells.join("")}</row>`;
    });
    parts[`xl/worksheets/${i}.xml`] =
      `<worksheet><sheetData>${body.join("")}</sheetData></worksheet>`;
  });
  const entries = Object.entries({ ...parts, ...extra });
  return Buffer.from(zipSync(Object.fromEntries(entries.map(([k, text]) => [k, strToU8(text)]))));
}
