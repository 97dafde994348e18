// Requests to moonpane-web.

/** Its message is for the owner to read. */
export class Refusal extends Error {
  /** @param {string} message @param {number} status of HTTP, or 0 if there was no answer */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

export const UNPAIRED = 401;
// A Pi may need 20 seconds to try a shader, and as long again to compile it.
const TIMEOUT_MS = 90000;
const QUOTES = ['""', "''", "“”", "‘’", "„“"];

/**
 * Returns a successful reply, and throws a Refusal for any other. A picture is a Blob.
 * @param {string} path
 * @param {BodyInit} [body] makes it a POST
 * @returns {Promise<any>}
 */
export async function call(path, body) {
  let response, reply;
  try {
    const method = body === undefined ? "GET" : "POST";
    response = await fetch(`api/${path}`, {method, body, signal: AbortSignal.timeout(TIMEOUT_MS)});
    if (response.headers.get("Content-Type") === "image/jpeg") return await response.blob();
    reply = await response.json();
  } catch {
    throw new Refusal("moonpane did not answer. Check that it is plugged in, and that this " +
      "phone is on the same network.", 0);
  }
  if (!reply.ok) throw new Refusal(reply.error, response.status);
  return reply;
}

/** The socket has no escapes, so a word takes a kind of quote that it does not hold.
 * @param {string | number} word */
function quote(word) {
  const text = String(word).replace(/[\r\n]+/g, " ");
  if (/^[\w.:%+-]+$/.test(text)) return text;
  const pair = QUOTES.find(([, close]) => !text.includes(close));
  if (!pair) throw new Refusal("This text has every kind of quotation mark. Take one out.", 0);
  return pair[0] + text + pair[1];
}

/** Sends one of the socket's requests. @param {...(string | number)} words */
export function request(...words) {
  return call("request", words.map(quote).join(" "));
}

/** @param {string} name @param {Blob} shader */
export function addShader(name, shader) {
  return call("request", new Blob([`add ${shader.size} ${quote(name)}\n`, shader]));
}

/** @param {string} command @param {Blob} picture @param {...string} words that follow its size */
export function sendPicture(command, picture, ...words) {
  const line = [command, picture.size, ...words].map(quote).join(" ");
  return call("picture", new Blob([`${line}\n`, picture]));
}

/** Sends one of moonpane-wifi's requests. @param {string} name @param {object} [details] */
export function wifiRequest(name, details) {
  return call("wifi", JSON.stringify({request: name, ...details}));
}
