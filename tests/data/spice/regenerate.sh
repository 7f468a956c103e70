#!/bin/sh
# Exports each scenario's netlist and stores what ngspice prints for it, with its poles if it has a follower.
# Usage: regenerate.sh WHIPZ
set -eu
here=$(dirname "$0")
scratch=$(mktemp -d)
for scenario in "$here"/*.yaml; do
    "$1" evaluate "$scenario" --quiet --out "$scratch" || [ $? = 1 ]
    cp "$scratch/front-end.cir" "${scenario%.yaml}.cir"
    ngspice -b "${scenario%.yaml}.cir" >"${scenario%.yaml}.out" 2>&1
    if grep -q follower: "$scenario"; then
        python3 "$here/../../../.ci/spice_poles.py" "${scenario%.yaml}.cir" >>"${scenario%.yaml}.out"
    fi
done
rm -r "$scratch"
