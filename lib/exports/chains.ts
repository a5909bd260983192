export { Distribution } from "../chains/distribution.js";
