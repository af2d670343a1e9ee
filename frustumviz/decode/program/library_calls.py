"""A call of a library's function or method, by its row in the table."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...calls.operations import Arguments, Misfit, matrix_of, named_arguments, written_into
from ...calls.rows import PROJECTIONS, Call
from ...calls.table import functions, library, methods
from ...vocabulary import INVERSE_ROLES, Role
from ..values import Argument, CallMade, Edit, Finding
from . import slips
from .expressions import Node
from .state import Outcome, Site, State
from .terms import AIMED_POSE, Term, as_matrix, composed, made, transposed, with_slips

_ROLES: dict[str, Role] = {"look_at": "view", "intrinsics": "intrinsics"}
_ROLES.update(dict.fromkeys(PROJECTIONS, "projection"))
_INVERSES: dict[Role | None, Role] = {**INVERSE_ROLES, "model": "other", "model_view": "other"}
_SYNONYMS = {
    "fovy": "fov_y", "fov": "fov_y", "fieldofview": "fov_y", "aspectratio": "aspect", "znear": "near", "zfar": "far",
    "nearplanedistance": "near", "farplanedistance": "far", "nearplane": "near", "farplane": "far", "center": "target",
    "cameraposition": "eye", "cameratarget": "target", "cameraupvector": "up", "theta": "angle", "vec": "offset",
}  # fmt: skip


def inverted(term: Term) -> Term:
    call = Call("", "inverse", "inverse", ("matrix",), {})
    size = len(term.data) if term.data.ndim == 2 else 4
    try:
        data = matrix_of(call, {"matrix": term.data})[:size, :size]
    except Misfit:
        data = np.array(np.nan)
    role = "inverse_view_projection" if term.factors and term.role is None else _INVERSES.get(term.role)
    return made(data, term, library=term.library, role=role)


def _configured(state: State, call: Call) -> Call:
    """As the text's own macros set it."""
    prefix = {"glm": "GLM", "cglm": "CGLM"}.get(call.library)
    if prefix is None:
        return call
    if f"{prefix}_FORCE_LEFT_HANDED" in state.macros and not re.search(r"(?i)[lr]h(_?[zn]o)?$", call.name):
        call = call._replace(forward=1, other_hand=call.other_hand and call.other_hand.replace("LH", "RH"))
    if f"{prefix}_FORCE_DEPTH_ZERO_TO_ONE" in state.macros and call.range_is_default:
        twin = call.other_range and call.other_range.replace("ZO", "NO").replace("_zo", "_no")
        call = call._replace(depth_min=0, range_is_default=False, other_range=twin)
    return call


def _in_order(call: Call, site: Site) -> Site:
    """With named arguments put in their places."""
    if not any(site.keywords):
        return site
    places = list[int]()
    for place, keyword in enumerate(site.keywords):
        word = keyword.lower().replace("_", "")
        name = _SYNONYMS.get(word, word)
        if keyword and name not in call.parameters and len(call.parameters) > 1:
            raise Misfit(keyword)
        places.append(call.parameters.index(name) if name in call.parameters else place)
    if sorted(places) != list(range(len(places))):
        raise Misfit("keywords")
    order = sorted(range(len(places)), key=places.__getitem__)
    return site._replace(
        terms=tuple(site.terms[each] for each in order), nodes=tuple(site.nodes[each] for each in order)
    )


def _given(call: Call, site: Site, values: Arguments) -> dict[str, tuple[Term, Node]]:
    given = dict(zip(call.parameters, zip(site.terms, site.nodes, strict=True), strict=False))
    if call.receiver not in (None, "stack") and site.receiver is not None:
        given[call.receiver or ""] = site.receiver, site.receiver_node
    for stem in dict.fromkeys(name.partition(".")[0] for name in given if "." in name):
        terms, nodes = zip(*(given.pop(name) for name in list(given) if name.startswith(stem + ".")), strict=True)
        given[stem] = made(values[stem], *terms), Node("list", "", nodes, nodes[0].start, nodes[-1].end)
    return given


def _record(state: State, call: Call, site: Site, function: str, given: slips.Given, values: Arguments) -> CallMade:
    callee = site.node.parts[0]

    def twin(name: str | None) -> Edit | None:
        if name is None or not function.endswith(site.word):
            return None
        start = callee.end - len(function)
        return Edit(start, callee.end, function.removesuffix(site.word) + name.rpartition(".")[2])

    arguments = {
        name: Argument(state.quoted(node), None if np.isnan(values[name]).any() else values[name], node.span)
        for name, (_, node) in given.items()
        if name in values and name != "matrix"
    }
    depth_min = call.depth_min if call.operation in PROJECTIONS else None
    hand, depth = twin(call.other_hand), twin(call.other_range)
    return CallMade(function, arguments, call.forward, depth_min, call.range_is_default, hand, depth)


def function_name(state: State, site: Site) -> str:
    return state.source(site.node.parts[0]).strip() if site.path else site.word


