"""The argument ``field`` of the public functions: the built-in model unless another is given."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, overload

from ..runtime import Message, require_choice

if TYPE_CHECKING:
    from .field import ModelField

Builtin = Literal["builtin"]


@overload
def chosen_field(field: ModelField | Builtin) -> ModelField: ...
@overload
def chosen_field(field: None) -> None: ...
def chosen_field(field: ModelField | Builtin | None) -> ModelField | None:
    if not isinstance(field, str):
        return field
    require_choice(Message("the_global_model", "The global model"), field, ("builtin",))
    # Imported here, because a job without a model would wait for it in vain.
    from .egm2008 import builtin_field

    return builtin_field()
