// The visitor's table, with the role of each column above it. A change reads the table again.
import { byId, make, menu, plural, tick } from "./dom.js";

const WEEKDAY_ROLES = /^(mon|tues|wednes|thurs|fri|satur|sun)day$/;

function roleMenu(header, { roles, found, reading, reread }) {
  const role = Object.keys(found).find((one) => found[one] === header && one in roles) ?? "";
  const isWeekday = Object.keys(found).some((one) => found[one] === header && WEEKDAY_ROLES.test(one));
  const control = menu([["", isWeekday ? "Runs that day" : "–"], ...Object.entries(roles)], role);
  Object.assign(control, { ariaLabel: `Role of ${header}`, className: role || isWeekday ? "given" : "" });
  // A role is taken away by giving it to another column.
  control.options[0].disabled = Boolean(role) && reading.columns?.[role] !== header;
  control.onchange = () => {
    const others = Object.entries(reading.columns ?? {}).filter(([, name]) => name !== header);
    reread({ columns: Object.fromEntries(control.value ? [...others, [control.value, header]] : others) });
  };
  return control;
}

// Ticks for the columns that add up to one option, such as the cost.
function sumRow(title, option, chosen, columns, reread) {
  const ticked = new Set(chosen);
  const cell = ({ header, summable }) => {
    if (!summable) return make("td");
    const input = make("input", { type: "checkbox", checked: ticked.has(header), ariaLabel: `${title}: ${header}` });
    input.onchange = () => {
      ticked[input.checked ? "add" : "delete"](header);
      const isBuiltIn = (name) => !columns.some((column) => column.header === name);
      reread({ [option]: [...ticked].filter((name) => !isBuiltIn(name)) });
    };
    return make("td", { className: "number" }, tick("", input));
  };
  return make("tr", { className: "roles" }, make("th", { scope: "row" }, title), ...columns.map(cell));
}

function controlRows(columns, table, state) {
  const { kind, view, reading, reread } = state;
  const rows = [];
  if (table.has_roles) {
    const menus = columns.map(({ header }) => make("td", {}, roleMenu(header, state)));
    rows.push(make("tr", { className: "roles" }, make("th", { scope: "row" }, "Role"), ...menus));
  }
  if (kind === "links" && columns.some((column) => column.summable)) {
    const cost = reading.cost?.length ? [reading.cost].flat() : Object.keys(view?.info.cost.terms ?? {});
    const time = reading.travel_time?.length ? reading.travel_time : (view?.travel_time ?? []);
    rows.push(sumRow("Price", "cost", cost, columns, reread), sumRow("Time", "travel_time", time, columns, reread));
  }
  return rows;
}

// `state` has the `kind` of data, the titles of its `roles`, the column `found` for each, and how it is read.
export function showSheet(table, state) {
  byId("sheet").hidden = !table;
  if (!table) return;
  const withRole = new Set(Object.values(state.found));
  const columns = table.columns.map((column) => ({ ...column, summable: column.numeric && !withRole.has(column.header) }));
  const side = (column) => ({ className: column.numeric ? "number" : "" });
  const headers = make("tr", {}, make("th"), ...columns.map((column) => make("th", side(column), column.header)));
  const row = (_, at) => make("tr", {}, make("th"), ...columns.map((column) => make("td", side(column), column.cells[at])));
  const holder = byId("sheet-table");
  const [scrolled, focused] = [holder.scrollLeft, holder.contains(document.activeElement) && document.activeElement.ariaLabel];
  const head = make("thead", {}, ...controlRows(columns, table, state), headers);
  holder.replaceChildren(make("table", {}, head, make("tbody", {}, ...columns[0].cells.map(row))));
  holder.scrollLeft = scrolled;
  [...holder.querySelectorAll("input, select")].find((control) => control.ariaLabel === focused)?.focus();
  byId("sheet-title").textContent = table.has_roles ? `Your table: ${plural(table.rows, "row")}` : `The first of ${plural(table.rows, "link")}`;
}
