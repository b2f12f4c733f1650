-- Prints a line for each check that fails.
path = prepend(getenv "PREFIX" | "/share/recurra/macaulay2/", path)
loadPackage("Recurra", LoadDocumentation => true)

check' = (name, holds) -> if not holds then print("FAILED " | name)
monic = f -> f * (leadCoefficient f)^-1
-- A new ideal, so that Macaulay2 computes its own basis.
isBasisOf = (ours, theirs) -> sort ours_* == sort(monic \ flatten entries gens gb ideal theirs_*)

checkRing = (R, c) -> (
    (x, y, z) := toSequence gens R;
    c = promote(c, coefficientRing R);
    check := (name, holds) -> check'(name | " in " | toString describe R, holds);
    s := apply(6, i -> c^i + 1);
    check("sequence", sequenceMinpoly(s, R) == (x-c)*(x-1));
    check("sequences", sequenceMinpoly({{1,c,c^2,c^3}, {1,1,1,1}}, R) == (x-c)*(x-1));
    check("annihilator", (sequenceAnnihilator(s, R))_0 == (x-c*y)*(x-y));
    check("extend", extendArray(ideal((x-c)*(x-1)), s, {20}) == {c^20 + 1});

    points := {{0,0,1}, {1,c,0}, {c,1,c}, {c,c,1}, {1,1,1}, {c,0,0}};
    I := intersect apply(points, p -> ideal(x - p#0, y - p#1, z - p#2));
    check("points", isBasisOf(pointsIdeal(points, R), I));
    S := (coefficientRing R)(monoid [Variables => 3, MonomialOrder => Lex]);
    check("order", isBasisOf(changeOrder(gb I, S), (map(S, R, gens S)) I));

    A := matrix table(5, 5, (i, j) -> c^i + c^j);
    check("array", isBasisOf(arrayRelations(A, R), intersect(ideal(x-c, y-1), ideal(x-1, y-c))));
    check("period", isBasisOf(periodicRelations({{1,c,0}, {0,1,c}}, R), ideal(x^2-1, y^3-1) : (x*(y^2+c*y) + y + c)));
    check("common", commonRelations({{1,0}, {1,1}}, R, Periodic => true) == ideal(x^2-1));
    check("module", vectorRelations({{{1,c,c^2,c^3}, {c,c^2,c^3,c^4}}}, R) == image matrix {{x-c, -c}, {0, 1}});

    M := matrix {{c, 1}, {0, 1}};
    check("matrices", isBasisOf(matrixRelations({M, M^2}, R), ideal((x-c)*(x-1), y-x^2)));
    check("vector", matrixRelations({M}, vector {1, 0}, R) == ideal(x-c));
    check("vectors", matrixRelations({M}, M^0, R) == image matrix {{x-c, -1}, {0, x-1}}))

checkRing(QQ[x,y,z], -2/3)
checkRing(ZZ/32003[u_1..u_3, MonomialOrder => Lex], -5)
checkRing((GF(9, Variable => g))[a,b,s, MonomialOrder => GLex], g)
checkRing((toField(ZZ/7[t]/(t^3+2)))[x,y,z, Degrees => {3,1,2}], t^2+3)
checkRing((GF 101)[x,y,z, MonomialOrder => {Lex => 1, Weights => {1,5}, GRevLex => 2}], 3)

R = ZZ/65521[x]
long = apply(4000, i -> random 65521)
f = sequenceMinpoly(long, R)
check'("a long polynomial", sum(listForm f, (e, c) -> c * long#(e#0 + 7)) == 0 and first degree f > 1990)
check'("an error", try (pointsIdeal({{1}}, RR[x]); false) else true)

R = (frac(QQ[n,k,d]))[N,K]
E = matrix {{(n+1-k)*N - (n+1), (k+1)*K - (n-k)}}
check'("difference basis", entries differenceBasis E == {{K - (n-k)/(k+1), N - (n+1)/(n+1-k)}})
check'("masters", entries differenceMasters E == {{1_R}} and differenceMasters matrix {{N}} === null)
check'("Pascal's rule", differenceReduce(matrix {{N*K - K - 1}}, E) == 0)
check'("vector of shifts", entries differenceReduce(matrix {{0}, {N}}, matrix {{N-d, -n/2}, {0, 1}}) == {{d*(n+1)/2*1_R}, {0}})
R = (frac(ZZ/5[n,k]))[N,K]
E = ideal(N^6-K, K^2-2)
check'("constant coefficients", isBasisOf(ideal differenceBasis gens E, E))

for name in {Recurra, sequenceMinpoly, arrayRelations, commonRelations, extendArray, pointsIdeal, matrixRelations,
        changeOrder, differenceBasis, recurraRun} do
    check'("the example of " | toString name, not first capture(examples name, UserMode => false, PackageExports => {"Recurra"}))
print "finished"
