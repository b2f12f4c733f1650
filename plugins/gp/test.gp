\\ Faults that the script has had, and calls that the harness does not make. Prints a line for each check that fails.
check(name, holds) = if (!holds, print("FAILED ", name));
fails(f, cause) = iferr(f(); 0, e, #strsplit(Str(e), cause) > 1);

g = Mod(x, ffinit(2, 3));
traces = vector(8, i, g^i + g^(2*i) + g^(4*i));
check("a t_POLMOD in x", fails(() -> seqminpoly(traces), "varhigher") && fails(() -> seqminpoly([1, g, g^2]), "varhigher"));
X = varhigher("X");
check("a higher variable", seqminpoly(traces, X) == subst(g.mod, x, X));
check("a t_POLMOD in y", fails(() -> pointsideal([[0,0], [1,1]] * Mod(y, ffinit(3, 2, y))^0), "must rank below"));
check("a t_POLMOD modulo 9", fails(() -> seqminpoly([Mod(Mod(1, 9) * t, t^2 + 1)]), "unsupported"));
check("constant polynomials", seqminpoly([1,1,2,3,5,8] * x^0) == x^2 - x - 1);

check("modulo 9", seqminpoly(Mod([1,2,4,8], 9)) === Mod(1, 9) * x + Mod(7, 9));
check("modulo 25", arrayextend(x - 2, Mod([1], 25), [3,4,5]) === Mod([8,16,7], 25));
check("values modulo 25", diffvalues(S - n - 1, Mod([1], 25), [5], n, S) === [Mod(20, 25)]);
check("points modulo 9", fails(() -> pointsideal(Mod([[4], [5]], 9)), "unsupported"));

check("one target", diffreduce(S^3, [S - n], [n], [S]) == n^3 + 3*n^2 + 2*n);
check("one of everything", diffreduce(S^-1, S - n, n, S,,, 1) == 1/(n - 1));
B = diffbasis([Mod(1, 7) * (n+1) * S - n], [n], [S]);
check("its own output modulo p", diffbasis(B, [n], [S]) == B);
check("a shift in a denominator", fails(() -> diffbasis([1/(S + 1)], [n], [S]), "no polynomial"));
check("unequal vectors", fails(() -> diffbasis([[S, 1], [S]], [n], [S]), "a component for each"));
check("an open value", fails(() -> diffvalues(S^2 - S - 1, [0], [9], n, S), "open"));

check("indices in columns", arrayextend([x - 2, y - 3], Mat(1), [1,2; 3,4]) == [2*27, 4*81]);
check("an index that is not whole", fails(() -> arrayextend(x - 2, [1], [x + 1]), "not an integer"));
check("default variables", reducedgroebner([x^2 + y^2 - 5, x*y - 2],, "lex")[1] == y^4 - 5*y^2 + 4);
check("one normal form", normalforms(x^2, [x - y]) == y^2);
check("preferred masters", integralreduce([[1,1]], [k^2, (k+p)^2], k, p, p^2 - s, d, [[2,1]], [1,1]) == [[[2,1]], Mat(s/(3 - d))]);
check("a family modulo p", fails(() -> integralreduce([[2]], [Mod(1, 101) * k^2 - 1], k, [], []), "over QQ"));
print("finished");
