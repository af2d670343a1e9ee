"""From the variables that a program leaves to the values that are judged."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...vocabulary import meaning_of
from ..values import AFFINE, MATRICES, Finding, Layout, NamedValue
from .following import Follower
from .state import State, matrix_role
from .terms import Term, with_slips

MOST_VALUES = 12


def _unturned(term: Term) -> Term:
    """A transpose that is made only for uploading is no change. A bare rotation's is its inverse."""
    source = term.transpose_of
    if source is None or source.library is None or (term.role not in (None, source.role) and source.role is not None):
        return term
    only_turns = source.data.ndim == 2 and not source.data[:3, 3:].any() and source.call is None
    return term if only_turns and not source.library.row_vectors else source._replace(role=source.role or term.role)


def _with_product_role(term: Term) -> Term:
    roles = [each.role for each in term.factors]
    if roles[-1] == "projection" and not any(roles[:-1]):
        # A correction for another API's clip space.
        return term._replace(factors=(), role="projection")
    if "projection" in roles or "view_projection" in roles:
        has_model = len(roles) > 2 or "model" in roles or "model_view" in roles or "view_projection" in roles
        return term._replace(role="model_view_projection" if has_model else "view_projection")
    return term._replace(role="model_view") if set(roles) - {None} == {"view", "model"} else term


def _with_name_doubted(name: str, term: Term) -> Term:
    """The call says what the matrix is, but the rest of the program will go by its name."""
    if term.call is None or term.factors or (term.role, matrix_role(name)) != ("view", "projection"):
        return term
    headline = f"“{name}” is named as a projection, but it holds a view matrix."
    detail = "The two may be swapped. If it is used as the view, only its name is wrong."
    return with_slips(term, Finding("arguments-swapped", "suspicion", headline, detail))


def _lines(state: State, term: Term) -> tuple[int, int]:
    origin = term.origin or next((each.origin for each in term.factors if each.origin), None)
    return (1, 1) if origin is None else (state.line(origin.start), state.line(origin.end))


def _rounding(state: State, term: Term) -> np.ndarray | None:
    """Numbers that are written to a few decimals were most likely printed and copied."""
    written = "" if term.origin is None or term.call is not None else state.source(term.origin)
    decimals = [len(each) for each in re.findall(r"\.(\d+)", written[:2000])]
    if len(decimals) < 3 or max(decimals) < 3 or term.factors:
        return None
    cells = np.nan_to_num(term.data, posinf=0, neginf=0)
    return np.asarray(np.where(cells == np.round(cells), 0, 0.5 * 10.0 ** -max(decimals)) + 2e-7 * np.abs(cells))


def _named(state: State, name: str, term: Term) -> NamedValue:
    meaning, data, errors = meaning_of(name), term.data, _rounding(state, term)
    layout: Layout = (
        "rows"
        if term.library or term.call or term.kind == "upright" or (term.role == "model_view" and name.startswith("GL_"))
        else "unknown"
    )
    if data.shape == (16,):
        data, errors = data.reshape(4, 4), None if errors is None else errors.reshape(4, 4)
    elif term.written is not None:
        layout = term.written
        data, errors = (data.T, None if errors is None else errors.T) if layout == "columns" else (data, errors)
    lost = term.shapeless or bool(term.unknowns and np.isnan(data).all())
    return NamedValue(
        name,
        None if lost else data + 0.0,
        _lines(state, term),
        term.role,
        meaning.owner,
        meaning.axes,
        layout,
        errors,
        () if term.known else term.unknowns,
        tuple(_named(state, each.name, _unturned(each)) for each in term.factors),
        term.row_vectors,
        term.call,
    )


