\\ The part of recurra.gp whose coefficients depend on an index: difference systems, values, guesses and loop integrals.
\\ Requests name the functions f1, f2, ...

recurra_isplain(name) =
{
  my(c = Vec(name), digits = Set(Vec("0123456789")), letters = Set(Vec(strchr(concat([65..90], [97..122])))));
  my(isfunction = c[1] == "f" && #c > 1 && !#setminus(Set(c[^1]), digits));
  setsearch(letters, c[1]) && !#setminus(Set(c), Set(concat([letters, digits, ["_"]]))) && !isfunction;
}

\\ The variables' own names if Recurra can read them all, so that texts can use them; or else p1, p2, ...
recurra_ownnames(vars) =
{
  my(own = [Str(v) | v <- vars]);
  if (#Set(own) == #own && #select(recurra_isplain, own) == #own, own, recurra_names("p", #vars));
}

recurra_without(all, some) = [v | v <- all, !#select(w -> w == v, some)];

\\ A text in which names[i] stands for vars[i].
recurra_value(text, names, vars, F) =
  F[2] * call(eval(Str("(", strjoin(names, ","), ")->", text)), [F[2] * v | v <- vars]);

\\ The terms of an operator, each as [coefficient, exponents]. GP may keep a shift inside a numerator or a denominator.
recurra_shifts(e, shifts) =
{
  if (!e, return([]));
  if (#recurra_without(shifts, variables(e)) == #shifts || (type(e) != "t_POL" && type(e) != "t_RFRAC"),
    return([[e, vector(#shifts)]]));
  if (type(e) == "t_RFRAC",
    my(below = recurra_shifts(component(e, 2), shifts), divisor = vecsum([t[1] | t <- below]));
    if (#Set([t[2] | t <- below]) > 1, error("recurra: input: ", e, " is no polynomial in the shifts and their inverses"));
    return([[t[1] / divisor, t[2] - below[1][2]] | t <- recurra_shifts(component(e, 1), shifts)]));
  my(v = variable(e), step = [S == v | S <- shifts], c = Vecrev(e));
  concat([[[if (step, t[1], t[1] * v^(k - 1)), t[2] + (k - 1) * step] | t <- recurra_shifts(c[k], shifts)] | k <- [1..#c]]);
}

\\ A system is a Map of what its requests and answers need. `others` are further operands, which may name its field.
recurra_system(E, others, indices, shifts, rhs) =
{
  [E, indices, shifts] = apply(recurra_list, [E, indices, shifts]);
  if (!#E, error("recurra: input: there are no equations"));
  rhs = if (rhs === 0, vector(#E), recurra_list(rhs));
  if (#rhs != #E, error("recurra: input: there must be one right side for each equation"));
  recurra_vars(concat(indices, shifts), 2 * #indices);
  my(operands = [E, others, [c | c <- rhs, type(c) != "t_STR"]], F = recurra_field(operands), n = #indices);
  if (F[3], error("recurra: unsupported: the constants must be rational or integers modulo m"));
  my(vars = concat(indices, recurra_without(variables(operands), concat(indices, shifts))), names = recurra_ownnames(vars));
  my(scalar = !recurra_islist(E[1]), rank = if (scalar, 1, #E[1]));
  my(S = Map(["F", F; "vars", vars; "names", names; "shifts", shifts; "scalar", scalar; "rank", rank]));
  my(side = c -> if (type(c) == "t_STR", c, recurra_text(c, vars, names, F)));
  mapput(~S, "keys", ["indices", names[1..n], "parameters", names[n+1..#names], "functions", Vecrev(recurra_names("f", rank)),
                      "equations", vector(#E, i, Str(recurra_equation(E[i], S), " = ", side(rhs[i])))]);
  S;
}

recurra_get(S, keys) = [mapget(S, key) | key <- keys];

recurra_equation(e, S) =
{
  my([F, vars, names, shifts, scalar, rank] = recurra_get(S, ["F", "vars", "names", "shifts", "scalar", "rank"]));
  my(parts = List(["0"]));
  if (recurra_islist(e) == scalar || #recurra_list(e) != rank,
    error("recurra: input: ", e, " must have a component for each of the ", rank, " functions, as the first equation has"));
  e = recurra_list(e);
  for (i = 1, rank, foreach(recurra_shifts(e[i], shifts), t,
    my(at = strjoin(vector(#shifts, j, Str(names[j], if (t[2][j] < 0, "", "+"), t[2][j])), ","));
    listput(~parts, Str("(", recurra_text(t[1], vars, names, F), ")*f", i, "(", at, ")"))));
  strjoin(Vec(parts), "+");
}

\\ A text of an answer, as [operator, free term].
recurra_operator(text, S) =
{
  my([F, vars, names, shifts, scalar, rank] = recurra_get(S, ["F", "vars", "names", "shifts", "scalar", "rank"]));
  my(operator = F[2] * vector(rank), free = F[2] * 0);
  foreach(recurra_summands(text), t,
    my(c = recurra_value(t[1], names, vars, F));
    if (t[2], operator[t[2]] += c * prod(j = 1, #shifts, shifts[j]^t[3][j]), free += c));
  [if (scalar, operator[1], operator), free];
}

\\ Operators and their free terms, or oo.
recurra_operators(key, E, T, indices, shifts, order, rhs, invertible) =
{
  my(S = recurra_system(E, T, indices, shifts, rhs), targets = [recurra_equation(e, S) | e <- T]);
  my(request = ["order", recurra_order(order), "invertible", recurra_flag(invertible), "reduce", targets]);
  my(found = recurra_ask("system", key, mapget(S, "F"), concat(mapget(S, "keys"), request)));
  if (found === -1, return([oo]));
  found = [recurra_operator(text, S) | text <- found];
  [[t[1] | t <- found], [t[2] | t <- found]];
}

diffbasis(E, indices, shifts, order = 0, rhs = 0, invertible = 0) =
{
  my(found = recurra_operators("groebner_basis", E, [], indices, shifts, order, rhs, invertible));
  if (rhs === 0, found[1], [found[1], -found[2]]);
}

diffmasters(E, indices, shifts, order = 0, rhs = 0, invertible = 0) =
  recurra_operators("masters", E, [], indices, shifts, order, rhs, invertible)[1];

diffreduce(T, E, indices, shifts, order = 0, rhs = 0, invertible = 0) =
{
  my(single = recurra_issingle(T, recurra_list(E)));
  my(found = recurra_operators("reduced", E, if (single, [T], Vec(T)), indices, shifts, order, rhs, invertible));
  if (single, found = [part[1] | part <- found]);
  if (rhs === 0, found[1], found);
}

\\ Values

recurra_term(name, at) = Str(name, "(", strjoin(at, ","), ")");

\\ The equations that fix the known entries of one function, whose first indices are `at`.
recurra_initial(A, name, at, offset, S) =
{
  if (#at == #offset,
    return([Str(recurra_term(name, at + offset), " = ", call(recurra_text, concat([A], recurra_get(S, ["vars", "names", "F"]))))]));
  A = recurra_list(recurra_rows(A));
  if (#A, concat(vector(#A, i, recurra_initial(A[i], name, concat(at, i - 1), offset, S))), []);
}

\\ One part of the answer for the system S with the known entries A.
recurra_solve(key, S, A, offset, request) =
{
  my([F, shifts, scalar, rank, keys] = recurra_get(S, ["F", "shifts", "scalar", "rank", "keys"]));
  offset = if (offset === 0, vector(#shifts), recurra_integers(offset));
  if (#offset != #shifts, error("recurra: input: the offset needs an entry for each shift"));
  A = if (scalar, [A], recurra_list(recurra_rows(A)));
  if (#A != rank, error("recurra: input: the known entries must list an array for each function"));
  my(initial = concat(vector(rank, i, recurra_initial(A[i], Str("f", i), [], offset, S))));
  recurra_ask("system", key, F, concat([keys, ["initial", initial], request]));
}

diffvalues(E, A, at, indices, shifts, rhs = 0, offset = 0) =
{
  at = recurra_indices(at);
  my(S = recurra_system(E, A, indices, shifts, rhs), rank = mapget(S, "rank"));
  my(terms = concat(vector(rank, i, [recurra_term(Str("f", i), index) | index <- at])));
  my(found = recurra_solve("reduced", S, A, offset, ["reduce", terms]));
  for (k = 1, #found, if (#[t | t <- recurra_summands(found[k]), t[2]],
    error("recurra: input: the known entries leave ", terms[k], " open: it is ", found[k])));
  found = vector(rank, i, vector(#at, k, recurra_operator(found[(i - 1) * #at + k], S)[2]));
  if (mapget(S, "scalar"), found[1], found);
}

diffclosedform(E, A, n = 'n, shift = 'S, rhs = 0, offset = 0) =
{
  my(S = recurra_system(E, A, n, shift, rhs), found = apply(recurra_form, Vecrev(recurra_solve("closed_forms", S, A, offset, []))));
  if (mapget(S, "scalar"), found[1], found);
}

\\ Guessing

\\ [the sum of p_i(v) S^i, the answer as a Map], or 0. Recurra calls v by `name`.
recurra_guess(key, name, s, v, S, offset) =
{
  my(F = recurra_field(s));
  recurra_checkranks(recurra_vars([v, S], 2), F);
  my(found = recurra_ask("guess", key, F, ["sequence", recurra_numbers(s, F), "offset", recurra_integers(offset)[1]]));
  if (found === -1, return(0));
  my(p = mapget(found, "coefficients"));
  [sum(i = 1, #p, recurra_value(p[i], [name, "a"], [v, F[3]], F) * S^(i - 1)), found];
}

guessrecurrence(s, n = 'n, S = 'S, offset = 0) =
  my(found = recurra_guess("recurrence", "n", s, n, S, offset)); if (found === 0, 0, [found[1], mapget(found[2], "from")]);
guessdifferential(s, v = 'x, D = 'D) = my(found = recurra_guess("differential_equation", "x", s, v, D, 0)); if (found === 0, 0, found[1]);
guessalgebraic(s, v = 'x, w = 'y) = my(found = recurra_guess("algebraic_equation", "x", s, v, w, 0)); if (found === 0, 0, found[1]);

guessequations(A, indices, shifts) =
{
  [indices, shifts] = apply(recurra_list, [indices, shifts]);
  recurra_vars(concat(indices, shifts), 2 * #indices);
  my(F = recurra_field(A), names = recurra_names("p", #indices));
  if (F[3], error("recurra: unsupported: the entries must be rational or in a prime field"));
  my(S = Map(["F", F; "vars", indices; "names", names; "shifts", shifts; "scalar", 1; "rank", 1]));
  my(found = recurra_ask("guess", "equations", F, ["array", recurra_numbers(A, F), "variables", names]));
  if (found === -1, [], [recurra_operator(text, S)[1] | text <- found]);
}

\\ Loop integrals. Requests name the momenta x1, x2, ... and the parameters p1, p2, ...

integralreduce(T, P, loops, externals, kinematics, dimension = 'd, masters = [], sector = []) =
{
  [P, loops, externals, kinematics] = apply(recurra_list, [P, loops, externals, kinematics]);
  my(momenta = recurra_vars(concat(loops, externals), #loops + #externals), F = recurra_field([P, kinematics, dimension]));
  \\ Residues would hide which propagators are squares of momenta.
  if (F[4], error("recurra: unsupported: the coefficients of a family must be over QQ"));
  my(vars = concat(momenta, recurra_without(variables([P, kinematics, dimension]), momenta)));
  my(names = concat(recurra_names("x", #momenta), recurra_names("p", #vars - #momenta)), text = f -> recurra_text(f, vars, names, F));
  my(family = ["loop_momenta", names[1..#loops], "external_momenta", names[#loops + 1..#momenta], "propagators", apply(text, P),
               "scalar_products", [Str(text(f), " = 0") | f <- kinematics], "dimension", text(dimension)]);
  if (#sector, family = concat(family, ["top_sector", recurra_integers(sector)]));
  my(integrals = L -> [recurra_term("J", index) | index <- recurra_indices(L)]);
  my(request = ["task", "system", "family", () -> recurra_object(family), "reduce", integrals(T)]);
  if (#masters, request = concat(request, ["preferred_masters", integrals(masters)]));
  my(answer = recurra(recurra_object(concat(request, F[1]))), reduced = mapget(answer, "reduced"));
  my(found = [Vec(recurra_summands(master)[1][3]) | master <- mapget(answer, "masters")], M = matrix(#reduced, #found));
  for (i = 1, #reduced, foreach(recurra_summands(reduced[i]), t,
    if (t[2], M[i, select(master -> master == Vec(t[3]), found, 1)[1]] += recurra_value(t[1], names, vars, F))));
  [found, M];
}
