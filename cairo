#!/usr/bin/env bash
# Builds the program if need be, then runs it with these arguments.
set -euo pipefail
root=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
"$root/scripts/build" cairo
exec "${CAIRO_BUILD:-$root/build}/cairo" "$@"
