/** Talking to the server. Every address is relative, so each carries the page's token. */

import { sentence } from "./words.js";

/** The server will not do something, and says why in words meant for the user. */
export class Refusal extends Error {}

const GONE =
  "The editor is no longer running. Your work is saved: start ushape edit again to carry on.";

/**
 * @param {string} question One of `QUESTIONS` in web/questions.py.
 * @param {object} form
 */
export async function ask(question, form = {}) {
  return (await post(question, JSON.stringify(form))).json();
}

/**
 * Hand a table to the server.
 * @param {Blob} content
 * @param {string} name
 * @returns {Promise<{ upload: string }>}
 */
export async function upload(content, name) {
  return (await post(`upload?${new URLSearchParams({ name })}`, content)).json();
}

/**
 * Have the browser save an export, and return its name.
 * @param {object} form
 */
export async function download(form) {
  const response = await post("export", JSON.stringify(form));
  const [, name] = (response.headers.get("content-disposition") ?? "").split("UTF-8''");
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await response.blob());
  link.download = decodeURIComponent(name);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return link.download;
}

/**
 * @param {string} route
 * @param {BodyInit} body
 */
async function post(route, body) {
  const response = await fetch(`api/${route}`, { method: "POST", body }).catch(() => null);
  if (!response || response.status === 403) throw new Refusal(GONE);
  if (!response.ok || response.headers.has("refused")) {
    throw new Refusal(sentence(await response.text()));
  }
  return response;
}
