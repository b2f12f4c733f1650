doc ///
Node
  Key
    Recurra
  Headline
    linear recurrences of sequences, arrays and difference systems
  Description
    Text
      Answers are exact, in the field, variables and monomial order of the ring that you give. The field is
      @TO QQ@ or finite. An array with d indices uses the first d variables, which error messages call x1, x2, ...
    Example
      sequenceMinpoly({1,1,2,3,5,8}, QQ[x])
Node
  Key
    sequenceMinpoly
    (sequenceMinpoly, VisibleList, PolynomialRing)
    sequenceAnnihilator
    (sequenceAnnihilator, VisibleList, PolynomialRing)
  Headline
    the recurrences of sequences
  Usage
    sequenceMinpoly(s, R)
    sequenceAnnihilator(s, R)
  Description
    Text
      s is a list of numbers, or a list of such lists. The first function gives a monic polynomial of least degree
      that fits them all; the second gives Norton's homogeneous ideal, in the first two variables.
    Example
      R = ZZ/11[x,z];
      sequenceMinpoly({3,5,9,6}, R)
      sequenceAnnihilator({3,5,9,6}, R)
Node
  Key
    arrayRelations
    (arrayRelations, VisibleList, PolynomialRing)
    (arrayRelations, Matrix, PolynomialRing)
    periodicRelations
    (periodicRelations, VisibleList, PolynomialRing)
    (periodicRelations, Matrix, PolynomialRing)
  Headline
    the relations of an array
  Usage
    arrayRelations(A, R)
    periodicRelations(A, R)
  Description
    Text
      A is a matrix or nested lists, with the entry at $x^i y^j$ in row i and column j. The first function gives the
      minimal relations of a finite table, whose rows may shorten; the second takes A as one period of an infinite array.
    Example
      periodicRelations({{1,0,1},{0,1,1}}, ZZ/2[x,y])
Node
  Key
    commonRelations
    (commonRelations, VisibleList, PolynomialRing)
    [commonRelations, Periodic]
    vectorRelations
    (vectorRelations, VisibleList, PolynomialRing)
    [vectorRelations, Periodic]
    Periodic
  Headline
    the relations of several arrays
  Usage
    commonRelations(L, R)
    vectorRelations(L, R)
  Description
    Text
      The first function gives the ideal of relations common to the arrays in L. For the second, each item of L is a
      list of N arrays, and the answer is a submodule of $R^N$. With {\tt Periodic => true} each array is one period.
    Example
      vectorRelations({{{1,2},{2,1}}}, ZZ/3[x], Periodic => true)
Node
  Key
    extendArray
    (extendArray, Ideal, VisibleList, List)
    (extendArray, Ideal, Matrix, List)
  Headline
    far entries of an array
  Usage
    extendArray(I, A, at)
  Description
    Text
      The generators of I are a Gröbner basis of relations, A holds the known entries, and at lists indices, counted from 0.
    Example
      R = ZZ/32003[x];
      extendArray(ideal(x^2-x-1), {0,1}, {10, 10^18})
Node
  Key
    pointsIdeal
    (pointsIdeal, VisibleList, PolynomialRing)
    (pointsIdeal, Matrix, PolynomialRing)
  Headline
    the ideal of a set of points
  Usage
    pointsIdeal(P, R)
  Description
    Text
      P is a list of points, or a matrix with a point in each column.
    Example
      pointsIdeal({{0,0},{1,2},{1/2,3}}, QQ[x,y])
Node
  Key
    matrixRelations
    (matrixRelations, List, PolynomialRing)
    (matrixRelations, List, Vector, PolynomialRing)
    (matrixRelations, List, Matrix, PolynomialRing)
  Headline
    the relations of commuting matrices
  Usage
    matrixRelations(L, R)
    matrixRelations(L, v, R)
  Description
    Text
      The ideal of all f with f(L) = 0, or with f(L) v = 0. For a matrix v, the module of relations among its columns.
    Example
      matrixRelations({matrix {{1,1},{0,2}}}, QQ[x])
Node
  Key
    changeOrder
    (changeOrder, Ideal, PolynomialRing)
    (changeOrder, GroebnerBasis, PolynomialRing)
    [changeOrder, Trusted]
    Trusted
  Headline
    a zero-dimensional ideal in another monomial order
  Usage
    changeOrder(G, S)
  Description
    Text
      G is a Gröbner basis, or an ideal whose generators are one, which is checked unless {\tt Trusted => true}.
      The variables of S correspond to those of its ring by position.
    Example
      R = QQ[x,y];
      changeOrder(gb ideal(x^2+y, y^2+x+1), QQ[u,v, MonomialOrder => Lex])
Node
  Key
    differenceBasis
    (differenceBasis, Matrix)
    differenceMasters
    (differenceMasters, Matrix)
    differenceReduce
    (differenceReduce, Matrix, Matrix)
    [differenceBasis, RightSides]
    [differenceMasters, RightSides]
    [differenceReduce, RightSides]
    RightSides
  Headline
    linear difference systems
  Usage
    differenceBasis M
    differenceMasters M
    differenceReduce(N, M)
  Description
    Text
      M has a column for each equation and a row for each function. The i-th variable of its ring shifts the i-th
      generator of the coefficient field, so that $c S^2$ means $c f(n+2)$. The functions give the reduced Gröbner
      basis, the irreducible terms (@TO null@ if they are infinitely many), and the normal forms of the columns of N.
    Example
      R = (frac(QQ[n]))[S];
      differenceReduce(matrix {{S^3}}, matrix {{S-(n+1)}})
    Text
      {\tt RightSides} lists the right side of each equation. The basis then comes with its right sides, and the
      normal forms with the free terms to be added to them. In a ring with inverses, shifts can be undone.
    Example
      differenceReduce(matrix {{S^2}}, matrix {{S-1}}, RightSides => {1/(n+1)})
      L = (coefficientRing R)[T, Inverses => true, MonomialOrder => Lex];
      differenceReduce(matrix {{T^-2}}, matrix {{T-(n+1)}})
Node
  Key
    differenceValues
    (differenceValues, Matrix, VisibleList, List)
    (differenceValues, Matrix, Matrix, List)
    [differenceValues, RightSides]
    [differenceValues, Offset]
    differenceClosedForm
    (differenceClosedForm, Matrix, VisibleList)
    (differenceClosedForm, Matrix, Matrix)
    [differenceClosedForm, RightSides]
    [differenceClosedForm, Offset]
    sequenceClosedForm
    (sequenceClosedForm, VisibleList)
    Offset
  Headline
    values and closed forms
  Usage
    differenceValues(M, A, at)
    differenceClosedForm(M, A)
    sequenceClosedForm s
  Description
    Text
      M holds equations as for @TO differenceBasis@, and A the known entries, the first at the index {\tt Offset}; for
      several functions A lists an array for each, and so does the answer. A right side may be a string. A closed form
      is a formula, as a string, and the first index at which it holds; or @TO null@. That of a rational sequence s
      comes from its shortest recurrence.
    Example
      R = (frac(QQ[n]))[S];
      differenceValues(matrix {{(n+2)*S - (4*n+2)}}, {1}, {10, 30})
      differenceClosedForm(matrix {{S-2}}, {0}, RightSides => {"2^n"})
      sequenceClosedForm {0,1,3,7,15,31}
Node
  Key
    guessRecurrence
    (guessRecurrence, VisibleList, PolynomialRing)
    [guessRecurrence, Offset]
    guessDifferential
    (guessDifferential, VisibleList, PolynomialRing)
    guessAlgebraic
    (guessAlgebraic, VisibleList, PolynomialRing)
    guessEquations
    (guessEquations, VisibleList, PolynomialRing)
    (guessEquations, Matrix, PolynomialRing)
  Headline
    equations with polynomial coefficients, from data
  Usage
    guessRecurrence(s, R)
    guessDifferential(s, R)
    guessAlgebraic(s, R)
    guessEquations(A, R)
  Description
    Text
      R is {\tt (frac(K[n]))[S]} or {\tt K[n,S]}. The first function gives an operator that annihilates s, where S
      shifts n, and the first n at which it does; {\tt Offset} is the index of the first term. The next two give an
      equation of the generating function in n, where S differentiates it or stands for it. Each gives @TO null@ unless
      the terms confirm an answer. The last gives the equations of a table, as for @TO differenceBasis@.
    Example
      catalan = apply(20, i -> binomial(2*i, i) // (i+1));
      guessRecurrence(catalan, (frac(QQ[n]))[S])
      guessAlgebraic(catalan, QQ[x,y])
Node
  Key
    reducedGroebner
    (reducedGroebner, Ideal)
    (reducedGroebner, Matrix)
    normalForms
    (normalForms, RingElement, Ideal)
    (normalForms, Ideal, Ideal)
    (normalForms, Matrix, Matrix)
  Headline
    Gröbner bases in any dimension
  Usage
    reducedGroebner I
    normalForms(f, I)
  Description
    Text
      The reduced basis of an ideal or of the columns of a matrix; and the normal form of a polynomial, of each generator
      of an ideal, or of each column of a matrix.
    Example
      R = QQ[x,y, MonomialOrder => Lex];
      reducedGroebner ideal(x^2+y^2-5, x*y-2)
      normalForms(x^2, ideal(x^2+y^2-5, x*y-2))
Node
  Key
    integralReduce
    (integralReduce, List, List, List, List)
    [integralReduce, Dimension]
    [integralReduce, Masters]
    [integralReduce, TopSector]
    Dimension
    Masters
    TopSector
  Headline
    loop integrals in terms of master integrals
  Usage
    integralReduce(targets, propagators, loops, kinematics)
  Description
    Text
      The variables of the ring are the momenta, and a product of two is their scalar product. kinematics lists
      expressions in the external momenta that vanish. An integral is the list of the powers of the propagators. The
      answer is the masters, and a matrix with their coefficients in a row for each target. {\tt Dimension} is by default
      the first generator of the coefficients, {\tt Masters} lists integrals to prefer, and {\tt TopSector} has 1 for
      each propagator that may have a positive power.
    Example
      R = (frac(QQ[d,s,m]))[k,p];
      integralReduce({{2,1}}, {k^2-m^2, (k+p)^2}, {k}, {p^2-s})
Node
  Key
    recurraRun
    (recurraRun, String)
  Headline
    the answer to a request in JSON
  Usage
    recurraRun request
  Description
    Example
      recurraRun "{\"task\":\"sequence\",\"sequences\":[[1,2,4,8]],\"want\":[\"profile\"]}"
///
