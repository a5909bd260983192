export { mmc, type MmcOptions, type MmcQueue } from "../models/mmc.js";
