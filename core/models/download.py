"""Global geopotential models from the ICGEM service."""

from __future__ import annotations

import os
import re
import shutil
from difflib import get_close_matches
from pathlib import Path

from ..files import CREDITS_TAG, MODEL_ROOT, Download, Downloader, RemoteFile, Service
from ..runtime import (
    InputError,
    Message,
    Progress,
    as_job,
    findings,
    findings_apart,
    listed,
    silent,
    stage,
    staged,
    warn,
)
from .choices import KNOWN_MODELS, model_credits
from .gfc import read_model

SERVICE = Service("icgem", MODEL_ROOT)
_LINK = re.compile(r"getmodel/gfc/[0-9a-f]+/(\w[\w.+-]*)\.gfc", re.ASCII)
_LIST = RemoteFile(SERVICE, "tom_longtime", lambda path: bool(_links(path)))


@as_job
def fetch_model(
    name: str, path: str | os.PathLike[str], *, mirror: str = "", proxy: str | None = None, progress: Progress = silent
) -> Download:
    """Download a global geopotential model from the ICGEM service, as the .gfc file that it publishes.

    Args:
        name: "GOCO06s", "XGM2019e_2159" or "EIGEN-6C4", whose checksums are known; or another static model that
            the service lists.
        path: The file to write.
        mirror: A web address that stands for the service's. No other is then contacted.
        proxy: The address of an HTTP proxy, or "" for none. By default, the system's.
        progress: Called with the fraction done, from 0 to 1. It may raise ``Cancelled``.

    Returns:
        The file, for ``read_model``.
    """
    downloader = Downloader(mirror, proxy)
    with stage(0, 0.05):
        file = _named(name.strip().removesuffix(".gfc"), downloader)
    with stage(0.05, 0.95):
        [kept] = downloader.fetch([file])
    with staged(Path(path)) as draft:
        shutil.copyfile(kept, draft)
    own = kept.stem
    if not file.sha256:
        warn(
            Message(
                "no_checksum",
                "No checksum is known for '{name}', so it was only checked to be a whole model. Its header or the "
                "service says how to cite it.",
                name=own,
            )
        )
    credit = "\n".join(model_credits(own)) or f"{own}, from the ICGEM service (GFZ)"
    return Download(Path(path), findings(), {"source": own, CREDITS_TAG: credit})


def _named(name: str, downloader: Downloader) -> RemoteFile:
    for own, known in KNOWN_MODELS.items():
        if own.lower() == name.lower():
            return RemoteFile(SERVICE, f"getmodel/gfc/{known.key}/{own}.gfc", Path.is_file, known.sha256)
    places = _links(downloader.fetch_list(_LIST))
    names = {own.lower(): own for own in places}
    if name.lower() not in names:
        raise InputError(
            Message(
                "unknown_model",
                "The ICGEM service lists no model '{name}'. The nearest are: {names}.",
                name=name,
                names=listed([names[near] for near in get_close_matches(name.lower(), names, 5, 0)]),
            )
        )
    return RemoteFile(SERVICE, places[names[name.lower()]], _is_model)


def _links(page: Path) -> dict[str, str]:
    """Each model's path at the service, from its list. The server that a link names is ignored."""
    return {link[1]: link[0] for link in _LINK.finditer(page.read_text("utf-8", "replace"))}


def _is_model(path: Path) -> bool:
    try:
        with findings_apart():
            read_model(path)
    except InputError as error:
        # The file may be sound, and only too large to read whole.
        return error.kind == "degree_too_high"
    return True
