// Requests to the server that this page came from.
import { byId } from "./dom.js";

const given = new URLSearchParams(location.hash.slice(1)).get("token");
if (given) {
  sessionStorage.setItem("token", given);
  history.replaceState(null, "", "/");
}

// A refusal is thrown as the server wrote it: its kind, its message and perhaps its field.
export async function request(path, settings = {}) {
  const token = sessionStorage.getItem("token");
  const headers = { ...settings.headers, ...(token && { Authorization: `Bearer ${token}` }) };
  const reply = await fetch(path, { ...settings, headers }).catch(() => {
    throw { message: "The server does not answer. Is it still running, and is the file unchanged and not too large?" };
  });
  if (!reply.ok) throw await reply.json().catch(() => ({ message: `The server failed (${reply.status}).` }));
  return reply;
}

export const get = async (path, query = {}) => (await request(`${path}?${new URLSearchParams(query)}`)).json();

export async function post(path, body) {
  const asJson = { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  return (await request(path, { method: "POST", ...(body instanceof FormData ? { body } : asJson) })).json();
}

let running = 0;

export async function busy(activity, work) {
  running += 1;
  byId("busy").textContent = activity;
  try {
    return await work();
  } finally {
    if (--running === 0) byId("busy").textContent = "";
  }
}

// What the page needs before it can show anything: the examples, and the options of reading.
export const started = get("/page/start");
