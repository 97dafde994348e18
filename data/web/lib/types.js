// The parts of the replies that the page reads. docs/code/protocol.md and web.md describe them.

/**
 * @typedef {"on" | "off"} Power
 * @typedef {{date: string, power: Power, brightness: number}} Change
 * @typedef {Record<"low" | "middle" | "high" | "wind" | "wind_from" | "rain" | "snow" |
 *   "visibility" | "temperature", number | null> & {stale: boolean}} Weather
 * @typedef {{name: string, connected: boolean, mode: string | null, modes?: string[]}} Output
 * @typedef {{power: "on" | "standby" | "unknown", input: "moonpane" | "other" | "unknown"}} Tv
 * @typedef {{name: string, origin: string}} Landscape
 *
 * @typedef {object} Status
 * @property {string | null} scene
 * @property {boolean} paused
 * @property {boolean} looping
 * @property {string[]} playlist
 * @property {string} date
 * @property {boolean} date_chosen
 * @property {number} latitude
 * @property {string} location
 * @property {string} location_source
 * @property {string | null} place
 * @property {string | null} time_zone
 * @property {Weather | null} weather
 * @property {{scene: string, name: string, facing: number | null, choices: Landscape[]} | null}
 *   landscape
 * @property {Power} power
 * @property {number} brightness
 * @property {boolean} power_manual
 * @property {boolean} brightness_manual
 * @property {Change | null} next_change
 * @property {Change | null} next_screen_change
 * @property {{date: string} | null} sleep_until
 * @property {string} version
 * @property {string | null} last_error
 * @property {string[]} warnings
 * @property {Tv[]} tvs
 * @property {Output[]} outputs
 *
 * @typedef {object} Parameter
 * @property {string} name
 * @property {string} type
 * @property {string} help
 * @property {number} [min]
 * @property {number} [max]
 * @property {string[]} [choices]
 * @property {string | number | boolean} value
 * @property {boolean} is_set
 * @property {boolean} [follows_weather]
 * @property {number} [from_weather]
 *
 * @typedef {{name: string, description: string, origin: string, revision: string,
 *   error?: string}} Scene
 *
 * @typedef {object} Setting
 * @property {string} key
 * @property {string} type
 * @property {string} help
 * @property {string} value
 * @property {string} default
 * @property {"default" | "file" | "saved"} source
 * @property {number} [min]
 * @property {number} [max]
 * @property {string[]} [choices]
 * @property {string[]} [names]
 * @property {boolean} [needs_confirmation]
 *
 * @typedef {object} Sky
 * @property {string} utc
 * @property {string} phase_name
 * @property {number} phase
 * @property {number} illuminated_fraction
 * @property {number} moon_altitude_deg
 * @property {string | null} moonrise
 * @property {string | null} next_moonrise
 * @property {string | null} sunrise
 * @property {string | null} sunset
 * @property {string | null} next_sunrise
 * @property {string} next_full_moon
 * @property {string | null} next_eclipse
 * @property {string} next_eclipse_kind
 * @property {number} next_eclipse_moon_altitude_deg
 * @property {string | null} next_solar_eclipse
 * @property {string} next_solar_eclipse_kind
 * @property {number} next_solar_eclipse_obscuration
 *
 * @typedef {{name: string, town: string, region: string | null, country: string | null}} Place
 * @typedef {{id: string, name: string, paired: string, is_this: boolean}} Phone
 *
 * @typedef {{ssid: string, name: string}} NetworkName
 * @typedef {NetworkName & {signal: number, security: "open" | "password" | "unsupported"}} Network
 * @typedef {object} Wifi
 * @property {"online" | "waiting" | "hotspot" | "joining"} state
 * @property {boolean} has_radio
 * @property {boolean} is_wired
 * @property {boolean} is_dismissed
 * @property {NetworkName | null} network
 * @property {string | null} address
 * @property {string | null} country
 * @property {NetworkName[]} saved
 * @property {Network[]} networks
 * @property {{name: string, password: string}} hotspot
 * @property {{message: string} | null} failure
 */
export {};
