#!/usr/bin/env bash
# Gradescope runs this once, to build the image. Put pmc's .deb beside it before you zip the folder.
set -euo pipefail
export DEBIAN_FRONTEND=noninteractive

apt-get update
# Add what your students' builds need, such as cmake, ocaml-dune or cargo.
# The course's skeleton is OCaml.
apt-get install --yes --no-install-recommends /autograder/source/pmc*.deb ocaml-nox
