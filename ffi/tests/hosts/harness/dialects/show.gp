texts(X) =
{
  my(T = type(X));
  if (T == "t_MAT", vector(matsize(X)[1], J, texts(X[J,])),
      T == "t_VEC" || T == "t_COL", apply(texts, Vec(X)),
      T == "t_INFINITY", "null",
      T == "t_STR", X,
      Str(liftall(X)));
}

show(X) = my(T = texts(X)); print("= ", if (type(T) == "t_STR", Str("\"", T, "\""), T));

\\ Operators, or the first of a pair, times a power of every shift.
raise(X, IsPair, Power) = if (X === oo, X, IsPair, [raise(X[1], 0, Power), X[2]], scaled(X, vecprod(Vars)^Power));
scaled(X, Factor) = if (type(X) == "t_VEC" || type(X) == "t_COL", apply(Y -> scaled(Y, Factor), X), X * Factor);
