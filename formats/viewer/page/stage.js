// The two canvases, and the pointer and keys that move them. While the view moves, the picture is only shifted and
// scaled as a bitmap, so that a large layout follows the hand.

/** @typedef {{x: number, y: number, pixel: number}} View The centre, and nanometres to a pixel. */

class Stage {
  /** @param {Scene} scene @param {(place: Box) => void} onPick */
  constructor(scene, onPick) {
    this.scene = scene;
    this.picture = drawingOn('picture');
    this.overlay = drawingOn('overlay');
    this.shown = design.layers.map(() => true);
    this.showsTree = false;
    /** @type {Box[]} */
    this.highlight = [];
    /** @type {View} */
    this.view = {x: 0, y: 0, pixel: 1};
    this.paintedView = this.view;
    this.pause = 0;
    this.frame = 0;
    this.listen(onPick);
  }

  /** @returns {[number, number]} In CSS pixels. */
  size() {
    return [Math.max(1, this.overlay.canvas.clientWidth), Math.max(1, this.overlay.canvas.clientHeight)];
  }

  /** @param {number} x @param {number} y @returns {[number, number]} */
  toLayout(x, y) {
    const [width, height] = this.size();
    return [this.view.x + (x - width / 2) * this.view.pixel, this.view.y - (y - height / 2) * this.view.pixel];
  }

  /** @param {Box} box @returns {[number, number, number, number]} Left, top, width and height. */
  toScreen(box) {
    const {x, y, pixel} = this.view;
    const {width, height} = this.overlay.canvas;
    return [width / devicePixelRatio / 2 + (box[0] - x) / pixel, height / devicePixelRatio / 2 - (box[3] - y) / pixel,
      (box[2] - box[0]) / pixel, (box[3] - box[1]) / pixel];
  }

  /** @param {Box} box @param {number} share Of the canvas that it should fill. */
  fit(box = this.scene.layout.box, share = 0.86) {
    const [width, height] = this.size();
    const pixel = Math.max(1, (box[2] - box[0]) / width / share, (box[3] - box[1]) / height / share);
    this.view = {x: (box[0] + box[2]) / 2, y: (box[1] + box[3]) / 2, pixel};
    this.paint();
  }

