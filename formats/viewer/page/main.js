// What is selected, and what each control does.

/** @type {Scene[]} Made when first shown. */
const scenes = [];
/** @param {number} index @returns {Scene} */
function sceneOf(index) {
  return scenes[index] ??= new Scene(design.layouts[index]);
}

const stage = new Stage(sceneOf(design.firstShown), pick);
const source = new SourcePanel(selectLine);
/** @type {string | undefined} By name, since another shape may number its nets differently. */
let chosenNet;

/** @param {string} title @param {HTMLElement[]} rows @param {Box[]} boxes @param {number} line @param {number} net */
function select(title, rows, boxes, line = -1, net = -1) {
  chosenNet = stage.scene.layout.nets[net]?.name;
  element('selected').textContent = title;
  fill('details', line < 0 ? rows : [row(['Template', source.nameOf(line)], () => selectLine(line)), ...rows]);
  source.mark(line);
  showNets(stage.scene.layout.nets, chosenNet, selectNet);
  stage.highlight = boxes;
  stage.paintOverlay();
}

function selectNothing() {
  select('Nothing is selected', [], []);
}

/** @param {Use} use @returns {HTMLElement[]} */
function describe(use) {
  return stage.scene.layout.cells[use.cell].about.map((text, index) => row([index === 0 ? use.path + text : text]));
}

/** @param {number} net @param {Part=} part The piece of it that was clicked. */
function selectNet(net, part) {
  const {nets, cells} = stage.scene.layout;
  const device = part && !cells[part.use.cell].isModule ? describe(part.use) : [];
  select(nets[net].name, [...device, ...parasiticsOf(nets, net, selectNet)], stage.scene.boxesOfNet(net), part?.line, net);
}

/** @param {number} line */
function selectLine(line) {
  select(source.nameOf(line), [], stage.scene.boxesOfLine(line), line);
}

/** @param {Box} place */
function pick(place) {
  const part = stage.scene.partAt(place, stage.shown);
  const use = stage.scene.deviceAt(place);
  if (part) {
    selectNet(part.net, part);
  } else if (use) {
    const {box, about} = stage.scene.layout.cells[use.cell];
    select(use.path + about[0], describe(use).slice(1), [placed(use.matrix, box)], use.line);
  } else {
    selectNothing();
  }
}

/** @param {number} index */
function showShape(index) {
  const layout = (stage.scene = sceneOf(index)).layout;
  const [width, height] = [(layout.box[2] - layout.box[0]) / 1000, (layout.box[3] - layout.box[1]) / 1000];
  element('size').textContent = `${width} × ${height} µm, ${(width * height).toFixed(1)}\u00a0µm²`;
  element('options').textContent = layout.options || 'as asked for';
  element('checks').textContent = layout.markers.length === 0 ? 'Checks are clean' : `Violations: ${layout.markers.length}`;
  element('checks').classList.toggle('failed', layout.markers.length > 0);
  fill('markers', layout.markers.map(({message, box, line}) => row([message], () => {
    select(message, [], [], line);
    stage.fit([box[0] - 500, box[1] - 500, box[2] + 500, box[3] + 500], 0.5);
  })));
  showCurve(layout);
  const net = layout.nets.findIndex(({name}) => name === chosenNet);
  if (net >= 0) {
    selectNet(net);
  } else {
    selectNothing();
  }
  stage.fit();
}

/** @type {(stamp: string, error: string) => void} Called by the status file. */
let onStatus = () => {};

/**
 * Follows `cairo view --watch`. A page from a file may not fetch, but it may load a script.
 * @param {string} statusFile @param {string} ownStamp
 */
function watch(statusFile, ownStamp) {
  onStatus = (stamp, error) => {
    if (element('error').textContent !== error) Object.assign(element('error'), {textContent: error, hidden: error === ''});
    if (stamp === ownStamp) return;
    history.replaceState({view: stage.view, hidden: design.layers.filter((_, i) => !stage.shown[i]).map(({name}) => name),
      showsTree: stage.showsTree, net: chosenNet}, '');
    location.reload();
  };
  setInterval(() => {
    const script = document.head.appendChild(document.createElement('script'));
    script.onload = script.onerror = () => script.remove();
    script.src = `./${encodeURIComponent(statusFile)}?${Date.now()}`;
  }, 400);
}

function start() {
  /** @type {{view: View, hidden: string[], showsTree: boolean, net: string | undefined} | null} */
  const beforeRebuild = history.state;
  stage.shown = design.layers.map(({name}) => !beforeRebuild?.hidden.includes(name));
  stage.showsTree = input('tree').checked = beforeRebuild?.showsTree ?? false;
  chosenNet = beforeRebuild?.net;
  showLayers(stage.shown, () => stage.paint());
  Object.assign(input('shape'), {max: design.layouts.length - 1, value: design.firstShown});
  element('shapes').hidden = design.layouts.length === 1;
  input('shape').oninput = () => showShape(input('shape').valueAsNumber);
  input('tree').onchange = () => {
    stage.showsTree = input('tree').checked;
    stage.paintOverlay();
  };
  input('search').oninput = () => showNets(stage.scene.layout.nets, chosenNet, selectNet);
  element('fit').onclick = () => stage.fit();
  addEventListener('keydown', (event) => event.key === 'Escape' && selectNothing());
  showShape(design.firstShown);
  // A close view stays where it was, and a view of the whole follows the new outline.
  if (beforeRebuild && beforeRebuild.view.pixel < 0.6 * stage.view.pixel) {
    stage.view = beforeRebuild.view;
    stage.paint();
  }
}

start();