def _vertices(state: State, term: Term) -> Term | None:
    """A flat array's positions, where the text shows how many numbers each vertex has."""
    data = term.data
    if data.ndim == 1 and term.origin is not None:
        pointer = re.search(r"(?i)AttribPointer\([^,]+,\s*(\d),[^,]+,[^,]+,\s*(\d+)(\s*\*)?", state.text)
        rows = [
            len(re.findall(r"(?<![\w.])\.?\d[\w.]*", re.sub("(//|#).*", "", line)))
            for line in state.source(term.origin).splitlines()
        ]
        widths = {count for count in rows if count}
        size, stride = 3, widths.pop() if len(widths) == 1 and sum(map(bool, rows)) > 1 else 0
        if pointer is not None:
            size, stride = int(pointer[1]), int(pointer[2]) // (1 if pointer[3] else 4) or int(pointer[1])
        elif stride not in (3, 5, 6, 8):
            return None
        if size < 2 or stride < size or len(data) % stride:
            return None
        data = np.pad(data.reshape(-1, stride)[:, : min(size, 3)], ((0, 0), (0, max(3 - size, 0))))
    return (
        term._replace(data=data, role="points", library=None)
        if data.ndim == 2 and data.shape[1] == 3 and len(data)
        else None
    )


def _finals(follower: Follower) -> Iterator[tuple[str, Term]]:
    state = follower.state
    yield from follower.objects.terms()
    yield from follower.fixed_function.terms()
    yield from sorted(state.shown.items(), key=lambda each: not each[0].endswith("viewport"))
    for name, term in (follower.expired | state.variables).items():
        if " " not in name and name not in state.shown and name.rpartition(".")[0] not in follower.objects.kinds:
            yield name, term


def _matters(state: State, name: str, term: Term) -> bool:
    if term.factors or term.role == "size":
        return True
    if term.shapeless or term.unset:
        return term.role in MATRICES and not term.unset and term.text is None
    if not (term.is_matrix or term.data.shape == (16,)):
        return term.role == "points"
    if term.role is not None:
        return term.role != "other"
    # A matrix with no role is of interest only if nothing else was made from it.
    return (
        name not in state.read and not meaning_of(name).component and (term.library is None or term.written is not None)
    )


def parts_of_camera(follower: Follower, left: set[str]) -> tuple[list[tuple[str, Term]], list[NamedValue]]:
    """The matrices, points and size; and the loose numbers that no call used. Those in `left` are another reader's."""
    state, chosen, loose = follower.state, list[tuple[str, Term]](), list[NamedValue]()
    seen = set[int]()

    def choose(name: str, term: Term) -> None:
        if id(term.data) not in seen:
            seen.add(id(term.data))
            chosen.append((name, term))

    for name, given in list(_finals(follower)):
        term, meaning = _unturned(given), meaning_of(name)
        term = _with_product_role(term) if term.factors else term
        if name in left or (term.role == "size" and any(each.role == "size" for _, each in chosen)):
            continue
        if meaning.role == "points" and term.role is None and term.known:
            if (points := _vertices(state, term)) is not None:
                choose(name, points)
        elif _matters(state, name, term):
            choose(name, _with_name_doubted(name, term))
        elif name not in state.read and term.known and term.data.size <= 14 and (meaning.component or meaning.role):
            loose.append(_named(state, name, term._replace(role=None)))
    for factor in [each for _, term in chosen for each in term.factors]:
        if factor.role in MATRICES and not any(each.role == factor.role for _, each in chosen):
            choose(factor.name, _unturned(factor))
    return chosen, loose


def named_values(state: State, chosen: Sequence[tuple[str, Term]]) -> list[NamedValue]:
    kept = sorted(chosen, key=lambda each: (each[1].role in (None, "model"), each[1].shapeless))[:MOST_VALUES]
    if len(chosen) > len(kept):
        state.notes[f"The program has more matrices than the {MOST_VALUES} that are listed."] = None
    for name, term in kept:
        if term.kind == "filled by hand" and not term.known and term.role not in AFFINE:
            state.distrust(f"the text does not set every cell of “{name}”")
    return [_named(state, name, term) for name, term in kept]
