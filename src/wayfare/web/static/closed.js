// The links that the visitor has closed, to see what changes.
import { byId, make } from "./dom.js";

// `links` holds the title of each, and the conditions that leave it out.
export const closed = { links: [], onChange: () => {} };

export function setClosed(links) {
  closed.links = links;
  const chip = (link) => {
    const button = make("button", { type: "button", ariaLabel: `Open ${link.title}` }, `${link.title} ×`);
    button.onclick = () => (setClosed(links.filter((one) => one !== link)), closed.onChange());
    return button;
  };
  byId("closed").hidden = !links.length;
  byId("closed").querySelector(".chips").replaceChildren(...links.map(chip));
}
