\\ Recurra for PARI/GP: linear recurrences of sequences, arrays and difference systems. Type ?recurra.
\\ Requests name the variables x1, x2, ... and the generator of an extension a.

install("recurra_gp_run", "s", "recurra", "@DATADIR@/gp/recurra_gp.so");
install("recurra_gp_terms", "sL", "recurra_terms", "@DATADIR@/gp/recurra_gp.so");
install("recurra_gp_summands", "s", "recurra_summands", "@DATADIR@/gp/recurra_gp.so");

\\ Containers

recurra_islist(x) = my(t = type(x)); t == "t_VEC" || t == "t_COL" || t == "t_VECSMALL" || t == "t_LIST";
recurra_rows(x) = if (type(x) == "t_MAT", vector(matsize(x)[1], i, x[i,]), recurra_islist(x), Vec(x), x);

\\ The items of a list, or the one item given in its place.
recurra_list(x) =
{
  if (type(x) == "t_MAT", error("recurra: input: expected a vector, not a matrix"));
  if (recurra_islist(x), Vec(x), [x]);
}

\\ Whether T is one element like those of G, rather than a list of them.
recurra_issingle(T, G) = !recurra_islist(T) || (#G && recurra_islist(G[1]) && #T && !recurra_islist(T[1]));

recurra_integers(x) =
{
  x = recurra_list(x);
  foreach(x, i, if (type(i) != "t_INT", error("recurra: input: the index ", i, " is not an integer")));
  x;
}

\\ A list of indices. Those in a matrix are its columns.
recurra_indices(at) = apply(recurra_integers, if (type(at) == "t_MAT", Vec(at), recurra_list(at)));

\\ Fields. A field is [its keys in a request, its 1, the value of a, its characteristic].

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
  if (t == "t_INT", return([["field", "QQ"], 1, 0, 0]));
  if (t == "t_INTMOD",
    p = s.mod;
    return([["field", if (ispseudoprime(p), Str("GF(", p, ")"), Str("ZZ/", p))], s^0, 0, p]));
  if (t == "t_FFELT", p = s.p; a = ffgen(s));
  if (t == "t_POLMOD", p = characteristic(s); if (p, a = Mod(Mod(1, p) * variable(s.mod), Mod(1, p) * s.mod)));
  if (!ispseudoprime(p), error("recurra: unsupported: ", s, " is neither rational nor in a finite field"));
  my(m = Mod(1, p) * a.mod, k = poldegree(m));
  if (k == 1, return([["field", Str("GF(", p, ")")], a^0, 0, p]));
  [["field", Str("GF(", p, "^", k, ")"), "modulus", Str(subst(lift(m / pollead(m)), variable(m), 'a))], a^0, a, p];
}

\\ Multiplying by the field's 1 is no test, since GP converts between moduli.
recurra_isin(c, F) =
{
  my(t = type(c), one = F[2], p = F[4]);
  if (t == "t_INTMOD", c.mod == p,
      t == "t_INT", 1,
      t == "t_FRAC", !p || gcd(denominator(c), p) == 1,
      t != type(one), 0,
      t == "t_FFELT", c.p == p && c.mod == one.mod,
      Mod(1, p) * c.mod == one.mod && #variables(c) == 1 && setsearch([0, p], characteristic(c)));
}

\\ An element as an integer, a fraction, or a polynomial in a.
recurra_lift(c, F) =
{
  if (type(c) == "t_POL", c = simplify(c));
  if (!recurra_isin(c, F), error("recurra: input: ", c, " is not in ", F[1][2]));
  c *= F[2];
  c = if (type(c) == "t_FFELT", c.pol, liftall(c));
  if (type(c) == "t_POL", simplify(subst(c, variable(c), 'a)), c);
}

\\ GP would reduce a polynomial by the modulus of a t_POLMOD, unless its variables rank higher.
recurra_checkranks(vars, F) =
{
  if (type(F[2]) != "t_POLMOD", return);
  my(w = variable(F[2].mod));
  foreach(vars, v, if (variable([v, w]) == w,
    error("recurra: input: the field's variable ", w, " must rank below the answer's variable ", v,
          "; use ffgen, or a variable from varlower for the field, or from varhigher for the answer")));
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
  my(power = e -> if (e == 0, "", e == 1, Str("*", names[i[1]]), Str("*", names[i[1]], "^", e)));
  strjoin([Str("(", recurra_text(c[k], vars, names, F), ")", power(k - 1)) | k <- [1..#c], c[k]], "+");
}

recurra_texts(G, vars, F) = [recurra_text(g, vars, recurra_names("x", #vars), F) | g <- recurra_list(G)];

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
  recurra_checkranks(vars, F);
  my(a = F[3], positions = [select(w -> w == v, vars, 1)[1] | v <- variables(vars)]);
  F[2] * recurra_sum([[eval(t[1]), t[2]] | t <- recurra_terms(answer, #vars)], vars, positions);
}

\\ Requests, as vectors [key, value, key, value, ...]. GP prints nested vectors of strings and integers as JSON.

recurra_object(pairs) =
{
  my(show = v -> if (type(v) == "t_CLOSURE", v(), type(v) == "t_STR", Str("\"", v, "\""), v));
  Str("{", strjoin(vector(#pairs / 2, i, Str("\"", pairs[2*i - 1], "\":", show(pairs[2*i]))), ","), "}");
}

recurra_ask(task, key, F, request) = mapget(recurra(recurra_object(concat([["task", task, "want", [key]], F[1], request]))), key);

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

\\ [formula, first index], or 0.
recurra_form(form) = if (form === -1, 0, [mapget(form, "formula"), mapget(form, "from")]);

seqclosedform(s) = my(F = recurra_field(s)); recurra_form(recurra_ask("sequence", "closed_form", F, ["sequences", [recurra_numbers(s, F)]]));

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
  recurra_checkranks(vars, F);
  my(request = ["relations", recurra_texts(G, vars, F), "array", recurra_numbers(A, F), "at", recurra_indices(at)]);
  recurra_read(recurra_ask("extend", "values", F, concat(recurra_ring(vars, order), request)), [], F);
}

\\ Kernels

recurra_kernel(F, vars, order, request) =
  recurra_read(recurra_ask("kernel", "groebner_basis", F, concat(recurra_ring(vars, order), request)), vars, F);

pointsideal(P, vars = 0, order = 0) =
{
  my(F = recurra_field(P), points = recurra_numbers(P, F));
  recurra_kernel(F, recurra_vars(vars, if (#points, #points[1], #recurra_list(vars))), order, ["points", points]);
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
  vars = recurra_vars(vars, #recurra_list(vars));
  recurra_checkranks(vars, F);
  recurra_kernel(F, vars, to, ["basis", recurra_texts(G, vars, F), "basis_order", recurra_order(from)]);
}

\\ Groebner bases

\\ A polynomial, or a vector of them as an element of a module.
recurra_element(f, vars, F) = if (recurra_islist(f), recurra_texts(f, vars, F), recurra_texts([f], vars, F)[1]);

recurra_groebner(key, G, T, vars, order) =
{
  my(F = recurra_field([G, T]));
  if (vars === 0, vars = variables([G, T]); if (type(F[2]) == "t_POLMOD", vars = [v | v <- vars, v != variable(F[2].mod)]));
  vars = recurra_vars(if (vars === [], 0, vars), max(#recurra_list(vars), 1));
  recurra_checkranks(vars, F);
  my(texts = L -> [recurra_element(f, vars, F) | f <- L]);
  my(request = concat(["generators", texts(G)], if (key == "reduced", ["reduce", texts(T)], [])));
  recurra_read(recurra_ask("groebner", key, F, concat(recurra_ring(vars, order), request)), vars, F);
}

reducedgroebner(G, vars = 0, order = 0) = recurra_groebner("groebner_basis", recurra_list(G), [], vars, order);

normalforms(T, G, vars = 0, order = 0) =
{
  G = recurra_list(G);
  my(single = recurra_issingle(T, G), found = recurra_groebner("reduced", G, if (single, [T], Vec(T)), vars, order));
  if (single, found[1], found);
}

read("@DATADIR@/gp/recurra-operators.gp");
read("@DATADIR@/gp/recurra-help.gp");
