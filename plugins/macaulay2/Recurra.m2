newPackage("Recurra",
    Version => "@VERSION@",
    Headline => "linear recurrences of sequences, arrays and difference systems",
    Keywords => {"Interfaces"},
    PackageImports => {"ForeignFunctions"})

export {
    "sequenceMinpoly", "sequenceAnnihilator", "arrayRelations", "periodicRelations",
    "commonRelations", "vectorRelations", "pointsIdeal", "matrixRelations", "changeOrder",
    "extendArray", "differenceBasis", "differenceMasters", "differenceReduce", "recurraRun",
    "reducedGroebner", "normalForms", "sequenceClosedForm", "guessRecurrence", "guessDifferential", "guessAlgebraic",
    "guessEquations", "differenceValues", "differenceClosedForm", "integralReduce",
    "Periodic", "Trusted", "RightSides", "Offset", "Dimension", "Masters", "TopSector"}

-- Calling the library

library = openSharedLibrary("recurra", FileName => "@LIBDIR@/@SONAME@")
jobStart = foreignFunction(library, "recurra_job_start", int, {charstar, double, voidstar})
jobWait = foreignFunction(library, "recurra_job_wait", int, {voidstar, double, voidstar})
jobFree = foreignFunction(library, "recurra_job_free", void, {voidstar})
lastError = foreignFunction(library, "recurra_last_error", charstar, void)
lastErrorKind = foreignFunction(library, "recurra_last_error_kind", charstar, void)
cancelled = 130
fail = () -> error("recurra: ", value lastErrorKind(), ": ", value lastError())

-- Macaulay2 sees an interrupt only between foreign calls, so we wait in short steps. An
-- interrupt leaves the loop, and a second later the job cancels itself.
recurraRun = method(TypicalValue => String)
recurraRun String := request -> (
    (job, answer, code) := (voidstar nullPointer, voidstar nullPointer, 0);
    if value jobStart(request, 1.0, address job) != 0 then fail();
    while value answer === nullPointer do code = value jobWait(job, 0.05, address answer);
    response := value charstar answer;
    jobFree job;
    if code == 0 then response
    else if code == cancelled then recurraRun request -- a long pause, not an interrupt
    else fail())

