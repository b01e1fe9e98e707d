"""Records that Python builds and kernels use through one pointer, with no reference counting.

numba's own `structref` cannot be read in a kernel compiled without its runtime, and a tuple of arrays is
copied into every call. A `Struct` is a row of 8-byte slots that point at arrays which Python keeps alive.
"""

import functools
import inspect
import math
import operator
import typing
from typing import Annotated, Any, ClassVar, dataclass_transform

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils, config
from numba.core.imputils import lower_builtin, lower_cast, lower_getattr_generic, lower_setattr_generic
from numba.core.typeconv import Conversion
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import NativeValue, models, register_model, type_callable, unbox
from numba.np.arrayobj import populate_array
from numpy.typing import NDArray

Vector = Annotated[NDArray[np.float64], types.float64[::1]]
Matrix = Annotated[NDArray[np.float64], types.float64[:, ::1]]
Tensor = Annotated[NDArray[np.float64], types.float64[:, :, ::1]]
Indices = Annotated[NDArray[np.int64], types.int64[::1]]

_SLOT = ir.IntType(64)
_SCALARS = {float: types.float64, int: types.int64, bool: types.boolean, type(None): types.none}
_PADDING = 32


def allocate(*shape: int, dtype: type = np.float64) -> NDArray[Any]:
    """Return zeros for a kernel to write in, with free space around them.

    Threads then share no cache line. And a vectorised loop never falls back to its scalar form, which rounds
    differently, because two arrays happen to be neighbours.
    """
    size = math.prod(shape)
    return np.zeros(size + 2 * _PADDING, dtype)[_PADDING:-_PADDING].reshape(shape)


@dataclass_transform(kw_only_default=True)
class Struct:
    """Declare fields by annotation: float, int, bool, an array alias, a Struct, or a list of Structs.

    Kernels may assign scalars and reorder lists; arrays change in place only. A subclass can stand in
    for its base. A scalar's default is its class attribute.
    """

    layout: ClassVar[dict[str, tuple[int, Any]]] = {}
    """The first slot and the numba type of each field."""
    _size: ClassVar[int] = 0

    def __init_subclass__(cls) -> None:
        cls.layout = dict(cls.layout)
        for name, annotation in inspect.get_annotations(cls).items():
            kind = numba_type(annotation)
            cls.layout[name] = (cls._size, kind)
            if annotation in _SCALARS:
                setattr(cls, name, _Scalar(cls._size, annotation, cls.__dict__.get(name)))
            cls._size += 1 + getattr(kind, "ndim", 0)

    def __init__(self, **fields: Any) -> None:
        self._slots = allocate(self._size, dtype=np.int64)
        self._views = {float: self._slots.view(np.float64), int: self._slots, bool: self._slots}
        self._pointer_lists: list[NDArray[np.int64]] = []
        self.address = self._slots.ctypes.data
        for name, (slot, kind) in self.layout.items():
            default = getattr(getattr(type(self), name, None), "default", None)
            value = fields.pop(name) if default is None else fields.pop(name, default)
            setattr(self, name, value)
            if isinstance(kind, types.Array):
                if value.dtype != kind.dtype.name or value.ndim != kind.ndim or not value.flags.c_contiguous:
                    raise TypeError(f"{type(self).__name__}.{name} must be {kind}")
                self._slots[slot : slot + 1 + kind.ndim] = (value.ctypes.data, *value.shape)
            elif isinstance(kind, _StructType):
                self._slots[slot] = value.address
            elif isinstance(kind, _ListType):
                self._pointer_lists.append(allocate(1 + len(value), dtype=np.int64))
                self._pointer_lists[-1][:] = (len(value), *(item.address for item in value))
                self._slots[slot] = self._pointer_lists[-1].ctypes.data
        if fields:
            raise TypeError(f"{type(self).__name__} has no field {', '.join(fields)}")

    def __reduce__(self) -> Any:
        raise TypeError("A Struct holds addresses, so it cannot be copied or pickled.")


class _Scalar:
    """Lets Python read and write a scalar in the slot where kernels see it."""

    def __init__(self, slot: int, kind: type, default: Any) -> None:
        self.slot, self.kind, self.default = slot, kind, default

    def __get__(self, struct: Struct | None, owner: type) -> Any:
        return self if struct is None else self.kind(struct._views[self.kind].item(self.slot))

    def __set__(self, struct: Struct, value: Any) -> None:
        struct._views[self.kind][self.slot] = value


class _StructType(types.Type):  # type: ignore[misc]
    def __init__(self, cls: type[Struct]) -> None:
        self.cls = cls
        super().__init__(f"{cls.__module__}.{cls.__qualname__}")

    def can_convert_to(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, _StructType) and issubclass(self.cls, other.cls) else None


class _ListType(types.Type):  # type: ignore[misc]
    def __init__(self, item: _StructType) -> None:
        self.item = item
        super().__init__(f"list[{item}]")


