"""One function for each task but `sequence`.

Further keyword arguments are the keys of the task's request, such as `field`, `order`, `want` or `seconds`. Besides
those, `also` adds to the default parts of the answer, and `progress` is called with a stage, the work done and its total.
"""

import re
from collections.abc import Mapping
from typing import Any

from ._answers import AnnihilatorAnswer, ArrayAnswer, BasisAnswer, ExtendAnswer, GuessAnswer, SystemAnswer
from ._asking import Question, as_list, default_variables, depth, listed, names, order_text, texts
from ._error import Error
from ._reader import number_text
from ._request import option

FAMILY_KEYS = ("scalar_products", "dimension", "momentum_conservation", "values", "top_sector", "cut", "symmetries")


def annihilator(
    *sequences: Any, inverse_form: Any = None, bit_order: str | None = None, **keys: Any
) -> AnnihilatorAnswer:
    """Norton's annihilator ideal of a sequence, or the intersection for several.

    >>> import recurra
    >>> recurra.annihilator([1, 0, 0, 1, 0], field="GF(2)").dimension
    9
    """
    question = Question("annihilator", keys)
    question.read(inverse_form=inverse_form)
    if sequences:
        question.request["sequences"] = [as_list(question.reader.terms(terms, bit_order)) for terms in sequences]
    question.in_ring(("x", "z"), "grlex")
    return question.ask(AnnihilatorAnswer)


def array(*arrays: Any, vectors: Any = None, **keys: Any) -> ArrayAnswer:
    """The relations common to tables or, with `periodic=True`, to periods of infinite arrays.

    >>> import recurra
    >>> recurra.array([[2, 4, 10, 28, 82], [3, 5, 11, 29], [5, 7, 13], [9, 11], [17]]).relations
    ['x + (1/2)*y - 5/2', 'y^2 - 4*y + 3']
    """
    question = Question("array", keys)
    question.read(arrays=arrays or None, vectors=vectors)
    request = question.request
    question.in_ring(default_variables(max(depth(request.get("arrays")) - 1, depth(request.get("vectors")) - 2, 1)))
    return question.ask(ArrayAnswer)


def kernel(
    *, points: Any = None, matrices: Any = None, vector: Any = None, vectors: Any = None, basis: Any = None, **keys: Any
) -> BasisAnswer:
    """The ideal of points or of commuting matrices, or a Gröbner basis for `basis_order` in another `order`.

    >>> import recurra
    >>> recurra.kernel(points=[[0, 0], [1, 0], [0, 1]]).groebner_basis
    ['y^2 - y', 'x*y', 'x^2 - x']
    """
    question = Question("kernel", keys)
    question.read(points=points, matrices=matrices, vector=vector, vectors=vectors, basis=basis)
    request = question.request
    if basis is not None:
        request["basis_order"] = order_text(question.keys.pop("basis_order", question.reader.order or "grevlex"))
        question.in_ring(question.names_in("basis"))
    else:
        one_for_each = listed(request.get("points") or [request.get("matrices")])[0]
        question.in_ring(default_variables(len(listed(one_for_each))))
    return question.ask(BasisAnswer)


def groebner(generators: Any, *, reduce: Any = None, **keys: Any) -> BasisAnswer:
    """The reduced Gröbner basis of an ideal or a module, and the normal forms of `reduce`.

    >>> import recurra
    >>> recurra.groebner("x^2 + y^2 - 5, x*y - 2", order="lex").groebner_basis
    ['y^4 - 5*y^2 + 4', 'x + (1/2)*y^3 - (5/2)*y']
    """
    question = Question("groebner", keys)
    question.read(generators=generators, reduce=reduce)
    _as_lists(question, "generators", "reduce")
    question.in_ring(question.names_in("generators", "reduce"))
    return question.ask(BasisAnswer, BasisAnswer.DEFAULT + (() if reduce is None else ("reduced",)))


def extend(relations: Any, known: Any = None, *, at: Any, vectors: Any = None, **keys: Any) -> ExtendAnswer:
    """The entries `at` some indices of the sequence or array that starts with `known` and obeys a Gröbner basis.

    >>> import recurra
    >>> recurra.extend("x^2 - x - 1", [0, 1], at=[10, 10**18], field="GF(1000000007)").values
    [55, 209783453]
    """
    question = Question("extend", keys)
    question.read(relations=relations, array=known, vectors=vectors)
    _as_lists(question, "relations")
    request = question.request
    request["at"] = [listed(index) for index in listed(option("at", at))]
    count = max(depth(request.get("array")), depth(request.get("vectors")) - 2, 1)
    found = question.names_in("relations")
    question.in_ring(found if len(found) == count else default_variables(count))
    return question.ask(ExtendAnswer)


