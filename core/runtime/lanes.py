"""Thirty-two numbers that kernels compute with at once.

numba's loop vectoriser gives up on short rows, table look-ups and logarithms, and what it accepts changes between
releases. ``Lanes`` maps straight to an LLVM vector, which becomes AVX-512, AVX2, SSE or NEON code as the processor
allows. Everything here works inside kernels only. Lanes never hold NaN or infinity. Loads and stores are checked
only under NUMBA_BOUNDSCHECK=1, and gathers never.

Lanes are in single precision, unless they come from ``load_doubles``. Those number ``DOUBLE_WIDTH``, and
have arithmetic, comparisons, ``sqrt`` and ``total`` only.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Union

import numpy as np
from llvmlite import ir
from numba.core import cgutils, config, types
from numba.core.codegen import get_host_cpu_features
from numba.extending import intrinsic, models, overload, register_model

from .arrays import Floats

WIDTH = 32

_FEATURES = get_host_cpu_features() if config.CPU_FEATURES is None else config.CPU_FEATURES
DOUBLE_WIDTH = WIDTH if "+avx512f" in _FEATURES else 8
"""The eight values of Legendre's recurrence must fit the registers, or it takes several times as long."""

if TYPE_CHECKING:

    class Lanes:
        def __add__(self, other: Operand) -> Lanes: ...
        def __radd__(self, other: Operand) -> Lanes: ...
        def __sub__(self, other: Operand) -> Lanes: ...
        def __rsub__(self, other: Operand) -> Lanes: ...
        def __mul__(self, other: Operand) -> Lanes: ...
        def __rmul__(self, other: Operand) -> Lanes: ...
        def __truediv__(self, other: Operand) -> Lanes: ...
        def __rtruediv__(self, other: Operand) -> Lanes: ...

    Operand = Union[Lanes, float]  # noqa: UP007

else:

    class Lanes(types.Type):
        """The numba type."""


_LANES: Any = Lanes(name="OrthoGeoidLanes")  # type: ignore[call-arg]
_DOUBLE_LANES: Any = Lanes(name="OrthoGeoidDoubleLanes")  # type: ignore[call-arg]
_SCALARS = {_LANES: types.float32, _DOUBLE_LANES: types.float64}
_INT32, _INT64 = ir.IntType(32), ir.IntType(64)
_FLOATS, _INTS = ir.VectorType(ir.FloatType(), WIDTH), ir.VectorType(_INT32, WIDTH)
_DOUBLES = ir.VectorType(ir.DoubleType(), DOUBLE_WIDTH)
_FLAGS = ("contract", "nnan", "ninf", "nsz")

Emitter = Callable[..., Any]


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _FLOATS if numba_type == _LANES else _DOUBLES)


def _constant(kind: Any, value: float) -> Any:
    return ir.Constant(kind, [value] * kind.count)


def _repeat(builder: Any, scalar: Any) -> Any:
    count = DOUBLE_WIDTH if scalar.type == _DOUBLES.element else WIDTH
    empty, first = ir.Constant(ir.VectorType(scalar.type, count), None), _constant(ir.VectorType(_INT32, count), 0)
    return builder.shuffle_vector(builder.insert_element(empty, scalar, _INT32(0)), empty, first)


def _pick(builder: Any, vector: Any, places: range) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INT32, len(places)), list(places)))


def _call(builder: Any, name: str, result: Any, *values: Any) -> Any:
    declared = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, declared, name), values)


def _lanewise(emit: Emitter, *kinds: Any, result: Any = None) -> Any:
    """The signature and code of an operation on lanes, where a number stands for a copy in each lane."""
    if not all(isinstance(kind, (Lanes, types.Number)) for kind in kinds):
        return None
    precision = _DOUBLE_LANES if _DOUBLE_LANES in kinds else _LANES

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vectors = [
            value if kind == precision else _repeat(builder, context.cast(builder, value, kind, _SCALARS[precision]))
            for value, kind in zip(values, signature.args, strict=True)
        ]
        return emit(builder, *vectors)

    return (precision if result is None else result)(*kinds), generate


def _unary(emit: Emitter, result: Any = None) -> Any:
    return intrinsic(lambda _, value: _lanewise(emit, value, result=result))