def numba_type(annotation: Any) -> Any:
    """Return the numba type that a field's or an argument's annotation stands for."""
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is Annotated:
        return arguments[1]
    if origin is tuple:
        return types.BaseTuple.from_types([numba_type(argument) for argument in arguments])
    if origin is list:
        return _ListType(numba_type(arguments[0]))
    if isinstance(annotation, type) and issubclass(annotation, Struct):
        return _StructType(annotation)
    return _SCALARS[annotation]


@functools.cache
def describe_type(kind: Any) -> str:
    """Spell out a type with the layout of every struct in it, for cache keys."""
    if isinstance(kind, _ListType):
        return f"list[{describe_type(kind.item)}]"
    if isinstance(kind, _StructType):
        return f"{kind}({', '.join(f'{name}: {describe_type(field)}' for name, (_, field) in kind.cls.layout.items())})"
    return str(kind)


@register_model(_StructType)
@register_model(_ListType)
class _PointerModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _SLOT.as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _StructType

    def generic_resolve(self, struct: _StructType, name: str) -> Any:
        return struct.cls.layout[name][1] if name in struct.cls.layout else None


def _fixed_slot(builder: Any, pointer: Any, slot: int) -> Any:
    # Marked invariant, so that a loop need not fetch an array's address again after each store.
    value = builder.load(builder.gep(pointer, [_SLOT(slot)]))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def _scalar_pointer(context: Any, builder: Any, pointer: Any, slot: int, kind: Any) -> tuple[Any, Any]:
    stored = types.int64 if kind == types.boolean else kind
    return builder.bitcast(builder.gep(pointer, [_SLOT(slot)]), context.get_value_type(stored).as_pointer()), stored


def read_field(context: Any, builder: Any, struct: _StructType, pointer: Any, name: str) -> Any:
    """Emit the code for `struct.name`."""
    slot, kind = struct.cls.layout[name]
    if isinstance(kind, _StructType | _ListType):
        return builder.inttoptr(_fixed_slot(builder, pointer, slot), _SLOT.as_pointer())
    if not isinstance(kind, types.Array):
        place, stored = _scalar_pointer(context, builder, pointer, slot, kind)
        return context.cast(builder, builder.load(place), stored, kind)
    shape = [_fixed_slot(builder, pointer, slot + 1 + axis) for axis in range(kind.ndim)]
    strides = [_SLOT(8)]
    for extent in reversed(shape[1:]):
        strides.insert(0, builder.mul(strides[0], extent))
    array = context.make_array(kind)(context, builder)
    data = builder.inttoptr(_fixed_slot(builder, pointer, slot), array.data.type)
    populate_array(array, data=data, shape=shape, strides=strides, itemsize=_SLOT(8), meminfo=None)
    return array._getvalue()


def _write_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    slot, kind = signature.args[0].cls.layout[name]
    if kind not in _SCALARS.values():
        raise TypeError(f"A kernel can assign only scalar fields, not {name}.")
    place, stored = _scalar_pointer(context, builder, arguments[0], slot, kind)
    builder.store(context.cast(builder, arguments[1], signature.args[1], stored), place)


def _item_pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    index = context.cast(builder, arguments[1], signature.args[1], types.int64)
    if config.BOUNDSCHECK:
        cgutils.do_boundscheck(context, builder, index, builder.load(arguments[0]))
    return builder.gep(arguments[0], [builder.add(index, _SLOT(1))])


def _read_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.inttoptr(builder.load(_item_pointer(context, builder, signature, arguments)), _SLOT.as_pointer())


def _write_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    builder.store(builder.ptrtoint(arguments[2], _SLOT), _item_pointer(context, builder, signature, arguments))
    return context.get_dummy_value()


def _type_of_item(items: Any, index: Any) -> Any:
    return items.item if isinstance(items, _ListType) else None


def _type_of_assignment(items: Any, index: Any, value: Any) -> Any:
    return types.none if isinstance(items, _ListType) and value == items.item else None


def _unbox(struct: _StructType, instance: Any, call: Any) -> Any:
    address = call.pyapi.object_getattr_string(instance, "address")
    pointer = call.builder.bitcast(call.pyapi.long_as_voidptr(address), _SLOT.as_pointer())
    call.pyapi.decref(address)
    return NativeValue(pointer, is_error=call.pyapi.c_api_error())


lower_getattr_generic(_StructType)(read_field)
lower_setattr_generic(_StructType)(_write_field)
lower_cast(_StructType, _StructType)(lambda context, builder, source, target, pointer: pointer)
type_callable(operator.getitem)(lambda context: _type_of_item)
type_callable(operator.setitem)(lambda context: _type_of_assignment)
lower_builtin(operator.getitem, _ListType, types.Integer)(_read_item)
lower_builtin(operator.setitem, _ListType, types.Integer, _StructType)(_write_item)
unbox(_StructType)(_unbox)
