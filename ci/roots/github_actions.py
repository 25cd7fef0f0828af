"""Stand-ins for GitHub's own actions. Each gets the job and its inputs, and gives its outputs.

They refuse an input that they do not know, and lose what the real ones lose: an artifact has no hidden
files unless asked, and no permissions.
"""

import fnmatch
import glob
import os
import shutil
from pathlib import Path


class StepFailed(Exception):
    pass


def checkout(job):
    shutil.copytree(job.run.repository, job.outside("."), symlinks=True, dirs_exist_ok=True)


def upload_artifact(job, name, path, overwrite="false", include_hidden_files="false",
                    if_no_files_found="warn"):
    found = [Path(each) for each in glob.glob(str(job.outside(path)))]
    top = found[0] if len(found) == 1 and found[0].is_dir() else job.outside(path).parent
    files = [file for each in found for file in (each, *each.rglob("*")) if file.is_file()]
    if include_hidden_files != "true":
        files = [file for file in files
                 if not any(part.startswith(".") for part in file.relative_to(top.parent).parts)]
    if not files and if_no_files_found == "error":
        raise StepFailed(f"no file matches {path}")
    artifact = job.run.artifacts / name
    if artifact.exists() and overwrite != "true":
        raise StepFailed(f"the artifact {name} exists")
    shutil.rmtree(artifact, ignore_errors=True)
    for file in files:
        copy = artifact / file.relative_to(top)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)


def download_artifact(job, name=None, pattern=None, path=".", merge_multiple="false"):
    names = [name] if name else fnmatch.filter(os.listdir(job.run.artifacts), pattern)
    for each in names:
        if not (job.run.artifacts / each).exists():
            raise StepFailed(f"there is no artifact {each}")
        is_flat = name or merge_multiple == "true"
        shutil.copytree(job.run.artifacts / each, job.outside(path) / ("" if is_flat else each),
                        dirs_exist_ok=True)


def restore_cache(job, path, key, restore_keys=None):
    """A cache is found only under the path that it was saved from."""
    newest_first = sorted(job.run.caches.iterdir(), key=os.path.getmtime, reverse=True)
    entries = [entry for entry in newest_first if (entry / "path").read_text() == path]
    exact = [entry for entry in entries if entry.name == key]
    near = [entry for entry in entries if restore_keys and entry.name.startswith(restore_keys)]
    if exact or near:
        shutil.copytree((exact or near)[0] / "files", job.outside(path), symlinks=True,
                        dirs_exist_ok=True)
    return {"cache-hit": "true" if exact else "false" if near else ""}


def save_cache(job, path, key):
    entry = job.run.caches / key
    if not entry.exists() and job.outside(path).exists():
        shutil.copytree(job.outside(path), entry / "files", symlinks=True)
        (entry / "path").write_text(path)


ACTIONS = {
    "actions/checkout": checkout,
    "actions/upload-artifact": upload_artifact,
    "actions/download-artifact": download_artifact,
    "actions/cache/restore": restore_cache,
    "actions/cache/save": save_cache,
}
