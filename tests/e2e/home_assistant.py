"""A stand-in for Home Assistant, which notes whatever the real one would reject.

The keys and rules are facts taken from Home Assistant 2025.6.3 (Apache License 2.0), in
homeassistant/components/mqtt: schemas.py, discovery.py and each platform's file. A platform's keys
here are only a part of those that it allows. Its manual asks that a component's removal be followed
by a description that omits the component.
"""
import json
import re
import threading

import paho.mqtt.client as paho

from e2e.daemon import wait_for

MESSAGE_KEYS = {"device", "origin", "components", "availability", "availability_mode",
                "availability_topic", "availability_template", "payload_available",
                "payload_not_available", "state_topic", "command_topic", "qos", "encoding"}
DEVICE_KEYS = {"identifiers", "connections", "manufacturer", "model", "model_id", "name",
               "hw_version", "serial_number", "sw_version", "via_device", "suggested_area",
               "configuration_url"}
ORIGIN_KEYS = {"name", "sw_version", "support_url"}
ENTITY_KEYS = {"platform", "unique_id", "name", "icon", "entity_category", "enabled_by_default"}
PLATFORM_KEYS = {
    "light": {"command_topic", "state_topic", "brightness_command_topic", "brightness_state_topic",
              "brightness_scale"},
    "button": {"command_topic", "payload_press"},
    "switch": {"command_topic", "state_topic"},
    "text": {"command_topic", "state_topic"},
    "select": {"command_topic", "state_topic", "options"},
    "number": {"command_topic", "state_topic", "min", "max", "step", "mode", "unit_of_measurement"},
    "sensor": {"state_topic", "device_class", "state_class", "unit_of_measurement", "options"},
}
DISCOVERY_TOPIC = re.compile(r"homeassistant/device/([a-zA-Z0-9_-]+)/config")
STATE_LIMIT = 255


def check_component(component):
    platform = component["platform"]
    assert set(component) <= ENTITY_KEYS | PLATFORM_KEYS[platform]
    assert component["unique_id"]
    assert ("state_topic" if platform == "sensor" else "command_topic") in component
    assert ":" in component.get("icon", ":")
    assert component.get("entity_category") in (
        None, "diagnostic", None if platform == "sensor" else "config")
    assert not any(re.search("[+#]", v) for key, v in component.items() if key.endswith("topic"))
    if platform == "number":
        assert component["min"] < component["max"] and component["step"] >= 0.001
        assert component["mode"] in ("auto", "box", "slider")
    if platform == "select":
        assert isinstance(component["options"], list)
    if platform == "sensor" and "options" in component:
        assert component["options"] and component["device_class"] == "enum"
        assert not {"state_class", "unit_of_measurement"} & set(component)


def check_description(message):
    assert {"device", "origin", "components"} <= set(message) <= MESSAGE_KEYS
    assert set(message["device"]) <= DEVICE_KEYS and message["device"]["identifiers"]
    assert {"name"} <= set(message["origin"]) <= ORIGIN_KEYS
    for component in message["components"].values():
        assert component["platform"] in PLATFORM_KEYS
        if len(component) > 1:
            check_component(component)


def read_state(component, payload):
    """What the entity would show, with None for unknown."""
    platform = component["platform"]
    assert len(payload) <= STATE_LIMIT
    if payload in ("", "None") or (platform == "select" and payload.lower() == "none"):
        return None
    if platform == "number":
        assert component["min"] <= float(payload) <= component["max"]
    if platform == "number" or "unit_of_measurement" in component:
        return float(payload)
    assert payload in component.get("options", [payload])
    assert platform not in ("light", "switch") or payload in ("ON", "OFF")
    return payload


class HomeAssistant:
    """Entities are looked up by name, and the light, which has none, is None."""

    def __init__(self, port, components=None):
        """`components` are those that it had before it lost the broker."""
        self.devices = {}  # the last description of each
        self.components = components or {}
        self.last = {}  # each topic's payload
        self.brightness = None  # of the light, in percent
        self.history = []
        self.faults = []
        self.lock = threading.RLock()
        self.subscribed = threading.Event()
        versions = getattr(paho, "CallbackAPIVersion", None)  # since paho 2
        self.client = paho.Client(versions.VERSION2) if versions else paho.Client()
        self.client.on_message = self.on_message
        self.client.on_subscribe = lambda *_: self.subscribed.set()
        self.client.connect("127.0.0.1", port)
        self.client.subscribe("#")
        self.client.loop_start()
        assert self.subscribed.wait(60)

    def on_message(self, _client, _data, message):
        if message.topic.endswith("/set"):
            return
        with self.lock:
            try:
                self.take(message.topic, message.payload.decode())
            except (AssertionError, KeyError, ValueError) as fault:
                self.faults.append((message.topic, message.payload, fault))

    def take(self, topic, payload):
        self.last[topic] = payload
        self.history.append((topic, payload))
        if topic.endswith("/config"):
            self.discover(DISCOVERY_TOPIC.fullmatch(topic)[1], json.loads(payload))
        for component in self.components.values():
            if component.get("state_topic") == topic:
                read_state(component, payload)
            if component.get("brightness_state_topic") == topic and float(payload):  # 0 is ignored
                self.brightness = float(payload)

    def discover(self, device, message):
        check_description(message)
        self.devices[device] = message
        for key, component in message["components"].items():
            place = device, component["platform"], key
            if len(component) == 1:  # merely to leave it out would not remove it
                self.components.pop(place, None)
            else:
                self.components[place] = component
        unique_ids = [component["unique_id"] for component in self.components.values()]
        assert len(set(unique_ids)) == len(unique_ids)

    def entities(self):
        with self.lock:
            assert not self.faults
            return {component["name"]: component for component in self.components.values()}

    def state(self, name):
        with self.lock:
            entity = self.entities().get(name)
            payload = self.last.get(entity["state_topic"]) if entity else None
            return read_state(entity, payload) if payload else "absent"

    def wait_for_state(self, name, state):
        wait_for(lambda: self.state(name) == state, f"{name} to be {state}")

    def wait_for_brightness(self, percent):
        wait_for(lambda: self.brightness == percent, f"a brightness of {percent}")

    def wait_for_no_removals(self):
        def is_clean():
            with self.lock:
                return self.devices and all(
                    len(component) > 1 for device in self.devices.values()
                    for component in device["components"].values())
        wait_for(is_clean, "a description that omits what was removed")

    def wait_for_error(self, text):
        wait_for(lambda: text in self.state("Last error"), f"'{text}' as the last error")

    def wait_for_availability(self, state):
        def availabilities():
            with self.lock:
                assert not self.faults
                return {self.last.get(d["availability_topic"]) for d in self.devices.values()}
        wait_for(lambda: availabilities() == {state}, f"the device to be {state}")

    def count(self, suffix):
        return sum(topic.endswith(suffix) for topic, _ in self.history[:])

    def publish(self, topic, payload, retain=False):
        """Returns once the broker has it."""
        sent = self.client.publish(topic, payload, qos=1, retain=retain)
        wait_for(sent.is_published, "the broker to take a message")

    def command(self, name, payload=None):
        entity = self.entities()[name]
        self.publish(entity["command_topic"], payload or entity.get("payload_press", "PRESS"))

    def dim(self, percent):
        """As the light's slider does."""
        light = self.entities()[None]
        self.client.publish(light["brightness_command_topic"], percent)
        self.command(None, "ON")

    def close(self):
        self.client.disconnect()
        self.client.loop_stop()
        assert not self.faults