json = x -> (
    if instance(x, String) then ("\"", x, "\"")
    else if instance(x, Option) then (json x#0, ":", json x#1)
    else if instance(x, HashTable) then ("{", between(",", apply(pairs x, (key, v) -> json(key => v))), "}")
    else if instance(x, List) then ("[", between(",", json \ x), "]")
    else toString x)

-- The JSON package is too slow for large answers, and ours hold no escapes. An object becomes a list of options.
answerTo = request -> (
    response := recurraRun concatenate("{", between(",", json \ request), "}");
    hashTable value replace("\":", "\"=>", replace("\\[", "{", replace("\\]", "}", response))))

ask = (task, key, request) -> (answerTo({"task" => task, "want" => {key}} | request))#key

-- Fields. Requests name the variables x1, x2, ... and the generator of an extension a.

numbered = (stem, n) -> apply(n, i -> stem | toString(i + 1))

polynomialText = (f, symbols, coefficientText) -> if f == 0 then "0" else demark("+",
    apply(listForm f, (e, c) -> concatenate("(", coefficientText c, ")",
        for i to #e - 1 list if e#i == 0 then continue else ("*", symbols#i, if e#i == 1 then "" else "^" | toString e#i))))

residueText = c -> toString lift(c, ZZ)

-- The keys that name K, the text of an element, and the value of a.
describeField = K -> (
    if K === QQ then return ({"field" => "QQ"}, toString, 0);
    p := toString char K;
    prime := {"field" => "GF(" | p | ")"};
    if isFinitePrimeField K and not instance(K, GaloisField) then return (prime, residueText, 0);
    A := if instance(K, GaloisField) then ambient K
        else if instance(K, PolynomialRing) and isField K then coefficientRing K;
    if char K == 0 or not instance(A, QuotientRing) or numgens ambient A != 1 then
        error "recurra: unsupported: the coefficients must be QQ or a finite field";
    P := ambient A;
    modulus := (ideal A)_0;
    k := first degree modulus;
    inA := f -> polynomialText(f, {"a"}, residueText);
    if k == 1 then (prime, c -> residueText lift(c, P), 0)
    else ({"field" => concatenate("GF(", p, "^", toString k, ")"),
            "modulus" => inA(modulus * (leadCoefficient modulus)^-1)},
        c -> inA lift(c, P), promote(P_0, K)))

nested = x -> (
    if instance(x, Matrix) or instance(x, Vector) then entries x
    else if instance(x, VisibleList) then toList x else x)

dimensionOf = x -> (
    x = nested x;
    if not instance(x, List) then 0 else if #x == 0 then 1 else 1 + dimensionOf first x)

-- Macaulay2 would lift floats, and residues of another characteristic.
inField = (x, K) -> (
    refuse := () -> error("recurra: input: ", toString x, " is not in ", toString K);
    if instance(x, ZZ) then promote(x, K)
    else if instance(x, QQ) then (
        if promote(denominator x, K) == 0 then refuse();
        promote(numerator x, K) * (promote(denominator x, K))^-1)
    else if not instance(x, RingElement) or precision ring x =!= infinity then refuse()
    else try promote(x, K) else if char ring x != char K then refuse() else try lift(x, K) else refuse())

-- Nested lists, matrices and vectors of numbers in the field K, as nested lists of texts.
numbersIn = (data, K) -> (
    elementText := (describeField K)#1;
    convert := x -> (
        x = nested x;
        if instance(x, List) then convert \ x else elementText inField(x, K));
    convert data)

numbers = (data, R) -> numbersIn(data, coefficientRing R)

-- A list of integers, or one alone.
integers = index' -> (
    all' := if instance(index', VisibleList) then toList index' else {index'};
    if not all(all', i -> instance(i, ZZ)) then error("recurra: input: the index ", toString index', " is not whole");
    all')

textsIn = (R, elements) -> (
    elementText := (describeField coefficientRing R)#1;
    apply(elements, f -> polynomialText(f, numbered("x", numgens R), elementText)))

polynomials = I -> textsIn(ring I, I_*)

-- Orders

-- The order of R on its first n variables, as a name or as weight rows.
orderOf = (R, n) -> (
    start := 0;
    row := (from', weights) -> apply(n, i -> if i >= from' and i < from' + #weights then weights#(i - from') else 0);
    rows := flatten for block in (options R).MonomialOrder list (
        (kind, data) := toSequence block;
        here := start;
        if kind === MonomialSize or kind === Position then {}
        else if kind === Weights then {row(here, data)}
        else if kind === Lex or kind === GroupLex then (
            start = start + data;
            apply(data, i -> row(here + i, {1})))
        else if kind === GRevLex then (
            start = start + #data;
            prepend(row(here, data), apply(reverse toList(1 ..< #data), i -> row(here + i, {-1}))))
        else error("recurra: unsupported: the monomial order ", toString kind));
    select(rows, r -> any(r, w -> w != 0)))

checkRing = (R, n) -> (
    if not instance(R, PolynomialRing) or not isCommutative R
    then error "recurra: unsupported: the ring must be commutative, and no quotient ring";
    if n > numgens R then error("recurra: input: the data need ", toString n, " variables"))

ringKeys = (R, n) -> (
    checkRing(R, n);
    if (options R).Inverses then error "recurra: unsupported: only difference systems have inverses of variables";
    (describeField coefficientRing R)#0 | {"variables" => numbered("x", n), "order" => orderOf(R, n)})

-- Reading answers

-- By halves, since adding term by term takes quadratic time.
total = L -> if #L <= 8 then sum L else total take(L, #L // 2) + total drop(L, #L // 2)

-- Evaluates a text in which each of `symbols` stands for its value.
evaluate = (text, symbols, values') -> (
    (value concatenate("(", demark(",", symbols), ")->", text)) toSequence values')

-- Sums become lists, which the parser takes at any length.
readPolynomial = (text, R, n) -> (
    text = replace(" \\+ ", ",", replace(" - ", ",-", text));
    text = replace("\\(", "s{", replace("\\)", "}", "(" | text | ")"));
    text = replace("(^|[{,-])([0-9]+)/([0-9]+)", "\\1(\\2/\\3)", text);
    generator := (describeField coefficientRing R)#2;
    promote(evaluate(text, {"s", "a"} | numbered("x", n), {total, generator} | take(gens R, n)), R))

readIdeal = (texts, R, n) -> (
    I := ideal matrix(R, {apply(texts, text -> readPolynomial(text, R, n))});
    forceGB gens I;
    I)

readModule = (rows, R, n) -> image map(R^(#first rows), ,
    transpose applyTable(rows, text -> readPolynomial(text, R, n)))

-- Sequences

sequences = (s, R) -> "sequences" => numbers(if dimensionOf s == 1 then {s} else s, R)

sequenceMinpoly = method(TypicalValue => RingElement)
sequenceMinpoly(VisibleList, PolynomialRing) := (s, R) -> readPolynomial(
    ask("sequence", "minimal_polynomial", ringKeys(R, 1) | {sequences(s, R)}), R, 1)

sequenceAnnihilator = method(TypicalValue => Ideal)
sequenceAnnihilator(VisibleList, PolynomialRing) := (s, R) -> (
    request := select(ringKeys(R, 2), key -> key#0 != "order") | {sequences(s, R)};
    ideal apply(ask("annihilator", "groebner_basis", request), text -> readPolynomial(text, R, 2)))

-- The formula and its first index, or null.
readForm = form -> if form =!= null then ((hashTable form)#"formula", (hashTable form)#"from")

sequenceClosedForm = method(TypicalValue => Sequence)
sequenceClosedForm VisibleList := s -> readForm ask("sequence", "closed_form", {"sequences" => {numbersIn(s, QQ)}})

-- Arrays

relationsOf = (key, data, depth', R, periodic) -> (
    n := max(dimensionOf data - depth', 1);
    found := ask("array", "relations", ringKeys(R, n) | {key => numbers(data, R), "periodic" => periodic});
    if key == "vectors" then readModule(found, R, n)
    else ideal apply(found, text -> readPolynomial(text, R, n)))

arrayRelations = method(TypicalValue => Ideal)
arrayRelations(VisibleList, PolynomialRing) :=
arrayRelations(Matrix, PolynomialRing) := (A, R) -> relationsOf("array", A, 0, R, false)

periodicRelations = method(TypicalValue => Ideal)
periodicRelations(VisibleList, PolynomialRing) :=
periodicRelations(Matrix, PolynomialRing) := (A, R) -> relationsOf("array", A, 0, R, true)

commonRelations = method(TypicalValue => Ideal, Options => {Periodic => false})
commonRelations(VisibleList, PolynomialRing) := o -> (L, R) -> relationsOf("arrays", L, 1, R, o.Periodic)

vectorRelations = method(TypicalValue => Module, Options => {Periodic => false})
vectorRelations(VisibleList, PolynomialRing) := o -> (L, R) -> relationsOf("vectors", L, 2, R, o.Periodic)

extendArray = method(TypicalValue => List)
extendArray(Ideal, VisibleList, List) :=
extendArray(Ideal, Matrix, List) := (I, A, at) -> (
    R := ring I;
    n := max(dimensionOf A, 1);
    found := ask("extend", "values", ringKeys(R, n) | {
            "relations" => polynomials I, "array" => numbers(A, R),
            "at" => integers \ at});
    apply(found, text -> lift(readPolynomial(text, R, 0), coefficientRing R)))

-- Kernels

kernelOf = (R, n, request) -> ask("kernel", "groebner_basis", ringKeys(R, n) | request)

pointsIdeal = method(TypicalValue => Ideal)
pointsIdeal(VisibleList, PolynomialRing) := (points, R) ->
    readIdeal(kernelOf(R, numgens R, {"points" => numbers(points, R)}), R, numgens R)
pointsIdeal(Matrix, PolynomialRing) := (M, R) -> pointsIdeal(entries transpose M, R)

matrixKernel = (L, R, request) -> kernelOf(R, #L, {"matrices" => numbers(L, R)} | request)

matrixRelations = method()
matrixRelations(List, PolynomialRing) := (L, R) -> readIdeal(matrixKernel(L, R, {}), R, #L)
matrixRelations(List, Vector, PolynomialRing) := (L, v, R) ->
    readIdeal(matrixKernel(L, R, {"vector" => numbers(v, R)}), R, #L)
matrixRelations(List, Matrix, PolynomialRing) := (L, V, R) ->
    readModule(matrixKernel(L, R, {"vectors" => numbers(transpose V, R)}), R, #L)

changeOrder = method(TypicalValue => Ideal, Options => {Trusted => false})
changeOrder(Ideal, PolynomialRing) := o -> (I, S) -> (
    R := ring I;
    n := numgens S;
    if not instance(R, PolynomialRing) or coefficientRing R =!= coefficientRing S or numgens R != n
    then error "recurra: input: the rings must have the same field and number of variables";
    readIdeal(kernelOf(S, n, {"basis" => polynomials I, "basis_order" => orderOf(R, n), "trusted" => o.Trusted}), S, n))
changeOrder(GroebnerBasis, PolynomialRing) := o -> (G, S) -> changeOrder(ideal gens G, S, Trusted => true)

-- Groebner bases

-- The answer has a column for each element.
groebnerPart = (key, M, targets) -> (
    R := ring M;
    keys' := ringKeys(R, numgens R);
    if numRows M > 1 and (last (options R).MonomialOrder =!= (Position => Up) or schreyerOrder target M != 0)
    then error "recurra: unsupported: the order of a module must end in Position => Up";
    columns := N -> apply(entries transpose N, column -> textsIn(R, column));
    found := ask("groebner", key, keys' | {"generators" => columns M}
        | if targets === null then {} else {"reduce" => columns targets});
    if #found == 0 then map(target M, R^0, 0)
    else map(target M, , transpose applyTable(found, text -> readPolynomial(text, R, numgens R))))

reducedGroebner = method()
reducedGroebner Matrix := M -> if M == 0 then M_{} else groebnerPart("groebner_basis", M, null)
reducedGroebner Ideal := I -> (
    J := ideal reducedGroebner gens I;
    forceGB gens J;
    J)

normalForms = method()
normalForms(Matrix, Matrix) := (N, M) -> (
    if ring N =!= ring M or numRows N != numRows M
    then error "recurra: input: the matrices must have the same ring and number of rows";
    if M == 0 then N else groebnerPart("reduced", M, N))
normalForms(Ideal, Ideal) := (J, I) -> first entries normalForms(gens J, gens I)
normalForms(RingElement, Ideal) := (f, I) -> (normalForms(matrix {{f}}, gens I))_(0, 0)

folder = currentFileDirectory
load(folder | "Recurra-operators.m2")

beginDocumentation()
load(folder | "Recurra-doc.m2")