def _binary(emit: Emitter) -> Any:
    return intrinsic(lambda _, left, right: _lanewise(emit, left, right))


def _define_operator(instruction: str, *symbols: Any) -> None:
    operation = _binary(lambda builder, left, right: getattr(builder, instruction)(left, right, flags=_FLAGS))

    # numba wants the same signature here as on the lambda, which can have no annotations.
    def choose(left, right):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        return (lambda left, right: operation(left, right)) if {left, right} & set(_SCALARS) else None  # noqa: PLW0108

    for symbol in symbols:
        overload(symbol, jit_options={"forceinline": True})(choose)


_define_operator("fadd", operator.add, operator.iadd)
_define_operator("fsub", operator.sub, operator.isub)
_define_operator("fmul", operator.mul, operator.imul)
_define_operator("fdiv", operator.truediv)


def _emit_total(builder: Any, vector: Any) -> Any:
    while (count := vector.type.count) > 1:
        vector = builder.fadd(
            _pick(builder, vector, range(count // 2)), _pick(builder, vector, range(count // 2, count))
        )
    return builder.fpext(builder.extract_element(vector, _INT32(0)), ir.DoubleType())


def _emit_any_nonzero(builder: Any, vector: Any) -> Any:
    bits = builder.bitcast(
        builder.fcmp_ordered("!=", vector, _constant(vector.type, 0.0)), ir.IntType(vector.type.count)
    )
    return builder.icmp_unsigned("!=", bits, bits.type(0))


def _emit_octaves(builder: Any, upper: Any, lower: Any) -> Any:
    # The bits of a positive float, read as an integer, are nearly its logarithm times 2^23.
    gap = builder.sub(builder.bitcast(upper, _INTS), builder.bitcast(lower, _INTS))
    rounded = builder.ashr(builder.add(gap, _constant(_INTS, 1 << 22)), _constant(_INTS, 23))
    return builder.sitofp(rounded, _FLOATS)


def _emit_power_of_two(builder: Any, exponent: Any) -> Any:
    biased = builder.add(builder.fptosi(exponent, _INTS), _constant(_INTS, 127))
    return builder.bitcast(builder.shl(biased, _constant(_INTS, 23)), _FLOATS)


def _choice(comparison: str) -> Any:
    return _binary(lambda builder, a, b: builder.select(builder.fcmp_ordered(comparison, a, b), a, b))


spread: Callable[[float], Lanes] = _unary(lambda builder, value: value)
sqrt: Callable[[Operand], Lanes] = _unary(
    lambda builder, value: _call(
        builder, f"llvm.sqrt.v{value.type.count}f{32 if value.type == _FLOATS else 64}", value.type, value
    )
)
floor: Callable[[Operand], Lanes] = _unary(
    lambda builder, value: _call(builder, f"llvm.floor.v{WIDTH}f32", _FLOATS, value)
)
minimum: Callable[[Operand, Operand], Lanes] = _choice("<")
maximum: Callable[[Operand, Operand], Lanes] = _choice(">")
total: Callable[[Lanes], float] = _unary(_emit_total, types.float64)
any_nonzero: Callable[[Lanes], bool] = _unary(_emit_any_nonzero, types.boolean)

evens: Callable[[Lanes, Lanes], Lanes] = _binary(
    lambda builder, a, b: builder.shuffle_vector(a, b, ir.Constant(_INTS, list(range(0, 2 * WIDTH, 2))))
)
"""Every other value of two successive sets of lanes."""

power_of_two: Callable[[Lanes], Lanes] = _unary(_emit_power_of_two)

octaves: Callable[[Lanes, Lanes], Lanes] = _binary(_emit_octaves)
"""A whole number within 0.6 of log2(upper / lower)."""

exceeds: Callable[[Operand, Operand], Lanes] = _binary(
    lambda builder, a, b: builder.select(
        builder.fcmp_ordered(">", a, b), _constant(a.type, 1.0), _constant(a.type, 0.0)
    )
)
"""1 where the first is greater than the second, else 0."""

lane_numbers: Callable[[], Lanes] = intrinsic(
    lambda _: _lanewise(lambda builder: ir.Constant(_FLOATS, [float(lane) for lane in range(WIDTH)]))
)


def _lanes_of(array: Any) -> Any:
    """The type of the lanes that an array holds, if any."""
    is_table = isinstance(array, types.Array) and array.layout == "C"
    return next((kind for kind, scalar in _SCALARS.items() if is_table and array.dtype == scalar), None)


def _address(context: Any, builder: Any, signature: Any, values: Any, span: int) -> Any:
    """The address of ``array[index]``, the first two arguments of an intrinsic that touches ``span`` values there."""
    array_kind, index_kind = signature.args[:2]
    array = context.make_array(array_kind)(context, builder, values[0])
    if isinstance(index_kind, types.BaseTuple):
        parts = list(zip(cgutils.unpack_tuple(builder, values[1]), index_kind, strict=True))
    else:
        parts = [(values[1], index_kind)]
    index = [context.cast(builder, value, kind, types.intp) for value, kind in parts]
    if config.BOUNDSCHECK:
        last = builder.add(index[-1], index[-1].type(span - 1))
        for end in (index, [*index[:-1], last]):
            cgutils.get_item_pointer(context, builder, array_kind, array, end, boundscheck=True)
    return cgutils.get_item_pointer(context, builder, array_kind, array, index)


def _loader(kind: Any) -> Any:
    """Each precision has its own, so that no loop steps through doubles by the width of singles."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = context.get_value_type(kind)
        address = _address(context, builder, signature, values, vector.count)
        return builder.load(builder.bitcast(address, vector.as_pointer()), align=4)

    return intrinsic(lambda _, array, index: (kind(array, index), generate) if _lanes_of(array) == kind else None)


def _type_store(_: Any, array: Any, index: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = _address(context, builder, signature, values, values[2].type.count)
        builder.store(values[2], builder.bitcast(address, values[2].type.as_pointer()), align=4)

    return (types.void(array, index, value), generate) if value == _lanes_of(array) else None


def _type_gather_pairs(_: Any, array: Any, origin: Any, rows: Any, columns: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        start = _address(context, builder, signature, values, 1)
        width = builder.extract_value(context.make_array(array)(context, builder, values[0]).shape, 1)
        row_starts = builder.mul(builder.fptosi(values[2], _INTS), _repeat(builder, builder.trunc(width, _INT32)))
        offsets = builder.add(row_starts, builder.fptosi(values[3], _INTS))
        pairs = ir.Constant(ir.VectorType(_INT64, WIDTH), None)
        for lane in map(_INT32, range(WIDTH)):
            address = builder.gep(start, [builder.extract_element(offsets, lane)])
            pair = builder.load(builder.bitcast(address, _INT64.as_pointer()), align=4)
            pairs = builder.insert_element(pairs, pair, lane)
        mixed = builder.bitcast(pairs, ir.VectorType(ir.FloatType(), 2 * WIDTH))
        sides = [_pick(builder, mixed, range(side, 2 * WIDTH, 2)) for side in (0, 1)]
        return context.make_tuple(builder, signature.return_type, sides)

    return (types.UniTuple(_LANES, 2)(array, origin, rows, columns), generate) if _lanes_of(array) == _LANES else None


load: Callable[[Any, Any], Lanes] = _loader(_LANES)
"""``array[index]`` and the values after it."""

load_doubles: Callable[[Any, Any], Lanes] = _loader(_DOUBLE_LANES)

store: Callable[[Any, Any, Lanes], None] = intrinsic(_type_store)

gather_pairs: Callable[[Any, tuple[int, int], Lanes, Lanes], tuple[Lanes, Lanes]] = intrinsic(_type_gather_pairs)
"""The values of a table at whole ``rows`` and ``columns`` from ``origin``, and their right-hand neighbours."""


def accumulators(*shape: int, dtype: Any = np.float32) -> Floats:
    """Zeroed lanes, aligned to cache lines: a store across two lines stalls the load that follows it."""
    width = WIDTH if dtype == np.float32 else DOUBLE_WIDTH
    size = int(np.prod(shape)) * width
    spare = np.zeros(size + WIDTH, dtype)
    start = -spare.ctypes.data % (4 * WIDTH) // spare.itemsize
    return spare[start : start + size].reshape(*shape, width)
