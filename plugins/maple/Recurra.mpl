# Recurra for Maple: linear recurrences of sequences, arrays and difference systems.
#
# `ord` is a monomial order as Groebner writes it: plex(x,y), tdeg(x,y), grlex(x,y) or 'matrix'(rows, [x,y]).
# Every command takes the options characteristic = p, extension = RootOf(m) for the field GF(p^k), seconds = t and
# threads = n. For SequenceMinpoly, ExtendArray and DifferenceValues the characteristic may be any modulus.
# Requests name the variables x1, x2, ... and the generator of an extension a.

Recurra := module()
    description "Linear recurrences of sequences, arrays and difference systems";
    option package;
    export SequenceMinpoly, SequenceAnnihilator, ArrayRelations, CommonRelations, VectorRelations, ExtendArray,
        PointsIdeal, MatrixRelations, ChangeOrder, ReducedGroebner, NormalForms, DifferenceSystem, DifferenceValues,
        DifferenceClosedForm, SequenceClosedForm, GuessRecurrence, GuessDifferential, GuessAlgebraic, GuessEquations,
        IntegralReduce, Run;
    local external, Json, Settings, Names, Nested, Depth, Text, Numbers, Read, Variables, Ordering, Ask, OfSequences,
        OfArrays, Kernel, Braces, Texts, OfIdeal, OfSolution, Formula, Guessed;

    # Maple copies a returned string and cannot free it, so the library keeps this one.
    external := proc(request::string)
        external := define_external('recurra_run_borrowed', 'json'::string[], 'RETURN'::string[],
            'LIB' = "@LIBDIR@/@SONAME@");
        external(request);
    end proc;

    Run := proc(request::string, $)
        description "The answer to a request in JSON, as a table";
        local answer;
        answer := JSON:-ParseString(external(request));
        if assigned(answer["error"]) then
            error "recurra: %1: %2", answer["error"]["kind"], answer["error"]["message"];
        end if;
        eval(answer);
    end proc;

    Json := proc(x)
        if x::`=` then cat(Json(lhs(x)), ":", Json(rhs(x)));
        elif x::list then cat("[", StringTools:-Join(map(Json, x), ","), "]");
        elif x::set then Braces([op(x)]);
        elif x::string then cat("\"", x, "\"");
        elif x::float then sprintf("%f", x);
        else sprintf("%a", x);
        end if;
    end proc;

    Braces := keys -> cat("{", StringTools:-Join(map(Json, keys), ","), "}");

    Texts := L -> map(e -> sprintf("%a", e), L);

    # The keys that every request carries, and the value of a.
    Settings := proc({characteristic::nonnegint := 0, extension::{RootOf, identical(0)} := 0, seconds::nonnegative := 0,
            threads::nonnegint := 0}, $)
        local keys, m;
        if extension <> 0 then
            if not isprime(characteristic) then error "recurra: input: an extension needs a prime characteristic"; end if;
            m := op(1, extension);
            keys := "field" = sprintf("GF(%d^%d)", characteristic, degree(m, _Z)),
                "modulus" = sprintf("%a", subs(_Z = 'a', m));
        elif characteristic > 0 then keys := "field" = sprintf("ZZ/%d", characteristic);
        else keys := "field" = "QQ";
        end if;
        if seconds > 0 then keys := keys, "seconds" = evalf(seconds); end if;
        if threads > 0 then keys := keys, "threads" = threads; end if;
        Record("keys" = [keys], "generator" = extension, "p" = characteristic);
    end proc;

    Names := n -> [seq(sprintf("x%d", i), i = 1 .. n)];

    # Local copies of the names print as the library reads them, whatever the user has assigned.
    Text := proc(f, vars::list, field)
        local i, renaming, g;
        renaming := [seq(vars[i] = convert(sprintf("x%d", i), '`local`'), i = 1 .. nops(vars))];
        if hastype(f, {float, string}) then error "recurra: input: %1 is not exact", f; end if;
        g := f;
        if field:-generator <> 0 then
            g := subs(field:-generator = convert("a", '`local`'), modp(Normal(f), field:-p));
        end if;
        sprintf("%a", subs(renaming, g));
    end proc;

    Nested := proc(x)
        if x::Vector then convert(x, 'list');
        elif x::rtable then convert(x, 'list', 'nested');
        else x;
        end if;
    end proc;

    Depth := proc(x)
        local y;
        y := Nested(x);
        if not y::list then 0; elif y = [] then 1; else 1 + Depth(y[1]); end if;
    end proc;

    Numbers := proc(x, field)
        local y;
        y := Nested(x);
        if y::list then map(Numbers, y, field); else Text(y, [], field); end if;
    end proc;

    # parse does not evaluate, so the names are replaced before their values could interfere.
    Read := proc(answer, vars::list, field)
        local i;
        if answer::list then return map(Read, answer, vars, field); end if;
        subs([seq(parse(sprintf("x%d", i)) = vars[i], i = 1 .. nops(vars)), parse("a") = field:-generator],
            parse(answer));
    end proc;

    Variables := proc(ord::function)
        if op(0, ord) = 'matrix' then op(2, ord); else [op(ord)]; end if;
    end proc;

    Ordering := proc(ord::function)
        if op(0, ord) = 'plex' then "lex";
        elif op(0, ord) = 'tdeg' then "grevlex";
        elif op(0, ord) = 'grlex' then "grlex";
        elif op(0, ord) = 'matrix' then Nested(op(1, ord));
        else error "recurra: unsupported: the order %1", ord;
        end if;
    end proc;

    Ask := proc(task::string, key::string, vars::list, field, keys::list)
        local request;
        request := ["task" = task, "want" = [key], "variables" = Names(nops(vars)), op(field:-keys), op(keys)];
        Read(Run(Braces(request))[key], vars, field);
    end proc;

    OfSequences := proc(task, key, s, vars, field)
        Ask(task, key, vars, field, ["sequences" = Numbers(`if`(Depth(s) = 1, [s], s), field)]);
    end proc;

    SequenceMinpoly := proc(s::{list, rtable}, x::name)
        description "The monic polynomial of least degree that gives a recurrence for a sequence, or for a list of them";
        OfSequences("sequence", "minimal_polynomial", s, [x], Settings(_rest));
    end proc;

    SequenceAnnihilator := proc(s::{list, rtable}, x::name, z::name)
        description "The Groebner basis of Norton's homogeneous ideal of a sequence, or of a list of them";
        OfSequences("annihilator", "groebner_basis", s, [x, z], Settings(_rest));
    end proc;

    OfArrays := proc(key, data, ord, repeats, field)
        Ask("array", "relations", Variables(ord), field,
            ["order" = Ordering(ord), key = Numbers(data, field), "periodic" = repeats]);
    end proc;

    ArrayRelations := proc(A::{list, rtable}, ord::function, {periodic::truefalse := false})
        description "The minimal relations of a table, or all relations of a periodic array";
        OfArrays("array", A, ord, periodic, Settings(_rest));
    end proc;

    CommonRelations := proc(L::list, ord::function, {periodic::truefalse := false})
        description "The relations common to a list of arrays";
        OfArrays("arrays", L, ord, periodic, Settings(_rest));
    end proc;

    VectorRelations := proc(L::list(list), ord::function, {periodic::truefalse := false})
        description "The module of relations common to vectors of arrays, each relation a list";
        OfArrays("vectors", L, ord, periodic, Settings(_rest));
    end proc;

    ExtendArray := proc(G::list, A::{list, rtable}, at::list, ord::function)
        description "The entries at the indices, counted from 0, of the array that starts with A and satisfies G";
        local field;
        field := Settings(_rest);
        Ask("extend", "values", Variables(ord), field, ["order" = Ordering(ord),
            "relations" = map(Text, G, Variables(ord), field), "array" = Numbers(A, field),
            "at" = map(i -> `if`(i::list, i, [i]), at)]);
    end proc;

    Kernel := proc(ord, field, keys)
        Ask("kernel", "groebner_basis", Variables(ord), field, ["order" = Ordering(ord), op(keys)]);
    end proc;

    PointsIdeal := proc(points::{list, Matrix}, ord::function)
        description "The reduced Groebner basis of the polynomials that vanish on the points";
        local field;
        field := Settings(_rest);
        Kernel(ord, field, ["points" = Numbers(points, field)]);
    end proc;

    MatrixRelations := proc(L::list, ord::function, {on::{Vector, list(Vector)} := []})
        description "All f with f(L) = 0 for commuting matrices, or with f(L).on = 0; a module for a list of vectors";
        local field;
        field := Settings(_rest);
        Kernel(ord, field, ["matrices" = Numbers(L, field),
            `if`(on = [], NULL, `if`(on::Vector, "vector", "vectors") = Numbers(on, field))]);
    end proc;

    ChangeOrder := proc(G::list, source::function, target::function)
        description "The Groebner basis G of a zero-dimensional ideal, converted to another order";
        local field;
        if Variables(source) <> Variables(target) then error "recurra: input: the orders must list the same variables"; end if;
        field := Settings(_rest);
        Kernel(target, field, ["basis" = map(Text, G, Variables(source), field), "basis_order" = Ordering(source)]);
    end proc;

    OfIdeal := proc(key, G, targets, ord, field)
        local text;
        text := f -> `if`(f::list, map(Text, f, Variables(ord), field), Text(f, Variables(ord), field));
        Ask("groebner", key, Variables(ord), field,
            ["order" = Ordering(ord), "generators" = map(text, G), "reduce" = map(text, targets)]);
    end proc;

    ReducedGroebner := proc(G::list, ord::function)
        description "The reduced Groebner basis of polynomials, or of lists of them for a module, in any dimension";
        OfIdeal("groebner_basis", G, [], ord, Settings(_rest));
    end proc;

    NormalForms := proc(targets::list, G::list, ord::function)
        description "The normal form of each target modulo G";
        OfIdeal("reduced", G, targets, ord, Settings(_rest));
    end proc;

    DifferenceSystem := proc(equations::list, ord::function, functions::list(symbol),
            {reduce::list := [], invertible::truefalse := false, eliminate::list(symbol) := []})
        description "A record with the basis, the masters (FAIL if infinitely many) and the normal forms of reduce";
        local others, request, answer, expressions;
        others := [op(indets([equations, reduce], 'symbol') minus {op(Variables(ord)), op(functions)})];
        request := ["task" = "system", "indices" = Texts(Variables(ord)), "order" = Ordering(ord),
            "functions" = Texts(functions), "parameters" = Texts(others), "equations" = Texts(equations),
            "reduce" = Texts(reduce), "invertible" = invertible, "eliminate" = Texts(eliminate),
            "want" = ["groebner_basis", "masters", "reduced"], op(Settings(_rest):-keys)];
        answer := Run(Braces(request));
        expressions := key -> `if`(answer[key]::list, map(parse, answer[key]), FAIL);
        Record("basis" = expressions("groebner_basis"), "masters" = expressions("masters"), "reduced" = expressions("reduced"));
    end proc;

    # The unknowns are terms such as a(n), all in the same indices.
    OfSolution := proc(key, equations, initial, unknowns, targets, field)
        local indices_, functions, others;
        indices_ := [op(unknowns[1])];
        functions := map2(op, 0, unknowns);
        others := [op(indets([equations, initial], 'symbol') minus {op(indices_), op(functions)})];
        Run(Braces(["task" = "system", "indices" = Texts(indices_), "functions" = Texts(functions),
            "parameters" = Texts(others), "equations" = Texts(equations), "initial" = Texts(initial),
            "reduce" = Texts(targets), "want" = [key], op(field:-keys)]))[key];
    end proc;

    DifferenceValues := proc(equations::list, initial::list, unknowns::list(function), targets::list)
        description "The values of terms such as a(50), from equations in unknowns such as a(n), and those such as a(0) = 1";
        map(parse, OfSolution("reduced", equations, initial, unknowns, targets, Settings(_rest)));
    end proc;

    # [formula, first index] or FAIL. Answers have gamma for GAMMA, and RootSum(p, Lambda(x, f)) for a sum over roots.
    Formula := proc(form)
        local f;
        if not form::table then return FAIL; end if;
        f := parse(StringTools:-SubstituteAll(form["formula"], "gamma(", "GAMMA("));
        [subsindets(f, 'specfunc(RootSum)', s -> Sum(op([2, 2], s), op([2, 1], s) = RootOf(op(1, s), op([2, 1], s)))),
            form["from"]];
    end proc;

    DifferenceClosedForm := proc(equations::list, initial::list, unknowns::list(function))
        description "For each unknown, its formula and the first index at which that holds, or FAIL";
        map(Formula, OfSolution("closed_forms", equations, initial, unknowns, [], Settings(_rest)));
    end proc;

    SequenceClosedForm := proc(s::{list, Vector}, n::name)
        description "A formula in n for rational terms, from their shortest recurrence, and the first n at which it holds";
        local field;
        field := Settings(_rest);
        subs(parse("n") = n, Formula(Run(Braces(["task" = "sequence", "want" = ["closed_form"],
            "sequences" = [Numbers(s, field)], op(field:-keys)]))["closed_form"]));
    end proc;

    # The sum of p_i(v) term(i), and the answer's first index; or FAIL. Recurra calls v by `letter`.
    Guessed := proc(key, letter, s, v, term, start, field)
        local found, p, i;
        found := Run(Braces(["task" = "guess", "want" = [key], "sequence" = Numbers(s, field), "offset" = start,
            op(field:-keys)]))[key];
        if not found::table then return FAIL; end if;
        p := subs([parse(letter) = v, parse("a") = field:-generator], map(parse, found["coefficients"]));
        add(p[i] * term(i - 1), i = 1 .. nops(p)) = 0, `if`(key = "recurrence", v >= found["from"], NULL);
    end proc;

    GuessRecurrence := proc(s::{list, Vector}, unknown::anyfunc(name), {offset::integer := 0})
        description "A recurrence in an unknown such as u(n) and where it holds, or FAIL unless the terms confirm one";
        Guessed("recurrence", "n", s, op(unknown), i -> op(0, unknown)(op(unknown) + i), offset, Settings(_rest));
    end proc;

    GuessDifferential := proc(s::{list, Vector}, unknown::anyfunc(name))
        description "A linear differential equation of the generating function, an unknown such as f(x), or FAIL";
        Guessed("differential_equation", "x", s, op(unknown), i -> diff(unknown, [op(unknown) $ i]), 0, Settings(_rest));
    end proc;

    GuessAlgebraic := proc(s::{list, Vector}, x::name, y::name)
        description "An algebraic equation of the generating function y of x, or FAIL";
        Guessed("algebraic_equation", "x", s, x, i -> y^i, 0, Settings(_rest));
    end proc;

    GuessEquations := proc(A::{list, rtable}, unknown::function(name))
        description "The expressions in an unknown such as u(n,k) that a table confirms to vanish";
        local field, found;
        field := Settings(_rest);
        found := Run(Braces(["task" = "guess", "want" = ["equations"], "array" = Numbers(A, field),
            "variables" = Names(nops(unknown)), op(field:-keys)]))["equations"];
        if not found::list then return []; end if;
        subs([parse("a") = op(0, unknown), op(zip(`=`, map(parse, Names(nops(unknown))), [op(unknown)]))], map(parse, found));
    end proc;

    IntegralReduce := proc(targets::list, propagators::list, loops::list(symbol), externals::list(symbol),
            kinematics::list(`=`), dimension, {masters::list := []})
        description "A record with the master integrals, and the targets, such as J(2,1), in terms of them";
        local family, answer;
        family := {"loop_momenta" = Texts(loops), "external_momenta" = Texts(externals), "propagators" = Texts(propagators),
            "scalar_products" = Texts(kinematics), "dimension" = sprintf("%a", dimension)};
        answer := Run(Braces(["task" = "system", "family" = family, "reduce" = Texts(targets),
            `if`(masters = [], NULL, "preferred_masters" = Texts(masters)), op(Settings(_rest):-keys)]));
        Record("masters" = map(parse, answer["masters"]), "reduced" = map(parse, answer["reduced"]));
    end proc;
end module:
