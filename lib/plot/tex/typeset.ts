/**
 * Sets a formula in the figure's own typeface, in TeX's style for a line of text. Lengths are in
 * ems of the surrounding text, with y upwards from the baseline.
 */
import { max, range, sum } from "d3-array";
import type { Face, Typeface } from "../typeface.js";
import { accentOf, isToken, LARGE_OPERATOR, scriptsOf, spacesIn, tokenOf } from "./mathml.js";
import type { MathNode } from "./mathml.js";

type Point = [x: number, y: number];

export interface Glyphs {
  text: string;
  x: number;
  y: number;
  size: number;
  face: Face;
  /** How many times taller than usual, for a bracket. */
  stretch: number;
}

/** A line through some points: a bar, a root sign or an accent. */
export interface Stroke {
  points: Point[];
  weight: number;
}

export interface Box {
  width: number;
  ascent: number;
  descent: number;
  /** How far a slanted letter leans out past the width. */
  lean: number;
  glyphs: Glyphs[];
  strokes: Stroke[];
}

const EMPTY: Box = { width: 0, ascent: 0, descent: 0, lean: 0, glyphs: [], strokes: [] };
/** The sizes of text, scripts, and scripts of scripts. */
const SIZES = [1, 0.72, 0.58];
/** What a formula may take above and below the baseline, since Vega makes room for one line. */
const [TALLEST, DEEPEST] = [1.25, 0.7];

const SHORT = /^[acegmnopqrsuvwxyzıαγεϵηικμνπρστυφχω]+$/;
const HANGING = /[gjpqyQβγζημξρφϕχψ,;()[\]{}|/]/;

/** Each accent as strokes, one unit wide and about 0.15 em high. */
const ACCENTS: Record<string, number[][] | undefined> = {
  "\u0300": [[0.25, 0.16, 0.6, 0]],
  "\u0301": [[0.4, 0, 0.75, 0.16]],
  "\u0302": [[0.05, 0, 0.5, 0.15, 0.95, 0]],
  "\u0303": [range(9).flatMap((step) => [step / 8, 0.05 + 0.04 * Math.sin((step * Math.PI) / 4)])],
  "\u0304": [[0, 0.03, 1, 0.03]],
  "\u0305": [[0, 0.03, 1, 0.03]],
  "\u0306": [[0.1, 0.14, 0.25, 0.03, 0.5, 0, 0.75, 0.03, 0.9, 0.14]],
  "\u0307": [[0.5, 0.06, 0.51, 0.06]],
  "\u0308": [
    [0.2, 0.06, 0.21, 0.06],
    [0.8, 0.06, 0.81, 0.06],
  ],
  "\u030a": [
    range(9).flatMap((step) => [
      0.5 + 0.2 * Math.cos((step * Math.PI) / 4),
      0.07 + 0.07 * Math.sin((step * Math.PI) / 4),
    ]),
  ],
  "\u030c": [[0.05, 0.15, 0.5, 0, 0.95, 0.15]],
  "\u20d7": [
    [0, 0.07, 1, 0.07],
    [0.75, 0.15, 1, 0.07, 0.75, -0.01],
  ],
};

/** Boxes, each moved by so much, as one box of this width. */
function combined(width: number, parts: [Box, number, number][]): Box {
  return {
    width,
    ascent: max(parts, ([box, , y]) => box.ascent + y) ?? 0,
    descent: max(parts, ([box, , y]) => box.descent - y) ?? 0,
    lean: 0,
    glyphs: parts.flatMap(([box, x, y]) =>
      box.glyphs.map((one) => ({ ...one, x: one.x + x, y: one.y + y })),
    ),
    strokes: parts.flatMap(([box, x, y]) =>
      box.strokes.map((one) => ({
        ...one,
        points: one.points.map(([u, v]): Point => [u + x, v + y]),
      })),
    ),
  };
}

function stroke(points: Point[], weight: number): Box {
  const heights = points.map(([, y]) => y);
  return {
    ...EMPTY,
    ascent: Math.max(...heights),
    descent: -Math.min(...heights),
    strokes: [{ points, weight }],
  };
}

/** Boxes side by side, each after its space. */
export function inRow(boxes: Box[], spaces: number[] = []): Box {
  let x = 0;
  const parts = boxes.map((box, index): [Box, number, number] => {
    const start = x + (spaces[index] ?? 0) + (boxes[index - 1]?.lean ?? 0);
    x = start + box.width;
    return [box, start, 0];
  });
  return { ...combined(x, parts), lean: boxes.at(-1)?.lean ?? 0 };
}

export function textRun(text: string, size: number, face: Face, typeface: Typeface): Box {
  return {
    width: typeface.width(text, size, face),
    ascent: size * (SHORT.test(text) ? typeface.xHeight : typeface.ascender),
    descent: HANGING.test(text) ? 0.21 * size : 0,
    lean: 0,
    glyphs: text.trim() ? [{ text, x: 0, y: 0, size, face, stretch: 1 }] : [],
    strokes: [],
  };
}

interface Style {
  typeface: Typeface;
  /** An index of `SIZES`. */
  level: number;
  /** That of the surrounding text, which only `mtext` takes up. */
  face: Face;
}

const smaller = (style: Style): Style => ({ ...style, level: Math.min(2, style.level + 1) });
/** The height of a minus sign, on which fractions and brackets are centred. */
const axisOf = ({ typeface, level }: Style): number => 0.575 * typeface.xHeight * SIZES[level];
const ruleOf = ({ typeface, level }: Style): number => 0.1 * typeface.xHeight * SIZES[level];

function token(node: MathNode, style: Style): Box {
  const { text, italic, bold } = tokenOf(node);
  const size = SIZES[style.level];
  const face = {
    bold: bold || style.face.bold,
    italic: italic || (node.tag === "mtext" && style.face.italic),
  };
  const box = textRun(text, size, face, style.typeface);
  if (LARGE_OPERATOR.test(text)) return { ...box, descent: 0.25 * size };
  return {
    ...box,
    lean: italic ? size * (/[FPTVWYfΓ]$/.test(text) ? 0.12 : /[A-Z]$/.test(text) ? 0.06 : 0.02) : 0,
  };
}

function accented(base: Box, accent: string, wide: boolean, style: Style): Box {
  const size = SIZES[style.level];
  const span = wide ? base.width : Math.min(base.width, 0.7 * style.typeface.xHeight * size);
  const left = (base.width - span) / 2 + (base.lean > 0 ? 0.07 * size : 0);
  const weight = ruleOf(style) * (/[\u0307\u0308]/.test(accent) ? 2.4 : 1.1);
  const strokes = (ACCENTS[accent] ?? []).map((path): [Box, number, number] => [
    stroke(
      range(0, path.length, 2).map((at) => [path[at] * span, path[at + 1] * size]),
      weight,
    ),
    left,
    base.ascent + 0.1 * size,
  ]);
  return { ...combined(base.width, [[base, 0, 0], ...strokes]), lean: base.lean };
}

function scripted(base: Box, below: Box | undefined, above: Box | undefined, style: Style): Box {
  const size = SIZES[style.level];
  const raise = Math.max(
    0.38 * size,
    base.ascent - 0.42 * size,
    (above?.descent ?? 0) + 0.12 * size,
  );
  let drop = Math.max(0.17 * size, base.descent - 0.1 * size, (below?.ascent ?? 0) - 0.4 * size);
  if (above && below) drop = Math.max(drop, below.ascent + above.descent + 0.12 * size - raise);
  const parts: [Box, number, number][] = [[base, 0, 0]];
  if (below) parts.push([below, base.width, -drop]);
  if (above) parts.push([above, base.width + base.lean, raise]);
  return combined((max(parts, ([box, x]) => x + box.width + box.lean) ?? 0) + 0.03 * size, parts);
}

function fraction(above: Box, below: Box, barred: boolean, style: Style): Box {
  const [axis, gap] = [axisOf(style), 0.11 * SIZES[style.level]];
  const width = Math.max(above.width + above.lean, below.width + below.lean) + 3 * gap;
  const bar = stroke(
    [
      [gap, axis],
      [width - gap, axis],
    ],
    ruleOf(style),
  );
  return combined(width, [
    [above, (width - above.width) / 2, axis + gap + above.descent],
    [below, (width - below.width) / 2, axis - gap - below.ascent],
    [barred ? bar : EMPTY, 0, 0],
  ]);
}

function root(inner: Box, index: Box, style: Style): Box {
  const size = SIZES[style.level];
  const [top, bottom] = [
    Math.max(inner.ascent, 0.55 * size) + 0.13 * size,
    -inner.descent - 0.04 * size,
  ];
  const knee = bottom + 0.42 * (top - bottom);
  const left = Math.max(0, index.width - 0.3 * size);
  const [start, end] = [left + 0.6 * size, left + 0.66 * size + inner.width + inner.lean];
  const sign: Point[] = [
    [left + 0.05 * size, knee - 0.06 * size],
    [left + 0.15 * size, knee],
    [left + 0.3 * size, bottom],
    [left + 0.55 * size, top],
    [end, top],
  ];
  return combined(end + 0.05 * size, [
    [stroke(sign, ruleOf(style)), 0, 0],
    [inner, start, 0],
    [index, 0, knee + 0.12 * size],
  ]);
}

