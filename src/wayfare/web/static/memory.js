// Keeps this tab's work across a reload: its settings in the session, and its files in the browser's own database.
const KEPT_MILLISECONDS = 24 * 3600 * 1000;
const tab = sessionStorage.getItem("tab") ?? `${Date.now()}-${Math.random()}`;
sessionStorage.setItem("tab", tab);

const finished = (request) =>
  new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }));

async function store() {
  const opening = indexedDB.open("wayfare");
  opening.onupgradeneeded = () => opening.result.createObjectStore("files");
  return (await finished(opening)).transaction("files", "readwrite").objectStore("files");
}

export const remember = (name, value) => sessionStorage.setItem(name, JSON.stringify(value));
export const recall = (name) => JSON.parse(sessionStorage.getItem(name));

// A browser that refuses to store files only loses them at a reload.
export const rememberFiles = (files) => store().then((kept) => finished(kept.put(files, tab))).catch(() => {});

export async function recallFiles() {
  try {
    const kept = await store();
    for (const key of await finished(kept.getAllKeys())) {
      if (key !== tab && Date.now() - parseInt(key) > KEPT_MILLISECONDS) kept.delete(key);
    }
    return (await finished(kept.get(tab))) ?? {};
  } catch {
    return {};
  }
}
