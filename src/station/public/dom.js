// Whatever comes from the station enters the page through these, as text.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  fill(element, ...children);
  return element;
}

/** Children may be nested in arrays; false and null stand for none. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child !== false && child != null));
}

/** An attribute that is a function listens for the event of its name. */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function byId(id) {
  return document.getElementById(id);
}

export function table(className, titles, rows) {
  const head = html(
    'tr',
    {},
    titles.map((title) => html('th', { scope: 'col' }, title)),
  );
  return html('table', { class: className }, html('thead', {}, head), html('tbody', {}, rows));
}

export function row(cells, attributes = {}) {
  return html(
    'tr',
    attributes,
    cells.map((cell) => html('td', {}, cell)),
  );
}

export function hint(text) {
  return html('p', { class: 'hint' }, text);
}
