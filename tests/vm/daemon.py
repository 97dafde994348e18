"""A daemon started by hand in the bare virtual machine, straight from the build."""
import json

from vm.remote import Remote
from vm.waiting import DAEMON_ENVIRONMENT, wait_for


class Daemon(Remote):
    """Keeps its files in a folder of its own. `speed` is for moonpane-fakeclock."""

    def __init__(self, machine, program, arguments, config="", stdin="/dev/null", speed=1):
        self.folder = machine.run("mktemp -d")
        self.speed = speed
        super().__init__(machine, f"{program.parent}/moonpanectl --socket {self.folder}/socket")
        self.configure(config)
        machine.run(f"""
            cd {self.folder}
            (
              set +e
              export {DAEMON_ENVIRONMENT} FAKE_SPEED={speed}
              export XDG_CACHE_HOME=/run/cache  # so that each shader is compiled only once
              {program} --socket socket --config config --state-dir . {arguments} <{stdin} &
              echo $! >pid
              wait $!
              echo $? >status
            ) >log 2>&1 &""")
        wait_for(self.is_listening, "the socket")

    def is_listening(self):
        if self.machine.attempt(f"cd {self.folder}; test -S socket -a -s pid").returncode == 0:
            return True
        assert self.exit_status() == "", self.log
        return False

    def let_pass(self, seconds):
        """On the daemon's own clock. It serves a request only after the timers that are due."""
        self.machine.run(f"sleep {seconds / self.speed}")
        return self.status()

    def configure(self, config):
        self.machine.write(f"{self.folder}/config", config)

    def reconfigure(self, config):
        self.configure(config)
        self.ask("reload")

    def watch(self):
        """Returns a function that lists the events since."""
        def events():
            return [json.loads(line) for line in self.machine.read(path).splitlines()]

        path = f"{self.folder}/events"
        self.machine.run(f": >{path}; {self.command} --json watch >>{path} 2>/dev/null &")
        wait_for(lambda: self.ask("brightness auto") and events(), "the watcher")
        return events

    def watch_outputs(self):
        """Returns a function that waits for so many changes, and lists each (name, connected)
        since. The log drops repeats."""
        def changes():
            return [(event["name"], event["connected"]) for event in events()
                    if event.get("event") == "output"]

        events = self.watch()
        return lambda count: wait_for(lambda: len(seen := changes()) >= count and seen, "changes")

    @property
    def pid(self):
        return self.machine.read(f"{self.folder}/pid")

    @property
    def log(self):
        return self.machine.read(f"{self.folder}/log")

    def exit_status(self):
        """Empty while it runs."""
        return self.machine.attempt(f"echo $(<{self.folder}/status)").stdout

    def stop(self):
        """Sends SIGTERM, and insists on an exit status of 0."""
        if not self.exit_status():
            self.machine.run(f"kill -TERM $(<{self.folder}/pid)")
        assert wait_for(self.exit_status, "the daemon to exit") == "0", self.log

    def close(self):
        """Frees the screen for the next test, whatever has happened."""
        try:
            print(self.log)
            self.stop()
        finally:
            if not self.exit_status():
                self.machine.run(f"kill -KILL $(<{self.folder}/pid)")