function grid(rows: Box[][], style: Style): Box {
  const widths = range(max(rows, (row) => row.length) ?? 0).map(
    (column) => max(rows, (row) => row[column]?.width) ?? 0,
  );
  let y = 0;
  const lines = rows.map((cells): [Box, number, number] => {
    const line = combined(
      0,
      cells.map((cell, column) => [
        cell,
        sum(widths.slice(0, column)) + 0.6 * column + (widths[column] - cell.width) / 2,
        0,
      ]),
    );
    const baseline = y - Math.max(line.ascent, 0.55);
    y = baseline - line.descent - 0.2;
    return [line, 0, baseline];
  });
  const all = combined(sum(widths) + 0.6 * (widths.length - 1), lines);
  return combined(all.width, [[all, 0, axisOf(style) + (all.descent - all.ascent) / 2]]);
}

/** A bracket made tall enough for what reaches this far from the axis. */
function stretched(bracket: Box, reach: number, style: Style): Box {
  const stretch = Math.max(1, reach / (0.48 * SIZES[style.level]));
  const axis = axisOf(style);
  const glyphs = bracket.glyphs.map((one) => ({ ...one, stretch, y: axis * (1 - stretch) }));
  return stretch < 1.1
    ? bracket
    : { ...bracket, glyphs, ascent: axis + reach, descent: reach - axis };
}

function row(nodes: MathNode[], style: Style): Box {
  const boxes = nodes.map((node) => set(node, style));
  const axis = axisOf(style);
  const reach = max(boxes, ({ ascent, descent }) => Math.max(ascent - axis, descent + axis)) ?? 0;
  const fitted = boxes.map((box, index) => {
    const { fence, minsize } = nodes[index].attributes;
    if (minsize) return stretched(box, parseFloat(minsize) / 2, style);
    return fence === "true" ? stretched(box, reach, style) : box;
  });
  const spaces = spacesIn(nodes, style.level > 0).map((space) => (space / 18) * SIZES[style.level]);
  return inRow(fitted, spaces);
}

function set(node: MathNode, style: Style): Box {
  const { tag, attributes, children } = node;
  const small = (part?: MathNode): Box | undefined => part && set(part, smaller(style));
  if (isToken(node)) return token(node, style);
  const accent = accentOf(node);
  if (accent)
    return accented(
      set(children[0], style),
      accent,
      children[1].attributes.stretchy === "true",
      style,
    );
  const [base, below, above] = scriptsOf(node) ?? [];
  if (base && attributes.accentunder && below?.text === "‾") {
    const box = set(base, style);
    return combined(box.width, [
      [box, 0, 0],
      [
        stroke(
          [
            [0, 0],
            [box.width, 0],
          ],
          ruleOf(style),
        ),
        0,
        -box.descent - 0.12,
      ],
    ]);
  }
  if (
    base &&
    above &&
    !style.typeface.lowPrime &&
    /^′+$/.test(above.text || above.children.map(({ text }) => text).join(""))
  ) {
    // This font's prime is already small and raised.
    return inRow(
      [scripted(set(base, style), small(below), undefined, style), set(above, style)],
      [0, 0.04],
    );
  }
  if (base) return scripted(set(base, style), small(below), small(above), style);
  if (tag === "mfrac")
    return fraction(
      small(children[0]) ?? EMPTY,
      small(children[1]) ?? EMPTY,
      attributes.linethickness !== "0px",
      style,
    );
  if (tag === "msqrt") return root(row(children, style), EMPTY, style);
  if (tag === "mroot")
    return root(set(children[0], style), set(children[1], { ...style, level: 2 }), style);
  if (tag === "mtable")
    return grid(
      children.map((line) => line.children.map((cell) => small(cell) ?? EMPTY)),
      style,
    );
  if (tag === "mspace")
    return { ...EMPTY, width: (parseFloat(attributes.width ?? "") || 0) * SIZES[style.level] };
  return tag === "mphantom"
    ? { ...row(children, style), glyphs: [], strokes: [] }
    : row(children, style);
}

/** A formula among text of this face. One that is too tall for a line is made smaller. */
export function typeset(formula: MathNode, face: Face, typeface: Typeface): Box {
  const box = set(formula, { typeface, level: 0, face });
  const by = 1 / Math.max(1, box.ascent / TALLEST, box.descent / DEEPEST);
  return {
    width: box.width * by,
    ascent: box.ascent * by,
    descent: box.descent * by,
    lean: box.lean * by,
    glyphs: box.glyphs.map((one) => ({
      ...one,
      x: one.x * by,
      y: one.y * by,
      size: one.size * by,
    })),
    strokes: box.strokes.map(({ points, weight }) => ({
      points: points.map(([x, y]): Point => [x * by, y * by]),
      weight: weight * by,
    })),
  };
}