def own_term(state: State, call: Call, site: Site) -> tuple[Term, slips.Given]:
    """The operation's own result, before it is joined to an operand. It may raise `Misfit`."""
    owner = library(call.library) if call.library else None
    site = _in_order(call, site)
    takes_matrix = [
        name in ("matrix", "left", "right") and call.operation not in PROJECTIONS for name in call.parameters
    ]
    terms = [
        as_matrix(term, owner) if takes_matrix[place : place + 1] == [True] else term
        for place, term in enumerate(site.terms)
    ]
    site = site._replace(
        terms=tuple(terms), receiver=None if site.receiver is None else as_matrix(site.receiver, owner)
    )
    values = named_arguments(call, [each.data for each in terms], None if site.receiver is None else site.receiver.data)
    given, function, operation = _given(call, site, values), function_name(state, site), call.operation
    data = matrix_of(call, values)
    if call.effect != "replaces" and "matrix" in given and given["matrix"][0].data.shape not in ((), (3, 3), (4, 4)):
        raise Misfit("matrix")
    if owner is not None and data.ndim == 2:
        state.used.setdefault(owner.name, owner)
    if operation == "multiply":
        left, right = (slips.started(state, given[side][0]) for side in ("left", "right"))
        first_is_left = given["left"][1].start < given["right"][1].start
        return composed(left, right, not first_is_left)._replace(library=owner), given
    if operation in ("copy", "transpose", "inverse"):
        operand = given["matrix"][0]
        return {"transpose": transposed, "inverse": inverted}.get(operation, lambda same: same)(operand), given
    idle = [given[name][0] for name in ("out", "matrix", "_") if name in given]
    sources = [each for each in terms if not any(each is other for other in idle)]
    sources += [given[name][0] for name in [call.receiver] if name in given and name not in ("out", "matrix", "_")]
    fields: dict[str, Any] = {"library": owner if data.ndim == 2 else None, "role": _ROLES.get(operation)}
    if operation in (*PROJECTIONS, "look_at"):
        fields["call"] = _record(state, call, site, function, given, values)
    elif operation == "pose_look_at":
        fields["kind"] = AIMED_POSE
    elif operation == "literal" and owner is not None and sum(each.data.size for each in terms) > 1:
        fields["written"] = None if terms[0].data.ndim == 2 else call.lines or owner.constructor
        fields["role"] = terms[0].role
    elif operation in ("radians", "degrees"):
        fields["conversions"] = sources[0].conversions + (1 if operation == "radians" else -1)
    checks = {"look_at": slips.view_slips, "rotate": slips.turn_slips} | dict.fromkeys(
        PROJECTIONS, slips.projection_slips
    )
    found = checks[operation](state, call, function, given) if operation in checks else ()
    return with_slips(made(data, *sources, origin=site.node, **fields), *found), given


def slips_by_name(state: State, site: Site) -> Iterator[Finding]:
    """For a call in no table. Libraries differ in units and in the order of angle and aspect, but hardly in these."""
    given, function = list(zip(site.terms, site.nodes, strict=True)), function_name(state, site)
    if re.search("(?i)persp", site.word) and not re.search("(?i)inf|revers", site.word) and len(given) in (4, 5):
        if len(given) == 5:
            # One is the matrix that is written to.
            ends = [place for place in (0, 4) if given[place][0].number is None]
            given = [each for place, each in enumerate(given) if [place] != ends]
        if len(given) == 4 and (given[2][0].number or 0) >= 0 and (given[3][0].number or 0) > 0:
            call = Call("", function, "perspective", (), {})
            yield from slips.projection_slips(state, call, function, {"near": given[2], "far": given[3]})
    elif re.search("(?i)look_?at", site.word):
        if len(given) == 9 and not any(term.data.ndim for term, _ in given):
            threes = [(site.terms[at : at + 3], site.nodes[at : at + 3]) for at in (0, 3, 6)]
            given = [
                (made([each.data for each in terms]), Node("list", "", nodes, nodes[0].start, nodes[-1].end))
                for terms, nodes in threes
            ]
        vectors = [each for each in given if each[0].data.shape == (3,)]
        if len(vectors) == 3 and len(given) <= 4:
            named = dict(zip(("eye", "target", "up"), vectors, strict=True))
            yield from slips.view_slips(state, Call("", function, "look_at", (), {}), function, named)


def candidates(state: State, site: Site) -> Iterator[Call]:
    count, receiver = len(site.terms), site.receiver
    prefer = (*state.used, *state.libraries)
    if site.path and (receiver is None or receiver.shapeless):
        yield from (_configured(state, each) for each in functions(site.path, count, prefer))
    if receiver is None:
        return
    if receiver.library is not None:
        prefer = (receiver.library.name,)
    found = methods(site.word, count, prefer)
    own = [each for each in found if each.library in prefer]
    # With no sign of any library, only a name that is plainly a camera's is trusted.
    yield from own or (each for each in found if not prefer and (each.operation in _ROLES or receiver.data.ndim))


def outcome_of(state: State, call: Call, site: Site) -> Outcome:
    """It may raise `Misfit`."""
    result, given = own_term(state, call, site)
    owner = library(call.library)
    if call.writes is not None:
        operand = given["matrix"][0]
        cells = operand.data if operand.data.shape in ((), (4, 4)) else np.nan
        result = made(written_into(call, np.broadcast_to(cells, (4, 4)), result.data), operand, result, library=owner)
    elif call.effect != "replaces" and "matrix" in given:
        operand = slips.started(state, given["matrix"][0])
        # A projection's method is called on a fresh matrix, whether or not the text shows it being made.
        if not (operand.shapeless and call.operation in PROJECTIONS):
            pair = (operand, result) if call.effect == "post" else (result, operand)
            result = composed(*pair, owner.row_vectors)
    target = given.get("out") or (given.get(call.receiver or "matrix") if call.in_place else None)
    if target is not None:
        return Outcome(result, target[1])
    if site.alone and "matrix" in given and given["matrix"][0].name and call.operation != "copy":
        state.findings.append(slips.thrown_away(state, site, function_name(state, site), given["matrix"][1]))
        return Outcome(made(np.nan))
    return Outcome(result)
