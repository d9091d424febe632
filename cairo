#!/usr/bin/env bash
# Builds as much of the program as the command needs, then runs it with these arguments.
set -euo pipefail
root=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
case ${1-} in
  characterize | size | budget | filter | sweep | signoff) program=cairo ;;
  *) program=cairo_without_flows ;;
esac
"$root/scripts/build" "$program"
exec "${CAIRO_BUILD:-$root/build}/$program" "$@"
