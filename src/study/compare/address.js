// Keeps the viewer's state in the fragment of the page's address, so that a view can be passed on.

/** Browsers limit how often a page may change its address. In milliseconds. */
const ADDRESS_DELAY = 200;

let addressTimer = 0;

/** @type {(fields: Record<string, string | number | undefined>) => void} */
function writeAddress(fields) {
  clearTimeout(addressTimer);
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  addressTimer = setTimeout(() => history.replaceState(null, "", `#${new URLSearchParams(given)}`), ADDRESS_DELAY);
}

/**
 * The fields of the fragment, or null if it is only a link within the page.
 * @type {() => ?{text: (name: string) => ?string, number: (name: string, usual: number) => number}}
 */
function readAddress() {
  if (!location.hash.includes("=")) return null;
  const fields = new URLSearchParams(location.hash.slice(1));
  const number = (name, usual) => {
    const value = parseFloat(fields.get(name));
    return Number.isFinite(value) ? value : usual;
  };
  return { text: (name) => fields.get(name), number };
}

