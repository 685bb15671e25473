"""Adds to an unpacked wheel the licences of all that it bundles: libraries, crates and web assets.

Usage: licences.py UNPACKED_WHEEL BINARY
"""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
LICENCE_NAME = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)


def output(*command: str | Path) -> str:
    return subprocess.check_output(command, text=True, cwd=ROOT)


def licence_files(folder: Path) -> list[Path]:
    return [file for file in folder.iterdir() if file.is_file() and LICENCE_NAME.match(file.name)]


def copy(files: list[Path], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for file in files:
        shutil.copyfile(file, folder / file.name)


def stem(library: Path) -> str:
    """`libgmp`, for libgmp-1a2b3c4d.so.10.4.1 too."""
    return re.split(r"[-.]", library.name)[0]


def linked_libraries(binary: Path) -> list[Path]:
    if sys.platform != "darwin":
        return [Path(path).resolve() for path in re.findall(r"=> (/\S+)", output("ldd", binary))]
    tree = output("delocate-listdeps", "--all", binary.parent)
    return [Path(path).resolve() for path in tree.splitlines() if path.startswith("/")]


def package_of(library: Path) -> tuple[str, list[Path]]:
    """The system's package with its version, and the files that hold its licence."""
    if sys.platform == "darwin":
        keg = library.parent.parent
        return f"Homebrew's {keg.parent.name} {keg.name}", licence_files(keg)
    if shutil.which("dpkg"):
        package = output("dpkg", "--search", f"*/{library.name}").split(":")[0]
        version = output("dpkg-query", "--show", "--showformat=${Version}", package)
        notice = Path("/usr/share/doc", package, "copyright")
        cited = re.findall(r"/usr/share/common-licenses/[\w.-]*\w", notice.read_text())
        return f"{package} {version}", [notice, *filter(Path.is_file, map(Path, set(cited)))]
    if shutil.which("rpm"):
        files = output("rpm", "--query", "--licensefiles", "--file", library).split()
        return output("rpm", "--query", "--file", library).strip(), list(map(Path, files))
    package = output("pacman", "--query", "--quiet", "--owns", library).strip()
    description = output("pacman", "--query", "--info", package)
    texts = Path("/usr/share/licenses/spdx").glob("*.txt")
    cited_texts = [text for text in texts if text.stem in description.split()]
    own = Path("/usr/share/licenses", package).glob("*")
    return output("pacman", "--query", package).strip(), [*cited_texts, *own]


def add_libraries(wheel: Path, binary: Path, licences: Path) -> list[str]:
    originals = {stem(library): library for library in linked_libraries(binary)}
    index = []
    for library in sorted([*wheel.rglob("lib*.so*"), *wheel.rglob("lib*.dylib")]):
        package, files = package_of(originals[stem(library)])
        if not files:
            sys.exit(f"{package} comes with no licence, so {library.name} cannot be bundled")
        copy(files, licences / stem(library))
        index.append(f"{stem(library)}: from {package}, which also has its source")
    return index


def add_crates(licences: Path) -> list[str]:
    host = output("rustc", "--print", "host-tuple").strip()
    tree = output("cargo", "tree", "--locked", "--edges=normal", "--prefix=none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    described = ["cargo", "metadata", "--locked", "--format-version=1", "--filter-platform", host]
    index = []
    for crate in json.loads(output(*described))["packages"]:
        if crate["source"] and (crate["name"], f"v{crate['version']}") in linked:
            name = f"{crate['name']}-{crate['version']}"
            copy(licence_files(Path(crate["manifest_path"]).parent), licences / "crates" / name)
            index.append(f"crates/{name}: {crate['license']}")
    return index


def add_web_assets(licences: Path) -> list[str]:
    assets = sorted((ROOT / "web/app/vendor").iterdir())
    for asset in assets:
        copy(licence_files(asset), licences / asset.name)
    return [f"{asset.name}: in the workbench" for asset in assets]


def main() -> None:
    wheel, binary = (Path(argument).resolve() for argument in sys.argv[1:])
    licences = next(wheel.glob("*.dist-info")) / "licenses" / "bundled"
    index = add_libraries(wheel, binary, licences) + add_web_assets(licences) + add_crates(licences)
    (licences / "INDEX").write_text("\n".join(index) + "\n")


if __name__ == "__main__":
    main()
