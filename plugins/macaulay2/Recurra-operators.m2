-- The part of Recurra.m2 whose coefficients depend on an index: difference systems, values, guesses and loop integrals.
-- Requests name the functions f1, f2, ...

-- The coefficients of R, which are a field or the rational functions over one. Texts call their generators p1, p2, ...
-- unless they may keep their own names, and Recurra can read those.
coefficientsOf = (R, mayKeepNames) -> (
    checkRing(R, 1);
    F := coefficientRing R;
    hasNames := instance(F, FractionField);
    K := if hasNames then coefficientRing F else F;
    (fieldKeys, elementText, generator) := describeField K;
    if #fieldKeys > 1 then error "recurra: unsupported: the constants must be QQ or a prime field";
    letters := if hasNames then gens F else {};
    isPlain := name -> match("^[A-Za-z][A-Za-z0-9]*$", name) and not match("^f[0-9]+$", name);
    names := toString \ letters;
    if not mayKeepNames or not all(names, isPlain) or #unique names < #names then names = numbered("p", #letters);
    hashTable {
        "keys" => fieldKeys, "names" => names, "letters" => letters,
        "text" => c -> (
            c = inField(c, F);
            if not hasNames then concatenate("(", elementText c, ")")
            else concatenate("(", polynomialText(numerator c, names, elementText), ")/(",
                polynomialText(denominator c, names, elementText), ")")),
        "value" => text -> inField(evaluate(text, prepend("f0", names), prepend(0, letters)), F)})

