import { display } from "../../../lib/notebook/display.js";
import { outputOf } from "../../../lib/notebook/show/index.js";

/** Shows a cell's last value: as a table or a picture if the library knows how, or else as text. */
export async function showValue(value: object): Promise<void> {
  const output = await outputOf(value);
  if (output) display(output);
  else console.log(value);
}
