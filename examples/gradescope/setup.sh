#!/usr/bin/env bash
# Gradescope runs this once, to build the image. Put pmc's .deb beside it before you zip the folder.
set -euo pipefail
export DEBIAN_FRONTEND=noninteractive

apt-get update
# Add what your students' builds need, such as cmake, ocaml-dune or cargo. Install it outside /root,
# which submissions cannot read. The course's skeleton is OCaml.
apt-get install --yes --no-install-recommends /autograder/source/pmc*.deb ocaml-nox

# A mistake shows here, while the image is built, and not when the first student submits.
pmc doctor --no-sandbox
pmc grade --list --config /autograder/source/course.json >/dev/null
