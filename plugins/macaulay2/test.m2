-- Faults that the package has had, and calls that the harness does not make. Prints a line for each check that fails.
path = prepend(getenv "PREFIX" | "/share/recurra/macaulay2/", path)
loadPackage("Recurra", LoadDocumentation => true)

check' = (name, holds) -> if not holds then print("FAILED " | name)
fails = work -> try (work(); false) else true

R = QQ[x]
check'("floats", fails(() -> sequenceMinpoly({1., 0.1, 0.01, 0.001}, R)))
check'("residues over QQ", fails(() -> sequenceMinpoly(apply({1,2,4,8}, i -> i_(ZZ/5)), R)))
check'("constants of the ring", sequenceMinpoly(apply({1,2,4,8}, i -> i_R), R) == x - 2)
check'("a float for an index", fails(() -> extendArray(ideal(x - 2), {1}, {{2.}})))
check'("one normal form", normalForms(x^3, ideal(x - 2)) == 8)
check'("the zero ideal", reducedGroebner ideal 0_R == 0)
check'("constant coefficients", differenceValues(matrix {{x^2 - x - 1}}, {0, 1}, {10, -2}) == {55, -1})
check'("an open value", fails(() -> differenceValues(matrix {{x^2 - x - 1}}, {0}, {10})))
check'("components first", fails(() -> reducedGroebner id_((QQ[y, MonomialOrder => {Position => Up, Lex => 1}])^2)))

R = (frac(QQ[d,s]))[k,p]
(masters, coefficients') = integralReduce({{1,1}}, {k^2, (k+p)^2}, {k}, {p^2 - s}, Masters => {{2,1}}, TopSector => {1,1})
check'("preferred masters", masters == {{2,1}} and coefficients'_(0,0) == s/(3 - d))

for name in {differenceValues, guessRecurrence, reducedGroebner, integralReduce} do
    check'("the example of " | toString name, not first capture(examples name, UserMode => false, PackageExports => {"Recurra"}))
print "finished"
