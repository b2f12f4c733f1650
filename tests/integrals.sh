#!/bin/bash
# Checks what needs other programs: two local MPI ranks, a run that is killed, and FORM and LaTeX reading the exports.
# Usage: tests/integrals.sh RECURRA, built with `--features mpi`. Needs openmpi-bin, form and texlive-latex-base.
set -euo pipefail

recurra=$(realpath "$1")
root=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cd "$scratch"

# Shared memory and loopback only. Containers run as root, and may have a single core.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
ranks() { mpirun -n 2 --oversubscribe "$recurra" "$@"; }

family=$root/benches/integrals/box-two-masses.rec
"$recurra" system "$family" --json >alone.json

echo "two ranks"
ranks system "$family" --json --output together.json
cmp together.json alone.json
sunrise=(integrals "$root/examples/integrals/sunrise.rec" --dots 2 --rank 2 --also differential_equations --json)
ranks "${sunrise[@]}" | cmp - <("$recurra" "${sunrise[@]}")
# The launcher's terminal must not cut a long answer short.
ranks system "$root/examples/integrals/triangle.rec" | cmp - <("$recurra" system "$root/examples/integrals/triangle.rec")
status=0
ranks system "$family" --json --seconds 0.05 >late.json 2>/dev/null || status=$?
test "$status" -eq 3

echo "killed, and resumed on two ranks"
"$recurra" system "$family" --json --threads 1 --checkpoint samples >/dev/null &
until [ -n "$(find . -name samples -size +1k)" ] || ! kill -0 $!; do sleep 0.01; done
kill -KILL $! 2>/dev/null || true
wait $! 2>/dev/null || true
ranks system "$family" --json --checkpoint samples | cmp - alone.json

echo "FORM"
"$recurra" system "$root/examples/integrals/triangle.rec" --export form >triangle.h
# The target leads a rule, so applying the basis must give its normal form.
printf '%s\n' '#include- triangle.h' '.sort' 'Drop;' 'Local zero = [target1] - [reduced1];' '#call groebner' 'Print;' '.end' >check.frm
form check.frm | grep 'zero = 0;'
# The rules with patterns reach terms that lead no rule, forwards and backwards. Numbers then let the fractions cancel.
printf '%s\n' 'loop momenta: k' 'external momenta: p' 'propagators: k^2 - m^2, (k + p)^2' 'scalar products: p^2 = s' \
    'reduce: J(a1+2,a2) + J(a1-2,a2), J(a1-1,a2), J(a1,a2-1)' >bubble.rec
"$recurra" system bubble.rec --export form >bubble.h
numbers=('multiply replace_(a1,3,a2,5,d,13/7,m,2,s,11);' 'id den(d?number_) = 1/d;' 'Print;' '.end')
printf '%s\n' '#include- bubble.h' '.sort' 'Drop;' 'Local zero = [target1] - [reduced1];' '#call reduce' "${numbers[@]}" >check.frm
form check.frm | grep 'zero = 0;'
# At whole numbers the kite obeys the triangle rule, and the last two integrals vanish.
"$recurra" integrals "$root/examples/integrals/textbook-kite.rec" --dots 1 --rank 1 --reduce 'J(0,2,0,1,1)' --export form >kite.h
printf '%s\n' '#include- kite.h' '.sort' 'Drop;' \
    'Local zero = (d-4)*J(1,1,1,1,1) - J(2,1,1,1,0) + J(2,0,1,1,1) - J(1,1,2,1,0) + J(1,1,2,0,1) + J(0,2,0,1,1) + J(1,1,0,-1,0);' '#call reduce' \
    'multiply replace_(d,13/7,s,11);' "${numbers[@]:1}" >check.frm
form check.frm | grep 'zero = 0;'

echo "LaTeX"
"$recurra" system "$root/examples/integrals/triangle.rec" --export latex >triangle.tex
pdflatex -halt-on-error -interaction=nonstopmode triangle.tex | grep 'Output written'
