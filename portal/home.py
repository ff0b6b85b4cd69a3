"""The folder that holds embedded data, documents and the secret key."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs

ROOT = Path(__file__).resolve().parent.parent


def folder() -> Path:
    if chosen := os.environ.get("TRUEUP_HOME"):
        return Path(chosen).expanduser().resolve()
    return ROOT / "var" if (ROOT / "manage.py").exists() else platformdirs.user_data_path("trueup")


def secret_key(home: Path) -> str:
    """Generated once. Linking a finished file into place keeps two first commands from making different keys."""
    path = home / "secret_key"
    if not path.exists():
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=home) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()