indicesOf = (S, C) -> (
    n := numgens S;
    if #C#"names" == 0 then return if n == 1 then {"n"} else numbered("n", n);
    if #C#"names" < n then error "recurra: input: the coefficients must be a fraction field with an index for each shift";
    take(C#"names", n))

operatorTexts = (M, C) -> (
    indices' := indicesOf(ring M, C);
    shifted := (name, k) -> concatenate(name, if k < 0 then "" else "+", toString k);
    termText := i -> (e, c) -> concatenate("+", (C#"text") c, "*f", toString(i + 1), "(", demark(",", apply(indices', e, shifted)), ")");
    apply(entries transpose M, v -> concatenate("0", apply(#v, i -> apply(listForm v#i, termText i)))))

systemKeys = (M, C, rightSides) -> (
    S := ring M;
    equations := operatorTexts(M, C);
    if rightSides =!= null then (
        if not instance(rightSides, VisibleList) or #rightSides != #equations
        then error "recurra: input: there must be one right side for each equation";
        equations = apply(equations, toList rightSides, (left, c) -> left | " = " | if instance(c, String) then c else (C#"text") c));
    C#"keys" | {"indices" => indicesOf(S, C), "parameters" => drop(C#"names", numgens S),
        "functions" => reverse numbered("f", numRows M), "equations" => equations})

-- The summands of a text, each as (text of the coefficient, name of the function or null, shifts or indices).
summands = text -> (
    depth' := 0;
    -- A sign between spaces starts a summand, unless a bracket is open.
    marked := concatenate for piece in separate(" ", text) list (
        isCut := depth' == 0 and (piece == "+" or piece == "-");
        depth' = depth' + #select("\\(", piece) - #select("\\)", piece);
        if isCut then ";" | replace("\\+", "", piece) else piece);
    for summand in separate(";", marked) list (
        found := regex("([A-Za-z][0-9]*)\\(([^)]*)\\)", summand);
        if found === null then (summand, null, {})
        else (substring(0, found#0#0, summand) | "1" | substring(sum toList found#0, summand), substring(found#1, summand),
            apply(separate(",", substring(found#2, summand)), argument -> value replace("^[A-Za-z][A-Za-z0-9]*", "0", argument)))))

-- A matrix with a column for each text, and their free terms.
readOperators = (texts, S, functions, C) -> (
    read := text -> (
        column := new MutableList from (#functions + 1 : 0_S);
        for summand in summands text do (
            (c, name, shift) := summand;
            i := if name === null then #functions else position(functions, f -> f == name);
            column#i = column#i + ((C#"value") c) * S_shift);
        toList column);
    columns := read \ texts;
    (if #texts == 0 then map(S^#functions, S^0, 0) else map(S^#functions, , transpose apply(columns, v -> drop(v, -1))),
        apply(columns, v -> lift(last v, coefficientRing S))))

differenceSystem = (M, key, targets, rightSides) -> (
    S := ring M;
    C := coefficientsOf(S, false);
    found := ask("system", key, systemKeys(M, C, rightSides)
        | {"order" => orderOf(S, numgens S), "invertible" => (options S).Inverses}
        | if targets === null then {} else {"reduce" => operatorTexts(targets, C)});
    if found === null then (null, null) else readOperators(found, S, numbered("f", numRows M), C))

differenceBasis = method(TypicalValue => Matrix, Options => {RightSides => null})
differenceBasis Matrix := o -> M -> (
    (operators, freeTerms) := differenceSystem(M, "groebner_basis", null, o.RightSides);
    if o.RightSides === null then operators else (operators, -freeTerms))

differenceMasters = method(TypicalValue => Matrix, Options => {RightSides => null})
differenceMasters Matrix := o -> M -> first differenceSystem(M, "masters", null, o.RightSides)

differenceReduce = method(TypicalValue => Matrix, Options => {RightSides => null})
differenceReduce(Matrix, Matrix) := o -> (N, M) -> (
    if ring N =!= ring M or numRows N != numRows M
    then error "recurra: input: the matrices must have the same ring and number of rows";
    found := differenceSystem(M, "reduced", N, o.RightSides);
    if o.RightSides === null then first found else found)

-- Values

termAt = (name, at) -> concatenate(name, "(", demark(",", toString \ at), ")")

-- One part of the answer for the equations M with the known entries A.
solvedPart = (key, M, A, C, o, request) -> (
    n := numgens ring M;
    offset := if o.Offset === null then toList(n : 0) else integers o.Offset;
    if #offset != n then error "recurra: input: the offset needs an entry for each shift";
    arrays := if numRows M == 1 then {A} else nested A;
    if #arrays != numRows M then error "recurra: input: the known entries must list an array for each function";
    initial := (name, known, at) -> (
        if #at == n then return {termAt(name, at + offset) | " = " | (C#"text") known};
        known = nested known;
        if not instance(known, List) then error "recurra: input: the known entries need an index for each shift";
        flatten apply(#known, i -> initial(name, known#i, append(at, i))));
    fixed := flatten apply(numbered("f", numRows M), arrays, (name, known) -> initial(name, known, {}));
    ask("system", key, systemKeys(M, C, o.RightSides) | {"initial" => fixed} | request))

differenceValues = method(TypicalValue => List, Options => {RightSides => null, Offset => null})
differenceValues(Matrix, Matrix, List) :=
differenceValues(Matrix, VisibleList, List) := o -> (M, A, at) -> (
    C := coefficientsOf(ring M, true);
    wanted := flatten table(numbered("f", numRows M), at, (name, i) -> termAt(name, integers i));
    found := apply(wanted, solvedPart("reduced", M, A, C, o, {"reduce" => wanted}), (term, text) -> (
        if match("f[0-9]+\\(", text) then error("recurra: input: the known entries leave ", term, " open: it is ", text);
        (C#"value") text));
    if numRows M == 1 then found else apply(numRows M, i -> take(found, {i * #at, (i + 1) * #at - 1})))

differenceClosedForm = method(Options => {RightSides => null, Offset => null})
differenceClosedForm(Matrix, Matrix) :=
differenceClosedForm(Matrix, VisibleList) := o -> (M, A) -> (
    found := apply(reverse solvedPart("closed_forms", M, A, coefficientsOf(ring M, true), o, {}), readForm);
    if numRows M == 1 then first found else found)

-- Guessing

-- The sum of p_i(v) S^i, and the answer; or nulls. v is the first generator of a fraction field of coefficients, or
-- else the first variable, and Recurra calls it by `name`.
guessed = (key, name, s, R, offset) -> (
    F := coefficientRing R;
    hasIndex := instance(F, FractionField);
    checkRing(R, if hasIndex then 1 else 2);
    (K, v, S) := if hasIndex then (coefficientRing F, F_0, R_0) else (F, R_0, R_1);
    (fieldKeys, elementText, generator) := describeField K;
    constants := apply(toList s, c -> if instance(c, F) and hasIndex then asConstant c else c);
    found := ask("guess", key, fieldKeys | {"sequence" => numbersIn(constants, K), "offset" => first integers offset});
    if found === null then return (null, null);
    found = hashTable found;
    p := found#"coefficients";
    (sum(#p, i -> evaluate(p#i, {name, "a"}, {v, generator}) * S^i), found))

asConstant = c -> (
    K := coefficientRing ring c;
    inField(numerator c, K) * (inField(denominator c, K))^-1)

guessRecurrence = method(TypicalValue => Sequence, Options => {Offset => 0})
guessRecurrence(VisibleList, PolynomialRing) := o -> (s, R) -> (
    (operator, found) := guessed("recurrence", "n", s, R, o.Offset);
    if found =!= null then (operator, found#"from"))

guessDifferential = method(TypicalValue => RingElement)
guessDifferential(VisibleList, PolynomialRing) := (s, R) -> first guessed("differential_equation", "x", s, R, 0)

guessAlgebraic = method(TypicalValue => RingElement)
guessAlgebraic(VisibleList, PolynomialRing) := (s, R) -> first guessed("algebraic_equation", "x", s, R, 0)

guessEquations = method(TypicalValue => Matrix)
guessEquations(Matrix, PolynomialRing) :=
guessEquations(VisibleList, PolynomialRing) := (A, R) -> (
    C := coefficientsOf(R, false);
    if #C#"names" == 0 then error "recurra: input: the coefficients must be a fraction field with an index for each shift";
    constants := x -> (
        x = nested x;
        if instance(x, List) then constants \ x else asConstant inField(x, coefficientRing R));
    table' := numbersIn(constants A, coefficientRing coefficientRing R);
    found := ask("guess", "equations", C#"keys" | {"array" => table', "variables" => indicesOf(R, C)});
    first readOperators(if found === null then {} else found, R, {"a"}, C))

-- Loop integrals. Requests name the momenta x1, x2, ...

integralReduce = method(TypicalValue => Sequence, Options => {Dimension => null, Masters => {}, TopSector => null})
integralReduce(List, List, List, List) := o -> (targets, propagators, loops, kinematics) -> (
    if #loops == 0 or not instance(first loops, RingElement) then error "recurra: input: there must be a loop momentum";
    R := ring first loops;
    C := coefficientsOf(R, false);
    -- Residues would hide which propagators are squares of momenta.
    if char R != 0 then error "recurra: unsupported: the coefficients of a family must be over QQ";
    if not isSubset(loops, gens R) then error "recurra: input: the loop momenta must be variables of one ring";
    if o.Dimension === null and #C#"letters" == 0 then error "recurra: input: give the Dimension";
    momenta := numbered("x", numgens R);
    loopNames := apply(loops, k -> momenta#(index k));
    text := f -> polynomialText(try promote(f, R) else error("recurra: input: ", toString f, " is in another ring"), momenta, C#"text");
    family := {"loop_momenta" => loopNames, "external_momenta" => select(momenta, p -> not member(p, loopNames)),
        "propagators" => text \ propagators, "scalar_products" => apply(kinematics, f -> text f | " = 0"),
        "dimension" => (C#"text") if o.Dimension === null then first C#"letters" else o.Dimension}
        | if o.TopSector === null then {} else {"top_sector" => integers o.TopSector};
    integrals := L -> apply(L, i -> termAt("J", integers i));
    found := answerTo(C#"keys" | {"task" => "system", "family" => hashTable family, "reduce" => integrals targets}
        | if #o.Masters == 0 then {} else {"preferred_masters" => integrals o.Masters});
    masters := apply(found#"masters", master -> last first summands master);
    F := coefficientRing R;
    row := reduced -> (
        terms' := select(summands reduced, summand -> summand#1 =!= null);
        apply(masters, master -> 0_F + sum(select(terms', summand -> summand#2 == master), summand -> (C#"value")(summand#0))));
    (masters, map(F^#targets, F^#masters, row \ found#"reduced")))
