\\ Recurra for PARI/GP: linear recurrences of sequences, arrays and difference systems. Type ?recurra.
\\ Requests name the variables x1, x2, ... and the generator of an extension a.

install("recurra_gp_run", "s", "recurra", "@DATADIR@/gp/recurra_gp.so");
install("recurra_gp_terms", "sL", "recurra_terms", "@DATADIR@/gp/recurra_gp.so");

\\ Fields. A field is [its keys in a request, its 1, the value of a].

recurra_islist(x) = my(t = type(x)); t == "t_VEC" || t == "t_COL" || t == "t_VECSMALL" || t == "t_LIST";
recurra_rows(x) = if (type(x) == "t_MAT", vector(matsize(x)[1], i, x[i,]), recurra_islist(x), Vec(x), x);

\\ A coefficient in the data that is not rational, or 1.
recurra_sample(x) =
{
  my(t = type(x), s = 1);
  if (t == "t_INT" || t == "t_FRAC", return(1));
  if (t == "t_RFRAC", return(recurra_sample([numerator(x), denominator(x)])));
  if (t != "t_POL" && t != "t_MAT" && !recurra_islist(x), return(x));
  foreach(Vec(x), y, s = recurra_sample(y); if (type(s) != "t_INT", break));
  s;
}

recurra_field(data) =
{
  my(s = recurra_sample(data), t = type(s), p = 0, a);
  if (t == "t_INT", return([["field", "QQ"], 1, 0]));
  if (t == "t_INTMOD", return([["field", Str("GF(", s.mod, ")")], s^0, 0]));
  if (t == "t_FFELT", p = s.p; a = ffgen(s));
  if (t == "t_POLMOD", p = characteristic(s); if (p, a = Mod(Mod(1, p) * variable(s.mod), Mod(1, p) * s.mod)));
  if (!p, error("recurra: unsupported: ", s, " is neither rational nor in a finite field"));
  my(m = Mod(1, p) * a.mod, k = poldegree(m));
  if (k == 1, return([["field", Str("GF(", p, ")")], a^0, 0]));
  [["field", Str("GF(", p, "^", k, ")"), "modulus", Str(subst(lift(m / pollead(m)), variable(m), 'a))], a^0, a];
}

\\ An element as an integer, a fraction, or a polynomial in a.
recurra_lift(c, F) =
{
  my(e = c * F[2], t = type(e));
  if (t == "t_INT" || t == "t_FRAC", return(e));
  if (t != type(F[2]) || e.mod != F[2].mod, error("recurra: input: ", c, " is not in ", F[1][2]));
  e = if (t == "t_FFELT", e.pol, liftall(e));
  if (type(e) == "t_POL", simplify(subst(e, variable(e), 'a)), e);
}

recurra_numbers(x, F) =
{
  x = recurra_rows(x);
  if (type(x) == "t_VEC", apply(y -> recurra_numbers(y, F), x), Str(recurra_lift(x, F)));
}

\\ Polynomials

recurra_names(stem, n) = vector(n, i, Str(stem, i));

\\ The text of a polynomial or rational function, where names[i] stands for vars[i].
recurra_text(f, vars, names, F) =
{
  if (type(f) == "t_RFRAC",
    return(Str("(", self()(numerator(f), vars, names, F), ")/(", self()(denominator(f), vars, names, F), ")")));
  if (type(f) != "t_POL", return(Str(recurra_lift(f, F))));
  if (!f, return("0"));
  my(i = select(v -> v == variable(f), vars, 1), c = Vecrev(f));
  if (!#i, error("recurra: input: ", variable(f), " is not among the variables ", vars));
  strjoin([Str("(", recurra_text(c[k], vars, names, F), ")*", names[i[1]], "^", k - 1) | k <- [1..#c], c[k]], "+");
}

recurra_texts(G, vars, F) = [recurra_text(g, vars, recurra_names("x", #vars), F) | g <- Vec(G)];

\\ The sum of the terms, by Horner's rule in the variables at `positions`, whose priority descends.
recurra_sum(terms, vars, positions) =
{
  if (!#terms || !#positions, return(vecsum([t[1] | t <- terms])));
  my(i = positions[1], by = vector(1 + vecmax([t[2][i] | t <- terms]), k, List()));
  foreach(terms, t, listput(~by[t[2][i] + 1], t));
  my(c = [recurra_sum(Vec(b), vars, positions[^1]) | b <- by]);
  if (#c == 1, c[1], Polrev(c, vars[i]));
}

\\ A polynomial, or a list of them at any depth.
recurra_read(answer, vars, F) =
{
  if (type(answer) == "t_VEC", return(apply(x -> recurra_read(x, vars, F), answer)));
  my(a = F[3], positions = [select(w -> w == v, vars, 1)[1] | v <- variables(vars)]);
  F[2] * recurra_sum([[eval(t[1]), t[2]] | t <- recurra_terms(answer, #vars)], vars, positions);
}

\\ Requests, as vectors [key, value, key, value, ...]. GP prints nested vectors of strings and integers as JSON.

recurra_ask(task, key, F, request) =
{
  request = concat([["task", task, "want", [key]], F[1], request]);
  my(show = v -> if (type(v) == "t_CLOSURE", v(), type(v) == "t_STR", Str("\"", v, "\""), v));
  my(pairs = vector(#request / 2, i, Str("\"", request[2*i - 1], "\":", show(request[2*i]))));
  mapget(recurra(Str("{", strjoin(pairs, ","), "}")), key);
}

recurra_flag(b) = () -> if (b, "true", "false");

recurra_order(order) = if (order === 0, "grevlex", recurra_rows(order));

recurra_vars(vars, n) =
{
  if (vars === 0, vars = if (n <= 3, ['x, 'y, 'z][1..n], vector(n, i, eval(Str("'x", i)))));
  vars = if (type(vars) == "t_POL", [vars], Vec(vars));
  if (#vars != n || #variables(vars) != n || #select(v -> !(v === variable(v)), vars),
    error("recurra: input: expected ", n, " distinct variables, not ", vars));
  vars;
}

recurra_ring(vars, order) = ["variables", recurra_names("x", #vars), "order", recurra_order(order)];

recurra_depth(x) = x = recurra_rows(x); if (type(x) != "t_VEC", 0, #x, 1 + recurra_depth(x[1]), 1);

\\ Sequences

recurra_sequences(task, key, s, vars) =
{
  my(F = recurra_field(s), data = recurra_numbers(if (recurra_depth(s) == 1, [s], s), F));
  recurra_read(recurra_ask(task, key, F, ["variables", recurra_names("x", #vars), "sequences", data]), vars, F);
}

seqminpoly(s, v = 'x) = recurra_sequences("sequence", "minimal_polynomial", s, recurra_vars(v, 1));
seqannihilator(s, vars = ['x, 'z]) = recurra_sequences("annihilator", "groebner_basis", s, recurra_vars(vars, 2));

\\ Arrays

recurra_relations(key, data, depth, vars, order, periodic) =
{
  my(F = recurra_field(data));
  vars = recurra_vars(vars, max(recurra_depth(data) - depth, 1));
  my(request = concat(recurra_ring(vars, order), [key, recurra_numbers(data, F), "periodic", recurra_flag(periodic)]));
  recurra_read(recurra_ask("array", "relations", F, request), vars, F);
}

arrayrelations(A, vars = 0, order = 0) = recurra_relations("array", A, 0, vars, order, 0);
periodicrelations(A, vars = 0, order = 0) = recurra_relations("array", A, 0, vars, order, 1);
commonrelations(L, vars = 0, order = 0, periodic = 0) = recurra_relations("arrays", L, 1, vars, order, periodic);
vectorrelations(L, vars = 0, order = 0, periodic = 0) = recurra_relations("vectors", L, 2, vars, order, periodic);

arrayextend(G, A, at, vars = 0, order = 0) =
{
  my(F = recurra_field([G, A]));
  vars = recurra_vars(vars, max(recurra_depth(A), 1));
  if (type(G) == "t_POL", G = [G]);
  my(request = ["relations", recurra_texts(G, vars, F), "array", recurra_numbers(A, F), "at", apply(Vec, Vec(at))]);
  recurra_read(recurra_ask("extend", "values", F, concat(recurra_ring(vars, order), request)), [], F);
}

\\ Kernels

recurra_kernel(F, vars, order, request) =
  recurra_read(recurra_ask("kernel", "groebner_basis", F, concat(recurra_ring(vars, order), request)), vars, F);

pointsideal(P, vars = 0, order = 0) =
{
  my(F = recurra_field(P), points = recurra_numbers(P, F));
  recurra_kernel(F, recurra_vars(vars, if (#points, #points[1], max(#Vec(vars), 1))), order, ["points", points]);
}

matrelations(L, v = 0, vars = 0, order = 0) =
{
  my(F = recurra_field([L, v]));
  my(on = if (v === 0, [], type(v) == "t_MAT", ["vectors", recurra_numbers(v~, F)], ["vector", recurra_numbers(v, F)]));
  recurra_kernel(F, recurra_vars(vars, #L), order, concat(["matrices", recurra_numbers(L, F)], on));
}

changeorder(G, vars, from, to) =
{
  my(F = recurra_field(G));
  vars = recurra_vars(vars, #vars);
  recurra_kernel(F, vars, to, ["basis", recurra_texts(G, vars, F), "basis_order", recurra_order(from)]);
}

\\ Difference systems. Requests name the indices and parameters p1, p2, ... and the functions f1, f2, ...

\\ The terms of an operator, each as [coefficient, exponents].
recurra_shifts(e, shifts) =
{
  if (!e, return([]));
  if (!#shifts, return([[simplify(e), []]]));
  my(S = shifts[1]);
  if (poldegree(denominator(e, 1), S) > 0 || valuation(e, S) < 0, error("recurra: input: ", e, " is no polynomial in ", S));
  concat(vector(poldegree(e, S) + 1, k, [[t[1], concat(k - 1, t[2])] | t <- recurra_shifts(polcoef(e, k - 1, S), shifts[^1])]));
}

recurra_equation(e, shifts, vars, F) =
{
  my(p = recurra_names("p", #vars), parts = List(["0"]));
  for (i = 1, #e, foreach(recurra_shifts(e[i], shifts), t,
    my(at = strjoin(vector(#shifts, j, Str(p[j], "+", t[2][j])), ","));
    listput(~parts, Str("(", recurra_text(t[1], vars, p, F), ")*f", i, "(", at, ")"))));
  strjoin(Vec(parts), "+");
}

recurra_system(key, E, targets, indices, shifts, order) =
{
  if (!#E, error("recurra: input: there are no equations"));
  my(F = recurra_field([E, targets]), n = #indices, scalar = !recurra_islist(E[1]), r = if (scalar, 1, #E[1]));
  recurra_vars(concat(indices, shifts), 2 * n);
  my(vars = concat(indices, [v | v <- variables([E, targets]), !#select(w -> w == v, concat(indices, shifts))]));
  my(p = recurra_names("p", #vars), f = recurra_names("f", r));
  my(texts = L -> [recurra_equation(if (scalar, [e], e), shifts, vars, F) | e <- Vec(L)]);
  my(request = ["indices", p[1..n], "parameters", p[n+1..#p], "functions", Vecrev(f), "order", recurra_order(order)]);
  my(found = recurra_ask("system", key, F, concat(request, ["equations", texts(E), "reduce", texts(targets)])));
  if (found === -1, return(oo));
  my(shifted = vector(r, i, (at[..]) -> matid(r)[i,] * prod(j = 1, n, shifts[j]^simplify(at[j] - indices[j]))));
  my(value = text -> call(eval(Str("(", strjoin(concat(f, p), ","), ")->", text)), concat(shifted, vars)));
  [if (scalar, v[1], v) | v <- [F[2] * if (text == "0", vector(r), value(text)) | text <- found]];
}

diffbasis(E, indices, shifts, order = 0) = recurra_system("groebner_basis", E, [], indices, shifts, order);
diffmasters(E, indices, shifts, order = 0) = recurra_system("masters", E, [], indices, shifts, order);
diffreduce(T, E, indices, shifts, order = 0) = recurra_system("reduced", E, T, indices, shifts, order);

\\ Help

{
addhelp(recurra, "recurra(request): the answer to a JSON request, as a Map. See also seqminpoly, seqannihilator, arrayrelations, periodicrelations, commonrelations, vectorrelations, arrayextend, pointsideal, matrelations, changeorder, diffbasis, diffmasters and diffreduce. In these the data determine the field: rationals, Mod(c,p), t_FFELT or t_POLMOD. vars lists the variables greatest first; order is \"grevlex\" (default), \"grlex\", \"lex\" or a matrix of weight rows.");
addhelp(seqminpoly, "seqminpoly(s,{v='x}): the monic polynomial of least degree that gives a recurrence for the sequence s, or for every sequence in the vector s.");
addhelp(seqannihilator, "seqannihilator(s,{vars=[x,z]}): the reduced Groebner basis of Norton's homogeneous ideal of the sequence s, or of the sequences in s.");
addhelp(arrayrelations, "arrayrelations(A,{vars},{order}): the minimal relations of the table A, a matrix or nested vectors; A[i+1,j+1] is the entry at x^i*y^j.");
addhelp(periodicrelations, "periodicrelations(A,{vars},{order}): the reduced Groebner basis of all relations of the periodic array with period A.");
addhelp(commonrelations, "commonrelations(L,{vars},{order},{periodic=0}): the relations common to the arrays in L.");
addhelp(vectorrelations, "vectorrelations(L,{vars},{order},{periodic=0}): the module of relations common to the vectors of arrays in L.");
addhelp(arrayextend, "arrayextend(G,A,at,{vars},{order}): the entries at the indices in the vector at, counted from 0, of the array that starts with A and satisfies the Groebner basis G.");
addhelp(pointsideal, "pointsideal(P,{vars},{order}): the reduced Groebner basis of the polynomials that vanish on the points in P.");
addhelp(matrelations, "matrelations(L,{v},{vars},{order}): the reduced Groebner basis of all f with f(L) = 0, for a vector L of commuting matrices; with a column v, of all f with f(L)*v = 0; with a matrix v, of the module of relations among its columns.");
addhelp(changeorder, "changeorder(G,vars,from,to): the reduced Groebner basis in the order to of the zero-dimensional ideal with Groebner basis G in the order from.");
addhelp(diffbasis, "diffbasis(E,indices,shifts,{order}): the reduced Groebner basis of the difference equations E. An equation is a polynomial in the shifts, c*S^2 meaning c*f(n+2), or a vector of them, one for each function. Other variables are parameters.");
addhelp(diffmasters, "diffmasters(E,indices,shifts,{order}): the irreducible terms of the difference equations E, or +oo if they are infinitely many. See diffbasis.");
addhelp(diffreduce, "diffreduce(T,E,indices,shifts,{order}): the normal forms of the operators in T modulo the difference equations E. See diffbasis.");
}
