export { barChart, heatMap, lineChart, pointChart, violinChart } from "./charts/charts.js";
export { layer, panels } from "./charts/compose.js";
export { networkDiagram } from "./diagram/network-diagram.js";
export { listParameters } from "./tex/list-parameters.js";
export { tex } from "./tex/tex.js";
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
} from "./charts/options.js";
export type { Arrow, DiagramOptions, Drawable } from "./diagram/state-diagram.js";
export type { TableData } from "./rows.js";
export type { Spec } from "./spec.js";
export type { NetworkDiagramOptions, NodeLabels } from "./diagram/network-diagram.js";
export type { Titles } from "./figure-text.js";
export type { Label, Tex } from "./tex/label.js";
