// What the daemon last said, kept up to date by its events.
/** @import {Parameter, Phone, Scene, Setting, Sky, Status, Wifi} from "./types.js" */
import {call, Refusal, request, UNPAIRED, wifiRequest} from "./api.js";
import {updateAll} from "./dom.js";

/** The replies are there once `isLoaded` is true. */
export const model = {
  /** @type {"connecting" | "unpaired" | "online" | "offline"} */
  link: "connecting",
  isLoaded: false,
  status: /** @type {Status} */ ({}),
  /** @type {Parameter[]} */
  parameters: [],
  /** @type {Scene[]} */
  scenes: [],
  /** @type {Setting[]} */
  settings: [],
  /** @type {{key: string, endsAt: number} | null} */
  trial: null,
  sky: /** @type {Sky} */ ({}),
  /** @type {Phone[]} */
  phones: [],
  /** Only the card image manages Wi-Fi. @type {Wifi | null} */
  wifi: null,
};

/** Each gives its part of the model. @satisfies {Record<string, () => Promise<object>>} */
const READERS = {
  status: async () => ({status: await request("status")}),
  parameters: () => request("get").then(({parameters}) => ({parameters}), error => {
    if (error.status !== 200) throw error;
    return {parameters: []}; // no scene is showing
  }),
  scenes: async () => ({scenes: (await request("list")).scenes}),
  settings: async () => {
    const {settings, trial} = await request("config", "get");
    return {settings, trial: trial && {key: trial.key, endsAt: Date.now() + 1000 * trial.seconds}};
  },
  sky: async () => ({sky: await call("sky")}),
  phones: async () => ({phones: (await call("phones")).phones}),
  wifi: () => wifiRequest("status").then(wifi => ({wifi}), error => {
    if (![404, 503].includes(error.status)) throw error;
    return {};
  }),
};
/** @typedef {keyof typeof READERS} Part */
const ALL_PARTS = /** @type {Part[]} */ (Object.keys(READERS));

/** What an event may change, beside the status. @type {Record<string, Part[]>} */
const CHANGED_BY = {
  ready: ALL_PARTS,
  reload: ALL_PARTS,
  config: ["settings", "sky"],
  scene: ["parameters"],
  parameter: ["parameters"],
  weather: ["parameters"],
  scenes: ["scenes", "settings", "parameters"],
  date: ["sky"],
  phones: ["phones"],
};

const RETRY_MS = 2000;
const WIFI_MS = 2000;
const CONNECT_MS = 10000;
const SILENCE_MS = 45000; // the server pings every 20 seconds
const SKY_MS = 600000;
const WEATHER_EASING_MS = 240000; // a value that follows the weather moves with no event

/** @type {EventSource | undefined} */
let events;
let timer = 0, skyReadAt = 0, weatherSettlesAt = 0;
/** @type {Set<Part>} */
const stale = new Set();
let reading = Promise.resolve();
let abandonReading = () => {};

/** @param {string} key */
export function setting(key) {
  const found = model.settings.find(each => each.key === key);
  if (!found) throw new Error(`moonpane has no setting ${key}`);
  return found;
}

async function readStale() {
  const parts = [...stale];
  stale.clear();
  if (!parts.length) return;
  const version = model.status.version;
  // A request that was under way when the phone fell asleep may never be answered.
  /** @type {Promise<void>} */
  const abandoned = new Promise(resolve => { abandonReading = resolve; });
  try {
    const fresh = await Promise.race([Promise.all(parts.map(part => READERS[part]())), abandoned]);
    if (!fresh) return;
    Object.assign(model, ...fresh);
  } catch (error) {
    lose(error);
    return;
  }
  if (version && version !== model.status.version) location.reload();
  if (parts.includes("sky")) skyReadAt = Date.now();
  if (parts.length === ALL_PARTS.length) {
    Object.assign(model, {isLoaded: true, link: "online"});
    if (model.wifi) offerTime();
  }
  updateAll();
}

/** A Pi has no clock that runs while it is off. It takes this one only if it has no better. */
async function offerTime() {
  const reply = await wifiRequest("time", {seconds: Date.now() / 1000}).catch(() => null);
  if (reply?.was_set) refresh("status", "sky");
}

/** Resolves once the model is at least as new as this call. @param {...Part} parts */
export function refresh(...parts) {
  parts.forEach(part => stale.add(part));
  return reading = reading.then(readStale).catch(reportError);
}

/** Wi-Fi has no events, so it is read again for as long as the element is on the page.
 * @param {HTMLElement} element */
export function watchWifi(element) {
  setTimeout(async () => {
    if (!element.isConnected) return;
    if (model.link === "online" && !document.hidden) await refresh("wifi");
    watchWifi(element);
  }, WIFI_MS);
  return element;
}

/** Sends a request, and waits until the page shows its result.
 * @param {...(string | number)} words */
export async function command(...words) {
  const reply = await request(...words);
  await refresh("status", words[0] === "config" ? "settings" : "parameters");
  return reply;
}

function disconnect() {
  events?.close();
  events = undefined;
  clearTimeout(timer);
  stale.clear(); // the next stream begins by reading everything
  abandonReading();
}

/** @param {unknown} error */
function lose(error) {
  disconnect();
  model.link = error instanceof Refusal && error.status === UNPAIRED ? "unpaired" : "offline";
  if (model.link === "offline") timer = setTimeout(connect, RETRY_MS);
  updateAll();
}

/** @param {MessageEvent<string>} message */
function receive(message) {
  const {event} = JSON.parse(message.data);
  clearTimeout(timer);
  timer = setTimeout(lose, SILENCE_MS);
  if (event !== "ping") refresh("status", ...CHANGED_BY[event] ?? []);
  else if (Date.now() - skyReadAt > SKY_MS) refresh("status", "sky");
  else if (Date.now() < weatherSettlesAt) refresh("parameters");
  if (event === "weather") weatherSettlesAt = Date.now() + WEATHER_EASING_MS;
}

/** A page that is out of sight holds no connection, so it costs the Pi nothing. */
export function connect() {
  disconnect();
  if (document.hidden) return;
  timer = setTimeout(lose, CONNECT_MS);
  const stream = events = new EventSource("api/events");
  stream.onmessage = receive;
  // A stream does not say why it failed, but a request does.
  stream.onerror = async () => {
    stream.close();
    const reason = await call("phones").catch(error => error);
    if (stream === events) lose(reason);
  };
}
