\\ Prints a line for each check that fails.
check(name, holds) = if (!holds, print("FAILED ", name));

checkfield(c) =
{
  my(one = c^0, s = vector(6, i, c^(i-1) + 1), ok = (name, holds) -> check(Str(name, " with ", c), holds));
  ok("sequence", seqminpoly(s) == (x-c)*(x-1));
  ok("sequences", seqminpoly([[1,c,c^2,c^3], [1,1,1,1]]) == (x-c)*(x-1));
  ok("annihilator", seqannihilator(s, [x,y])[1] == (x-c*y)*(x-y));
  ok("extend", arrayextend((x-c)*(x-1), s, [20]) == [c^20 + 1]);
  my(A = matrix(5, 5, i, j, c^(i-1) + c^(j-1)), G = [x+y-c-1, (y-c)*(y-1)]);
  ok("array", arrayrelations(A) == G);
  ok("far entry", arrayextend(G, A, [[9,7]]) == [c^9 + c^7]);
  ok("period", periodicrelations([c, 0]) == [one*(x^2-1)]);
  ok("common", commonrelations([[1,0], [c,c]],,, 1) == [one*(x^2-1)]);
  ok("module", vectorrelations([[[1,c,c^2,c^3], [c,c^2,c^3,c^4]]]) == [[-c, 1], [x-c, 0]]);
  my(X = one*[0,1,c], Y = [c,0,c], L = pointsideal(Mat([Y~, X~]), [y,x], "lex"));
  ok("points", L == [x*(x-1)*(x-c), y - polinterpolate(X, Y)]);
  ok("order", changeorder(L, [y,x], "lex", [1,1;1,0]) == pointsideal(Mat([Y~, X~]), [y,x], "grlex"));
  my(M = one*[c,1,0; 0,c,0; 0,0,1]);
  ok("matrices", matrelations([M]) == [(x-c)^2*(x-1)]);
  ok("vector", matrelations([M], [1,0,0]~) == [x-c]);
  ok("vectors", matrelations([M], [1,0; 0,1; 0,0]) == [[x-c, 0], [-1, x-c]]);
}

checkfield(-2/3);
checkfield(Mod(5, 11));
checkfield(Mod(-5, 2^127 - 1));
checkfield(ffgen([3, 50], 't)^60);
checkfield(ffgen(16, 'a));
checkfield(Mod(Mod(1, 7) * t^2 + 3, Mod(1, 7) * (t^3 + 2)));

s = vector(600, i, random(Mod(1, 1000003)));
q = denominator(bestapprPade(Ser(s)  + O(x^600), 300));
check("bestapprPade", seqminpoly(s) == polrecip(q) / polcoef(q, 0));
M = matrix(8, 8, i, j, random(9) / (1 + random(3)));
check("minpoly", matrelations([M]) == [minpoly(M)]);
check("a long polynomial", poldegree(seqminpoly(vector(40000, i, random(Mod(1, 2^31 - 1))), t), t) == 20000);

E = [(n+1-k)*N - (n+1), (k+1)*K - (n-k)];
check("difference basis", diffbasis(E, [n,k], [N,K]) == [K - (n-k)/(k+1), N - (n+1)/(n+1-k)]);
check("masters", diffmasters(E, [n,k], [N,K]) == [1] && diffmasters([N], [n,k], [N,K]) == oo);
check("Pascal's rule", diffreduce([N*K - K - 1], E, [n,k], [N,K]) == [0]);
check("vector of shifts", diffreduce([[0, N]], [[N - d, 0], [-n/2, 1]], [n], [N]) == [[d*(n+1)/2, 0]]);
check("shifts past p", diffreduce([N^9], [N^7 - Mod(2, 5)*n], [n], [N]) == [Mod(2, 5)*(n+2)*N^2]);

fails(f, cause) = iferr(f(); 0, e, #strsplit(Str(e), cause) > 1);
check("mixed fields", fails(() -> seqminpoly([Mod(1, 5), Mod(1, 7)]), "is not in GF(5)"));
check("reals", fails(() -> seqminpoly([1.5]), "unsupported"));
check("Map", mapget(recurra("{\"task\":\"sequence\",\"sequences\":[[1,2,4]]}"), "surplus") == 1);
print("finished");
