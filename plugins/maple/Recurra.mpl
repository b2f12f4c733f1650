# Recurra for Maple: linear recurrences of sequences, arrays and difference systems.
#
# `ord` is a monomial order as Groebner writes it: plex(x,y), tdeg(x,y), grlex(x,y) or 'matrix'(rows, [x,y]).
# Every command takes the options characteristic = p, extension = RootOf(m) for the field GF(p^k), seconds = t and
# threads = n. Requests name the variables x1, x2, ... and the generator of an extension a.

Recurra := module()
    description "Linear recurrences of sequences, arrays and difference systems";
    option package;
    export SequenceMinpoly, SequenceAnnihilator, ArrayRelations, CommonRelations, VectorRelations, ExtendArray,
        PointsIdeal, MatrixRelations, ChangeOrder, DifferenceSystem, Run;
    local external, Json, Settings, Names, Nested, Depth, Text, Numbers, Read, Variables, Ordering, Ask, OfSequences,
        OfArrays, Kernel;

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
        elif x::string then cat("\"", x, "\"");
        elif x::float then sprintf("%f", x);
        else sprintf("%a", x);
        end if;
    end proc;

    # The keys that every request carries, and the value of a.
    Settings := proc({characteristic::nonnegint := 0, extension::{RootOf, identical(0)} := 0, seconds::nonnegative := 0,
            threads::nonnegint := 0}, $)
        local keys, m;
        if extension <> 0 then
            m := op(1, extension);
            keys := "field" = sprintf("GF(%d^%d)", characteristic, degree(m, _Z)),
                "modulus" = sprintf("%a", subs(_Z = 'a', m));
        elif characteristic > 0 then keys := "field" = sprintf("GF(%d)", characteristic);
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
        Read(Run(cat("{", StringTools:-Join(map(Json, request), ","), "}"))[key], vars, field);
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

    DifferenceSystem := proc(equations::list, ord::function, functions::list(symbol),
            {reduce::list := [], invertible::truefalse := false, eliminate::list(symbol) := []})
        description "A record with the basis, the masters (FAIL if infinitely many) and the normal forms of reduce";
        local texts, others, request, answer, expressions;
        texts := L -> map(e -> sprintf("%a", e), L);
        others := [op(indets([equations, reduce], 'symbol') minus {op(Variables(ord)), op(functions)})];
        request := ["task" = "system", "indices" = texts(Variables(ord)), "order" = Ordering(ord),
            "functions" = texts(functions), "parameters" = texts(others), "equations" = texts(equations),
            "reduce" = texts(reduce), "invertible" = invertible, "eliminate" = texts(eliminate),
            "want" = ["groebner_basis", "masters", "reduced"], op(Settings(_rest):-keys)];
        answer := Run(cat("{", StringTools:-Join(map(Json, request), ","), "}"));
        expressions := key -> `if`(answer[key]::list, map(parse, answer[key]), FAIL);
        Record("basis" = expressions("groebner_basis"), "masters" = expressions("masters"), "reduced" = expressions("reduced"));
    end proc;
end module:
