// The lists beside the picture. Names from the design reach the page through textContent alone.

/** @param {string[]} columns @param {(() => void)=} onClick @returns {HTMLElement} */
function row(columns, onClick) {
  const line = document.createElement(onClick ? 'button' : 'div');
  for (const text of columns) line.appendChild(document.createElement('span')).textContent = text;
  if (onClick) line.onclick = onClick;
  return line;
}

/** @param {string} id @param {HTMLElement[]} rows */
function fill(id, rows) {
  element(id).textContent = '';
  for (const line of rows) element(id).append(line);
}

/** @param {number} value @returns {string} */
function figure(value) {
  return value.toFixed(value < 10 ? 3 : 1);
}

/** @param {boolean[]} shown @param {() => void} onChange */
function showLayers(shown, onChange) {
  const isUsed = design.layers.map(() => false);
  for (const {boxes, cuts} of design.layouts.flatMap((layout) => layout.cells)) {
    for (let i = 0; i < boxes.length; i += 7) isUsed[boxes[i]] = true;
    for (let i = 0; i < cuts.length; i += 9) isUsed[cuts[i]] = true;
  }
  design.layers.forEach((layer, index) => {
    if (!isUsed[index]) return;
    const box = Object.assign(document.createElement('input'), {type: 'checkbox', checked: shown[index]});
    box.onchange = () => {
      shown[index] = box.checked;
      onChange();
    };
    const swatch = Object.assign(document.createElement('span'), {className: 'swatch'});
    swatch.style.backgroundColor = layer.colour;
    element('layers').appendChild(document.createElement('label')).append(box, swatch, layer.name);
  });
}

/** @param {Net[]} nets @param {string | undefined} chosen @param {(net: number) => void} onChoose */
function showNets(nets, chosen, onChoose) {
  const mostRows = 500;
  const wanted = input('search').value.toLowerCase();
  const found = [...nets.keys()].filter((net) => nets[net].name.toLowerCase().includes(wanted));
  const rows = found.slice(0, mostRows).map((net) => {
    const line = row([nets[net].name, figure(nets[net].total)], () => onChoose(net));
    line.classList.toggle('chosen', nets[net].name === chosen);
    return line;
  });
  if (found.length > mostRows) rows.push(row([`and ${found.length - mostRows} more; type to find them`]));
  fill('nets', rows);
}

/** @param {Net[]} nets @param {number} net @param {(net: number) => void} onChoose @returns {HTMLElement[]} */
function parasiticsOf(nets, net, onChoose) {
  const {total, ground, ohms, coupling, feeds} = nets[net];
  return [
    row(['Capacitance', `${figure(total)} fF`]),
    row(['Resistance to the furthest terminal', `${figure(ohms)} Ω`]),
    ...[...feeds].sort((a, b) => b.millivolts - a.millivolts).map((feed) => row([
      `Drop at ${feed.name}`, `${figure(feed.millivolts)} mV, ${figure(feed.ohms)} Ω, ${feed.percent.toFixed(0)}% of the limit`])),
    row(['To the substrate', `${figure(ground)} fF`]),
    ...[...coupling].sort((a, b) => b[1] - a[1])
        .map(([other, femtofarads]) => row([`To ${nets[other].name}`, `${figure(femtofarads)} fF`], () => onChoose(other))),
  ];
}

/**
 * The shape curve, with a dot for each layout of the page.
 * @param {Layout} shown
 */
function showCurve(shown) {
  const context = drawingOn('curve');
  const {width, height} = context.canvas;
  const sizes = design.layouts.map(({box}) => [box[2] - box[0], box[3] - box[1]]);
  const [xs, ys] = [0, 1].map((axis) => sizes.map((size) => size[axis]))
      .map((sides) => [0.8 * Math.min(...sides), 1.1 * Math.max(...sides)]);
  /** @type {(size: number[]) => [number, number]} */
  const at = (size) => [(size[0] - xs[0]) / (xs[1] - xs[0]) * width, (ys[1] - size[1]) / (ys[1] - ys[0]) * height];
  Object.assign(context, {fillStyle: 'white', strokeStyle: '#999', lineWidth: 2, font: '20px sans-serif'});
  context.fillRect(0, 0, width, height);
  context.beginPath();
  design.curve.forEach((size, index) => {
    context.lineTo(...at([size[0], design.curve[Math.max(0, index - 1)][1]]));
    context.lineTo(...at(size));
  });
  context.stroke();
  context.fillStyle = '#777';
  context.fillText('height against width', 8, height - 8);
  sizes.forEach((size, index) => {
    context.fillStyle = design.layouts[index] === shown ? '#e07b00' : '#3f74d6';
    context.beginPath();
    context.arc(...at(size), design.layouts[index] === shown ? 9 : 5, 0, 2 * Math.PI);
    context.fill();
  });
}

class SourcePanel {
  /** @param {(line: number) => void} onChoose */
  constructor(onChoose) {
    this.onChoose = onChoose;
    this.files = design.sources.map(({text}) => text.split('\n'));
    let count = 0;
    this.firstLines = this.files.map((lines) => (count += lines.length) - lines.length);
    this.menu = /** @type {HTMLSelectElement} */ (element('file'));
    for (const {name} of design.sources) this.menu.add(new Option(name));
    this.menu.onchange = () => this.open(this.menu.selectedIndex);
    this.open(this.files.length - 1);
  }

  /** @param {number} file */
  open(file) {
    this.menu.selectedIndex = file;
    fill('source', this.files[file].map((text, index) => {
      const line = Object.assign(document.createElement('div'), {textContent: text});
      line.dataset.number = String(index + 1);
      line.onclick = () => this.onChoose(this.firstLines[file] + index);
      return line;
    }));
  }

  /** @param {number} line @returns {number} */
  fileOf(line) {
    return this.firstLines.filter((first) => first <= line).length - 1;
  }

  /** @param {number} line @returns {string} */
  nameOf(line) {
    const file = this.fileOf(line);
    return `${design.sources[file].name}:${line - this.firstLines[file] + 1}`;
  }

  /** @param {number} line */
  mark(line) {
    element('source').querySelector('.chosen')?.classList.remove('chosen');
    if (line < 0) return;
    const file = this.fileOf(line);
    if (file !== this.menu.selectedIndex) this.open(file);
    const text = element('source').children[line - this.firstLines[file]];
    text.classList.add('chosen');
    text.scrollIntoView({block: 'nearest', inline: 'start'});
  }
}