  /**
   * Pans by pixels, and zooms about a point.
   * @param {number} dx @param {number} dy @param {number} zoom @param {[number, number]} about
   */
  move(dx, dy, zoom = 1, about = [this.view.x, this.view.y]) {
    const pixel = Math.min(1e6, Math.max(0.2, this.view.pixel / zoom));
    const ratio = pixel / this.view.pixel;
    this.view = {
      x: about[0] + (this.view.x - about[0]) * ratio - dx * pixel,
      y: about[1] + (this.view.y - about[1]) * ratio + dy * pixel,
      pixel,
    };
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.follow());
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.paint(), 120);
  }

  follow() {
    const [width, height] = this.size();
    const {x, y, pixel} = this.paintedView;
    const [left, top] = this.toScreen([x - width / 2 * pixel, 0, 0, y + height / 2 * pixel]);
    this.picture.canvas.style.transform = `translate(${left}px, ${top}px) scale(${pixel / this.view.pixel})`;
    this.paintOverlay();
  }

  /**
   * Empties a canvas, and gives it one pixel for each of the screen's.
   * @param {CanvasRenderingContext2D} context
   */
  clear(context) {
    const [width, height] = this.size().map((side) => Math.round(side * devicePixelRatio));
    if (context.canvas.width !== width || context.canvas.height !== height) Object.assign(context.canvas, {width, height});
    context.resetTransform();
    context.clearRect(0, 0, width, height);
    context.scale(devicePixelRatio, devicePixelRatio);
  }

  paint() {
    const [width, height] = this.size();
    const {x, y, pixel} = this.paintedView = this.view;
    this.clear(this.picture);
    this.picture.transform(1 / pixel, 0, 0, -1 / pixel, width / 2 - x / pixel, height / 2 + y / pixel);
    this.scene.paint(this.picture, [...this.toLayout(0, height), ...this.toLayout(width, 0)], pixel, this.shown);
    this.picture.canvas.style.transform = '';
    this.paintOverlay();
  }

  paintOverlay() {
    const context = this.overlay;
    this.clear(context);
    this.picture.canvas.style.opacity = this.highlight.length > 0 ? '0.45' : '1';
    context.font = '12px sans-serif';
    context.lineWidth = 1;
    context.strokeStyle = '#bbb';
    context.strokeRect(...this.toScreen(this.scene.layout.box));
    context.fillStyle = '#ffb30066';
    context.strokeStyle = '#7a4b00';
    for (const box of this.highlight) {
      context.fillRect(...this.toScreen(box));
      context.strokeRect(...this.toScreen(box));
    }
    if (this.showsTree) this.paintTree();
    this.paintPins();
    context.strokeStyle = '#e01010';
    context.lineWidth = 2;
    for (const marker of this.scene.layout.markers) {
      const [left, top, width, height] = this.toScreen(marker.box);
      context.strokeRect(left - 4, top - 4, width + 8, height + 8);
    }
  }

  paintTree() {
    const context = this.overlay;
    const {cells, uses} = this.scene.layout;
    for (const use of uses) {
      for (const node of cells[use.cell].tree) {
        const [left, top, width, height] = this.toScreen(placed(use.matrix, node.box));
        if (width < 12 && height < 12) continue;
        // Outer nodes stand further off, so that nested ones stay apart.
        const gap = node.isLeaf ? 0 : Math.max(2, 9 - 3 * node.depth);
        context.strokeStyle = node.isLeaf ? '#111' : node.name === 'slice' ? '#0a58ca' : '#0a7d33';
        context.lineWidth = node.isLeaf ? 1 : 2;
        context.strokeRect(left - gap, top - gap, width + 2 * gap, height + 2 * gap);
        if (node.isLeaf && context.measureText(node.name).width < width && height > 16) this.label(node.name, left + 2, top + 9);
      }
    }
  }

  paintPins() {
    const {box, pins, nets} = this.scene.layout;
    /** @type {Box[]} */
    const taken = [];
    for (const pin of pins) {
      const [left, top, width, height] = this.toScreen(pin.box);
      const name = nets[pin.net].name;
      const length = this.overlay.measureText(name).width;
      const [x, y] = pin.box[0] === box[0] ? [left - 4 - length, top + height / 2] :
          pin.box[2] === box[2] ? [left + width + 4, top + height / 2] :
          [left + (width - length) / 2, pin.box[1] === box[1] ? top + height + 9 : top - 9];
      // Crowded names appear as the view comes nearer.
      if (taken.some((other) => touches(other, [x, y, x + length, y + 11]))) continue;
      taken.push([x, y, x + length, y + 11]);
      this.label(name, x, y);
    }
  }

  /** @param {string} text @param {number} x @param {number} y */
  label(text, x, y) {
    Object.assign(this.overlay, {textBaseline: 'middle', fillStyle: '#ffffffd0'});
    this.overlay.fillRect(x - 1, y - 7, this.overlay.measureText(text).width + 2, 14);
    this.overlay.fillStyle = '#111';
    this.overlay.fillText(text, x, y);
  }

  /** @param {(place: Box) => void} onPick */
  listen(onPick) {
    const canvas = this.overlay.canvas;
    /** @type {{x: number, y: number, travel: number} | undefined} */
    let drag;
    canvas.onpointerdown = (event) => {
      drag = {x: event.clientX, y: event.clientY, travel: 0};
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      element('position').textContent = this.toLayout(event.offsetX, event.offsetY).map((at) => (at / 1000).toFixed(3)).join(', ') + ' µm';
      if (!drag) return;
      const [dx, dy] = [event.clientX - drag.x, event.clientY - drag.y];
      drag = {x: event.clientX, y: event.clientY, travel: drag.travel + Math.hypot(dx, dy)};
      this.move(dx, dy);
    };
    canvas.onpointerup = (event) => {
      const [x, y] = this.toLayout(event.offsetX, event.offsetY);
      const reach = this.view.pixel;
      if (drag && drag.travel < 4) onPick([x - reach, y - reach, x + reach, y + reach]);
      drag = undefined;
    };
    canvas.onpointercancel = () => {
      drag = undefined;
    };
    canvas.addEventListener('wheel', (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      this.move(0, 0, Math.exp(-pixels / 500), this.toLayout(event.offsetX, event.offsetY));
    }, {passive: false});
    /** @type {Record<string, [number, number, number]>} */
    const moves = {
      'ArrowLeft': [60, 0, 1], 'ArrowRight': [-60, 0, 1], 'ArrowUp': [0, 60, 1], 'ArrowDown': [0, -60, 1],
      '+': [0, 0, 1.4], '=': [0, 0, 1.4], '-': [0, 0, 1 / 1.4],
    };
    canvas.onkeydown = (event) => {
      if (event.key === 'f') this.fit();
      if (event.key in moves) this.move(...moves[event.key]);
    };
    addEventListener('resize', () => this.paint());
  }
}
