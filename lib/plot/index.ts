export { barChart, heatMap, lineChart, pointChart, violinChart } from "./charts/charts.js";
export { layer, panels } from "./charts/compose.js";
export { stateDiagram } from "./diagram/state-diagram.js";
export type { PanelOptions } from "./charts/compose.js";
export type {
  AxisFormat,
  BarChartOptions,
  ChartOptions,
  Columns,
  HeatMapOptions,
  LineChartOptions,
  PointChartOptions,
  Region,
  Rule,
  Slider,
  Titles,
} from "./charts/options.js";
export type { Arrow, DiagramOptions, Drawable } from "./diagram/state-diagram.js";
export type { TableData } from "./rows.js";
export type { Spec } from "./spec.js";
