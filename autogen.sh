#!/bin/sh
# Generates ./configure in a clone.
set -eu
cd "$(dirname "$0")"
mkdir -p .aux/m4
exec autoreconf --install
