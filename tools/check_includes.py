#!/usr/bin/python3
"""Checks that the C sources depend on each other in one direction only.

It reports a circle between headers, modules or folders, an include that goes against the order of
the folders, and a header that gives a pure folder a way to reach the outside world.

A module is x.c and x.h. A .c file with no header belongs to the module whose header, in the same
folder, declares what it defines. Declaring something that another module defines counts as
including that module.
"""
import argparse
import graphlib
import posixpath
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

# A folder may include itself and the folders on the rows below. See docs/code/architecture.md.
ROWS = [
    ["window"],
    ["cli", "ctl", "bake", "forecast", "mqtt", "web", "wifi"],
    ["daemon", "doctor", "client"],
    ["output", "kms", "loader"],
    ["trial", "cec", "import", "manifest"],
    ["player", "render"],
    ["config", "state"],
    ["schedule", "scene", "caption"],
    ["glsl", "control", "display"],
    ["feed"],
    ["sky"],
    ["calendar", "weather", "pairing", "hotspot", "landscape"],
    ["system", "image"],
    ["base"],
]
ROW_OF = {folder: number for number, row in enumerate(ROWS) for folder in row}

# These take values and return decisions, so they need no GPU, clock, loop, file or log.
PURE_FOLDERS = ["player", "weather", "pairing", "hotspot"]
IMPURE_HEADERS = ("base/clock.h", "system/timer.h", "base/log.h", "system/paths.h",
                  "GLES2/", "GLES3/", "EGL/", "systemd/", "unistd.h", "fcntl.h")
# A lower folder's header may need it for time_t or struct tm.
IMPURE_IF_INCLUDED_DIRECTLY = ("time.h",)

CIRCLE_FIX = ("hand the lower one what it needs, have it return a value or an event, or move what "
              "they share further down")

COMMENT_OR_LITERAL = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""",
                                re.DOTALL)
DIRECTIVE = re.compile(r"^[ \t]*#(?:\\\n|[^\n])*", re.MULTILINE)
INCLUDE = re.compile(r"""\s*#\s*include\b\s*(?:"(?P<quoted>[^"]+)"|<(?P<angled>[^>]+)>)?""")


@dataclass(frozen=True)
class Dependency:
    """Both files are relative to the source folder. A library's header is as it was written."""
    file: str
    line: int
    target: str
    symbol: str = ""  # that the file declares and the target defines, if this is no #include

    def __str__(self) -> str:
        if self.symbol:
            return f"declares {self.symbol}, which is defined in {self.target}"
        return f"includes {self.target}"


@dataclass(frozen=True)
class Fault:
    file: str
    line: int
    text: str
    steps: tuple[Dependency, ...] = ()

    def describe(self, root: Path) -> str:
        steps = [f"\n    {root / step.file}:{step.line}: {step}" for step in self.steps]
        return f"{root / self.file}:{self.line}: {self.text}" + "".join(steps)


def blank(text: str) -> str:
    """Keeps every character's place, and so its line."""
    return re.sub(r"[^\n]", " ", text)


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def outer_statements(code: str) -> Iterator[tuple[int, str]]:
    """Each statement outside any function, and its offset. Brackets are emptied, and a function's
    body ends one."""
    depth, start, statement = 0, 0, ""
    for token in re.finditer(r"\w+|\S", code):
        text = token[0]
        depth -= text in ")]}"
        if depth == 0:
            start = start if statement else token.start()
            statement += f" {text}"
            if text == ";" or (statement.endswith(") { }") and " = " not in statement):
                yield start, statement.replace(" __attribute__ ( )", "")
                statement = ""
        depth += text in "([{"


class SourceFile:
    def __init__(self, name: str, text: str):
        self.name = name
        text = COMMENT_OR_LITERAL.sub(lambda m: blank(m[0]) if m[0][0] == "/" else m[0], text)
        self.includes = [(line_at(text, directive.start()), include)
                         for directive in DIRECTIVE.finditer(text)
                         if (include := INCLUDE.match(directive[0].replace("\\\n", "")))]
        # The functions and variables that other files can link to, and their lines.
        self.declared: dict[str, int] = {}
        self.defined: dict[str, int] = {}
        code = DIRECTIVE.sub(lambda m: blank(m[0]), text)
        code = COMMENT_OR_LITERAL.sub(lambda m: blank(m[0]), code)
        for offset, statement in outer_statements(code):
            self.note_symbols(statement, line_at(code, offset))

    def note_symbols(self, statement: str, line: int) -> None:
        words = statement.split()
        if "static" in words or "typedef" in words:
            return
        function = re.search(r"\S (\w+) \( \)", statement) if "=" not in words else None
        if function:
            (self.defined if words[-1] == "}" else self.declared)[function[1]] = line
            return
        for name in re.findall(r"(?<!struct)(?<!enum) (\w+)(?: \[ \])*(?= [=,;])", statement):
            (self.declared if "extern" in words else self.defined)[name] = line


def folder_of(name: str) -> str:
    return name.partition("/")[0] if "/" in name else "."


def stem_of(name: str) -> str:
    return posixpath.splitext(name)[0]


