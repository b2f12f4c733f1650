path = prepend(getenv "PREFIX" | "/share/recurra/macaulay2/", path);
needsPackage "Recurra";
printWidth = 0;

texts = X -> (
    if instance(X, Ideal) then texts X_*
    else if instance(X, Module) then texts gens X
    else if instance(X, Matrix) then texts entries transpose X
    else if instance(X, VisibleList) then ("[", between(",", texts \ toList X), "]")
    else if instance(X, RingElement) and char ring X > 2^31 then format lifted X
    else format toString X);

-- Macaulay2 1.21 prints only 32 bits of a residue.
lifted = X -> if ring X === K then toString lift(X, ZZ) else concatenate("0",
    apply(listForm X, (E, C) -> ("+(", lifted C, ")*", toString R_E)));

shown = X -> print concatenate("= ", texts X);
inColumns = X -> if instance(X, Matrix) then transpose X else X;
byRows = (Masters, X) -> (Masters, entries X);

-- Operators, or the first of a pair, times a power of every shift.
raised = (X, IsPair, Power) -> (
    if X === null then null
    else if IsPair then (raised(X#0, false, Power), X#1)
    else applyTable(entries transpose X, Y -> Y * (product gens R)^Power));
