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
