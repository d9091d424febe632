// The document that the page holds. Lengths are in nanometres. A line is counted through all the sources from 0,
// and -1 stands for no line or no net.

/** @typedef {[number, number, number, number]} Box Left, bottom, right and top. */
/** @typedef {[number, number, number, number, number, number]} Matrix As a canvas takes it. */
/** @typedef {{name: string, colour: string, opacity: number, conducts: boolean}} Layer */
/** @typedef {{name: string, box: Box, depth: number, isLeaf: boolean}} TreeNode */
/**
 * @typedef {object} Cell
 * @property {Box} box
 * @property {number[]} boxes In sevens: layer, x, y, width, height, net of the cell, line.
 * @property {number[]} cuts In nines: layer, x, y, width, height, columns, rows, x pitch, y pitch.
 * @property {boolean} isModule
 * @property {string[]} about
 * @property {TreeNode[]} tree
 */
/** @typedef {{cell: number, matrix: Matrix, nets: number[], path: string, line: number}} Use */
/** @typedef {{name: string, millivolts: number, ohms: number, percent: number}} Feed */
/** @typedef {{name: string, total: number, ground: number, ohms: number, coupling: [number, number][], feeds: Feed[]}} Net */
/** @typedef {{message: string, box: Box, line: number}} Marker */
/**
 * @typedef {object} Layout
 * @property {Box} box
 * @property {string} options
 * @property {Cell[]} cells
 * @property {Use[]} uses Every placed cell, flat, from the top one.
 * @property {Net[]} nets
 * @property {{net: number, box: Box}[]} pins
 * @property {Marker[]} markers
 */
/**
 * @typedef {object} Design
 * @property {Layer[]} layers From the bottom up.
 * @property {{name: string, text: string}[]} sources
 * @property {[number, number][]} curve
 * @property {Layout[]} layouts
 * @property {number} firstShown
 */

/** @param {string} id @returns {HTMLElement} */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id @returns {HTMLInputElement} */
function input(id) {
  return /** @type {HTMLInputElement} */ (element(id));
}

/** @param {string} id @returns {CanvasRenderingContext2D} */
function drawingOn(id) {
  return /** @type {CanvasRenderingContext2D} */ (/** @type {HTMLCanvasElement} */ (element(id)).getContext('2d'));
}

/** @type {Design} */
const design = JSON.parse(element('data').textContent ?? '');