class Tree:
    def __init__(self, root: Path):
        self.root = root.resolve()
        names = sorted(path.relative_to(root).as_posix() for path in root.rglob("*.[ch]"))
        self.files = {name: SourceFile(name, (root / name).read_text(errors="replace"))
                      for name in names}
        self.faults: list[Fault] = []
        self.includes = {name: list(self.read_includes(file)) for name, file in self.files.items()}
        self.modules = {name: self.find_module(file) for name, file in self.files.items()}
        self.own_includes = [include for includes in self.includes.values() for include in includes
                             if include.target in self.files]
        self.dependencies = self.own_includes + list(self.foreign_declarations())

    def read_includes(self, file: SourceFile) -> Iterator[Dependency]:
        """Looks where the compiler does: beside the file if in quotes, then in the root."""
        for line, include in file.includes:
            written = include["quoted"] or include["angled"]
            if not written:
                self.faults.append(Fault(file.name, line, "this include cannot be followed; write "
                                                          "the header's name in place of a macro"))
                continue
            folders = [(self.root / file.name).parent] if include["quoted"] else []
            found = [path.resolve() for folder in [*folders, self.root]
                     if (path := folder / written).is_file()]
            if not found:
                yield Dependency(file.name, line, posixpath.normpath(written))
            elif found[0].is_relative_to(self.root) and found[0].suffix in (".c", ".h"):
                yield Dependency(file.name, line, found[0].relative_to(self.root).as_posix())
            else:
                self.faults.append(Fault(file.name, line, f"{written} is not one of the sources' "
                                         "headers, so it goes unchecked; make it one"))

    def find_module(self, file: SourceFile) -> str:
        if f"{stem_of(file.name)}.h" not in self.files:
            for name, header in self.files.items():
                if (name.endswith(".h") and folder_of(name) == folder_of(file.name)
                        and header.declared.keys() & file.defined.keys()):
                    return stem_of(name)
        return stem_of(file.name)

    def foreign_declarations(self) -> Iterator[Dependency]:
        definers: dict[str, list[str]] = {}
        for name, file in self.files.items():
            for symbol in file.defined if name.endswith(".c") else ():
                definers.setdefault(symbol, []).append(name)
        for name, file in self.files.items():
            for symbol, line in file.declared.items():
                # Two programs may each have a function of the same name.
                everywhere = definers.get(symbol, [])
                nearby = [other for other in everywhere if folder_of(other) == folder_of(name)]
                for definer in nearby or everywhere:
                    if self.modules[definer] != self.modules[name]:
                        yield Dependency(name, line, definer, symbol)


def check_folders_are_known(tree: Tree) -> Iterator[Fault]:
    examples = {folder_of(name): name for name in reversed(tree.files)}
    for folder in sorted(examples.keys() - ROW_OF.keys()):
        subject = "this file is in no folder" if folder == "." else f"unknown folder '{folder}'"
        yield Fault(examples[folder], 1, f"{subject}; every folder needs a place in ROWS, in "
                                         "tools/check_includes.py, and docs/code/architecture.md")


def check_order(tree: Tree) -> Iterator[Fault]:
    for dependency in tree.dependencies:
        user, used = folder_of(dependency.file), folder_of(dependency.target)
        if user != used and user in ROW_OF and used in ROW_OF and ROW_OF[used] <= ROW_OF[user]:
            place = "on the same row as" if ROW_OF[used] == ROW_OF[user] else "above"
            yield Fault(dependency.file, dependency.line,
                        f"{dependency}, but {used} is {place} {user} "
                        "(see docs/code/architecture.md); "
                        f"have a higher folder hand {user} what it needs, or move that down")


def check_circles(kind: str, dependencies: Iterable[Dependency],
                  node_of: Callable[[str], str]) -> Iterator[Fault]:
    graph: dict[str, dict[str, Dependency]] = {}
    for dependency in dependencies:
        user, used = node_of(dependency.file), node_of(dependency.target)
        if user != used or dependency.file == dependency.target:
            graph.setdefault(user, {}).setdefault(used, dependency)
    while True:
        try:
            graphlib.TopologicalSorter(graph).prepare()
            return
        except graphlib.CycleError as error:
            circle: list[str] = error.args[1][::-1]  # graphlib lists each before its user
        steps = tuple(graph[user][used] for user, used in zip(circle, circle[1:]))
        yield Fault(steps[0].file, steps[0].line,
                    f"circle of {kind}: {' -> '.join(circle)}; {CIRCLE_FIX}", steps)
        del graph[circle[-2]][circle[-1]]  # to find the next


def impure_chains(tree: Tree, chain: tuple[Dependency, ...],
                  seen: set[str]) -> Iterator[tuple[Dependency, ...]]:
    target = chain[-1].target
    is_direct = len(chain) == 1
    if target.startswith(IMPURE_HEADERS) or (is_direct and target in IMPURE_IF_INCLUDED_DIRECTLY):
        yield chain
    elif target not in seen and folder_of(target) not in PURE_FOLDERS:
        seen.add(target)
        for include in tree.includes.get(target, []):
            yield from impure_chains(tree, (*chain, include), seen)


def check_purity(tree: Tree) -> Iterator[Fault]:
    for name, includes in tree.includes.items():
        for include in includes if folder_of(name) in PURE_FOLDERS else ():
            for chain in impure_chains(tree, (include,), set()):
                yield Fault(name, include.line,
                            f"{folder_of(name)} must stay pure, but this brings in "
                            f"{chain[-1].target}; take the value as an argument, or return an "
                            "action for the caller to carry out", chain if chain[1:] else ())


def check(root: Path) -> list[Fault]:
    tree = Tree(root)
    between_headers = [include for include in tree.own_includes if include.file.endswith(".h")]
    between_files = [each for each in tree.dependencies if each.file != each.target]
    return [*tree.faults,
            *check_folders_are_known(tree),
            *check_order(tree),
            *check_circles("headers", between_headers, str),
            *check_circles("modules", between_files, tree.modules.__getitem__),
            *check_circles("folders", between_files, folder_of),
            *check_purity(tree)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("root", nargs="?", type=Path, default=Path("src"),
                        help="the folder that holds the sources' folders (default: src)")
    root: Path = parser.parse_args().root
    if not any(root.rglob("*.[ch]")):
        parser.error(f"there are no C sources in {root}")
    faults = check(root)
    for fault in faults:
        print(fault.describe(root), file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
