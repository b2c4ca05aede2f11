"""Write Binder badges into the README and the lessons, from a given URL or else the git remote."""

import json
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote, urlsplit

from . import ROOT

BADGE = "[![Open in Binder](https://mybinder.org/badge_logo.svg)]"


def binder_address(remote: str) -> str:
    parts = urlsplit(re.sub(r"^[\w.-]+@([\w.-]+):", r"ssh://\1/", remote.strip()))
    host, path = parts.hostname, parts.path.strip("/").removesuffix(".git")
    if (
        parts.scheme not in ("http", "https", "ssh", "git")
        or not host
        or not re.fullmatch(r"[\w./~-]+", path)
    ):
        raise ValueError(
            "That is not a public repository's address. Use make badges URL=https://HOST/OWNER/REPO."
        )
    # The address is rebuilt from its parts, so a password in the remote is never published.
    if host == "github.com":
        if path.count("/") != 1:
            raise ValueError(f"{path!r} is not OWNER/REPO. Give the address of the repository's front page.")
        return f"https://mybinder.org/v2/gh/{path}/HEAD"
    if host == "gitlab.com":
        return f"https://mybinder.org/v2/gl/{quote(path, safe='')}/HEAD"
    port = f":{parts.port}" if parts.port and parts.scheme == "https" else ""
    return f"https://mybinder.org/v2/git/{quote(f'https://{host}{port}/{path}', safe='')}/HEAD"


def with_badge(markdown: str, address: str, lesson: Path) -> str:
    """The badge goes under the title, in place of any earlier one."""
    title, _, body = re.sub(rf"\n\n{re.escape(BADGE)}\(\S+\)", "", markdown).partition("\n")
    return f"{title}\n\n{BADGE}({address}?urlpath=lab/tree/notebooks/{lesson.name})\n{body}"


def write_badges(root: Path, remote: str) -> None:
    address, lessons = binder_address(remote), sorted((root / "notebooks").glob("*.ipynb"))
    readme = root / "README.md"
    readme.write_text(with_badge(readme.read_text(encoding="utf-8"), address, lessons[0]), encoding="utf-8")
    for lesson in lessons:
        notebook = json.loads(lesson.read_text(encoding="utf-8"))
        first = notebook["cells"][0]
        first["source"] = with_badge("".join(first["source"]), address, lesson).splitlines(keepends=True)
        lesson.write_text(json.dumps(notebook, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
    print(f"Wrote badges for {address} into the README and {len(lessons)} lessons.")


def origin() -> str:
    result = subprocess.run(["git", "remote", "get-url", "origin"], cwd=ROOT, capture_output=True, text=True)
    if result.returncode:
        raise ValueError("There is no git remote named origin. Use make badges URL=https://HOST/OWNER/REPO.")
    return result.stdout


if __name__ == "__main__":
    try:
        write_badges(ROOT, sys.argv[1] if sys.argv[1:] else origin())
    except ValueError as error:
        sys.exit(str(error))