def guess(data: Any, **keys: Any) -> GuessAnswer:
    """A recurrence with polynomial coefficients, or another equation, that a sequence or a table confirms.

    >>> import recurra
    >>> recurra.guess([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786]).recurrence.equation
    '(n + 2)*a(n+1) - (4*n + 2)*a(n)'
    """
    question = Question("guess", keys)
    entries = question.reader.value(data)
    is_table = depth(entries) > 1
    question.request["array" if is_table else "sequence"] = entries
    question.with_parameters()
    if variables := question.declared("variables"):
        question.request["variables"] = list(variables)
    return question.ask(GuessAnswer, ("equations",) if is_table else None)


def system(equations: Any = None, *, initial: Any = None, reduce: Any = None, **keys: Any) -> SystemAnswer:
    """Bases, normal forms, values and closed forms of linear difference equations.

    `initial` is a list of equations, or a dict from terms to their values.

    >>> import recurra
    >>> recurra.system("a(n) = a(n-1) + a(n-2)", initial={"a(0)": 0, "a(1)": 1}, reduce="a(50)").values
    [12586269025]
    """
    question = Question("system", keys)
    reader = question.reader
    if isinstance(initial, Mapping):
        initial = [f"{reader.value(term)} = {number_text(reader.value(value))}" for term, value in initial.items()]
    question.read(equations=equations, initial=initial, reduce=reduce)
    _as_lists(question, "equations", "initial", "reduce")
    request = question.request
    indices = question.declared("indices") or reader.indices
    found = {"indices": indices, "functions": question.declared("functions") or tuple(reader.functions)}
    found["parameters"] = question.declared("parameters") or tuple(sorted(set(reader.symbols) - set(indices)))
    request |= {key: list(value) for key, value in found.items() if value}
    if "eliminate" in question.keys:
        request["eliminate"] = list(names(question.keys.pop("eliminate")))
    question.variables = indices
    asks_values = initial is not None or any(
        re.search(r"\w\([-\d, ]+\)", text) for text in texts(request.get("reduce"))
    )
    default = () if asks_values else SystemAnswer.DEFAULT
    return question.ask(SystemAnswer, default + (() if reduce is None else ("reduced",)))


def integrals(
    targets: Any, *, loop_momenta: Any, propagators: Any, external_momenta: Any = (), **keys: Any
) -> SystemAnswer:
    """Reduces loop integrals, each given by its indices, to masters. The keys of a family are keyword arguments.

    >>> import recurra
    >>> recurra.integrals([[2]], loop_momenta="k", propagators=["k^2 - m^2"]).masters
    ['J(1)']
    """
    question = Question("system", keys)
    own = {"loop_momenta": list(names(loop_momenta)), "external_momenta": list(names(external_momenta))}
    own["propagators"] = listed(question.reader.value(propagators))
    for key in FAMILY_KEYS:
        if key in question.keys:
            own[key] = option(key, question.keys.pop(key))
    question.request["family"] = own
    question.request["reduce"] = _integrals(targets)
    if "preferred_masters" in question.keys:
        question.request["preferred_masters"] = _integrals(question.keys.pop("preferred_masters"))
    return question.ask(SystemAnswer, ("masters", "reduced"))


def _integrals(given: Any) -> list[str]:
    integrals = listed(option("targets", given))
    if any(isinstance(each, int) for each in integrals):
        raise Error("input", "give a list of integrals, each a list of indices")
    return [each if isinstance(each, str) else f"J({','.join(map(str, each))})" for each in integrals]


def _as_lists(question: Question, *keys: str) -> None:
    for key in set(keys) & set(question.request):
        value = question.request[key]
        question.request[key] = _items(value) if isinstance(value, str) else listed(value)


def _items(text: str) -> list[str]:
    """What stands between the commas that no bracket encloses."""
    items, nesting = [""], 0
    for character in text:
        nesting += (character in "([{") - (character in ")]}")
        if character == "," and nesting == 0:
            items.append("")
        else:
            items[-1] += character
    return items
