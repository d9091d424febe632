// One layout, flattened: what lies where, and how to paint it.

/** @typedef {{box: Box, layer: number, net: number, line: number, use: Use}} Part */

/** @param {Matrix} matrix @param {Box} box @returns {Box} */
function placed([a, b, c, d, x, y], [left, bottom, right, top]) {
  const xs = [a * left + c * bottom + x, a * right + c * top + x];
  const ys = [b * left + d * bottom + y, b * right + d * top + y];
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** @param {Box} a @param {Box} b @returns {boolean} */
function touches(a, b) {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

/** @param {Box} box @returns {number} */
function areaOf(box) {
  return (box[2] - box[0]) * (box[3] - box[1]);
}

class Scene {
  /** @param {Layout} layout */
  constructor(layout) {
    this.layout = layout;
    /** @type {Part[][]} By layer. */
    this.parts = design.layers.map(() => []);
    /** @type {{box: Box, use: Use}[]} */
    this.placedCells = [];
    for (const use of layout.uses) {
      const {box, boxes} = layout.cells[use.cell];
      this.placedCells.push({box: placed(use.matrix, box), use});
      for (let i = 0; i < boxes.length; i += 7) {
        const [layer, x, y, width, height, net, line] = boxes.slice(i, i + 7);
        this.parts[layer].push({
          box: placed(use.matrix, [x, y, x + width, y + height]),
          layer,
          net: net < 0 ? -1 : use.nets[net],
          line: line < 0 ? use.line : line,
          use,
        });
      }
    }
  }

  /**
   * The highest shown conductor there.
   * @param {Box} place @param {boolean[]} shown @returns {Part | undefined}
   */
  partAt(place, shown) {
    for (let layer = this.parts.length - 1; layer >= 0; --layer) {
      if (!shown[layer] || !design.layers[layer].conducts) continue;
      const part = this.parts[layer].find(({box, net}) => net >= 0 && touches(box, place));
      if (part) return part;
    }
    return undefined;
  }

  /**
   * The smallest generated cell there.
   * @param {Box} place @returns {Use | undefined}
   */
  deviceAt(place) {
    const hits = this.placedCells.filter(({box, use}) => !this.layout.cells[use.cell].isModule && touches(box, place));
    return hits.sort((a, b) => areaOf(a.box) - areaOf(b.box))[0]?.use;
  }

  /** @param {number} net @returns {Box[]} */
  boxesOfNet(net) {
    return this.parts.flatMap((parts, layer) => design.layers[layer].conducts ? parts.filter((part) => part.net === net) : [])
        .map(({box}) => box);
  }

  /**
   * The devices and the wires that a line made.
   * @param {number} line @returns {Box[]}
   */
  boxesOfLine(line) {
    const wires = this.parts.flat().filter((part) => part.line === line && this.layout.cells[part.use.cell].isModule);
    return [...wires, ...this.placedCells.filter(({use}) => use.line === line)].map(({box}) => box);
  }

  /**
   * @param {CanvasRenderingContext2D} context Its transform takes nanometres.
   * @param {Box} window @param {number} pixel In nanometres. @param {boolean[]} shown
   */
  paint(context, window, pixel, shown) {
    design.layers.forEach((layer, index) => {
      if (!shown[index]) return;
      context.fillStyle = layer.colour;
      context.globalAlpha = layer.opacity;
      // One path, so that shapes which overlap are no darker.
      context.beginPath();
      for (const {box} of this.parts[index]) {
        if (touches(box, window)) context.rect(box[0], box[1], box[2] - box[0], box[3] - box[1]);
      }
      context.fill();
      if (!layer.conducts) this.paintCuts(context, window, pixel, index);
    });
    context.globalAlpha = 1;
  }

  /** @param {CanvasRenderingContext2D} context @param {Box} window @param {number} pixel @param {number} layer */
  paintCuts(context, window, pixel, layer) {
    for (const {box, use} of this.placedCells) {
      const cuts = touches(box, window) ? this.layout.cells[use.cell].cuts : [];
      for (let i = 0; i < cuts.length; i += 9) {
        // Cuts of about a pixel would only darken the picture, and there may be millions.
        if (cuts[i] !== layer || cuts[i + 3] < 1.5 * pixel) continue;
        const [x, y, width, height, columns, rows, xPitch, yPitch] = cuts.slice(i + 1, i + 9);
        for (let column = 0; column < columns; ++column) {
          const left = x + column * xPitch;
          if (!touches(placed(use.matrix, [left, y, left + width, y + rows * yPitch]), window)) continue;
          for (let row = 0; row < rows; ++row) {
            const cut = placed(use.matrix, [left, y + row * yPitch, left + width, y + row * yPitch + height]);
            if (touches(cut, window)) context.fillRect(cut[0], cut[1], cut[2] - cut[0], cut[3] - cut[1]);
          }
        }
      }
    }
  }
}
