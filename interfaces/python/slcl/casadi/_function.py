"""Python code as a CasADi Function."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import casadi
import numpy as np

from .._arrays import Array


class BufferFunction(casadi.Callback):
    """Its body takes and returns nonzeros. CasADi makes the DMs, ten times as fast as it converts arrays to them."""

    def __init__(
        self,
        name: str,
        inputs: Mapping[str, Any],
        outputs: Mapping[str, Any],
        body: Callable[[dict[str, Array]], Sequence[Any]],
    ) -> None:
        casadi.Callback.__init__(self)
        self._inputs, self._outputs, self._body = list(inputs.items()), list(outputs.items()), body
        self.construct(name, {})

    def get_n_in(self) -> int:
        return len(self._inputs)

    def get_n_out(self) -> int:
        return len(self._outputs)

    def get_name_in(self, index: int) -> str:
        return self._inputs[index][0]

    def get_name_out(self, index: int) -> str:
        return self._outputs[index][0]

    def get_sparsity_in(self, index: int) -> Any:
        return self._inputs[index][1]

    def get_sparsity_out(self, index: int) -> Any:
        return self._outputs[index][1]

    def has_eval_buffer(self) -> bool:
        return True

    def eval_buffer(self, arguments: Sequence[Any], results: Sequence[Any]) -> int:
        named = zip(self._inputs, arguments, strict=True)
        outputs = self._body({name: np.frombuffer(buffer).copy() for (name, _), buffer in named if buffer})
        for buffer, values in zip(results, outputs, strict=True):
            if buffer:
                np.frombuffer(buffer)[:] = values
        return 0
