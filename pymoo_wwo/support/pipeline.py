"""Compiler pipelines that optimise a kernel once, as a whole.

numba optimises each function and turns it into machine code, and does both again in each caller.
Nothing but a kernel ever calls our parts, so here they stop at LLVM's intermediate form.

These classes extend numba's internals. `compiled.py` imports them only for the releases that they
were tested with, and they compile only the functions that it decorates.
"""

from collections import Counter
from collections.abc import Callable
from typing import Any, ClassVar

from numba.core import imputils
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.compiler_machinery import register_pass
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering
from numba.core.types import Array, BaseTuple, Type  # type: ignore[attr-defined]
from numba.extending import models, register_model

#: A routine with no more calls than this in a kernel's source is inlined. A call passes dozens of
#: arguments and so slows a search, but each inlined copy has to be compiled.
_FEW_CALLS = 2


class _Unsplit(Type):
    """An argument that is passed as one value. numba splits each array into seven or more."""

    def __init__(self, kind: Any) -> None:
        self.kind = kind
        super().__init__(f"Unsplit({kind})")

    @property
    def key(self) -> Any:
        return self.kind


@register_model(_Unsplit)
class _UnsplitModel(models.PrimitiveModel):
    def __init__(self, manager: Any, unsplit: _Unsplit) -> None:
        super().__init__(manager, unsplit, manager[unsplit.kind].get_value_type())


class _LeanLower(Lower):
    """Leaves out the copies of whole tuples of arrays, which LLVM would only have to remove."""

    def init(self) -> None:
        super().init()
        self._arguments: dict[str, Any] = {}
        if self.flags.forceinline:
            self.fndesc.argtypes = tuple(
                _Unsplit(kind) if isinstance(kind, BaseTuple | Array) else kind
                for kind in self.fndesc.argtypes
            )

    def storevar(self, value: Any, name: str, argidx: int | None = None) -> None:
        if argidx is not None and len(self.func_ir._definitions[name]) == 1:
            self._arguments[name] = value
        if name not in self._arguments or self.context.enable_nrt:
            super().storevar(value, name, argidx)

    def loadvar(self, name: str) -> Any:
        return self._arguments[name] if name in self._arguments else super().loadvar(name)

    def delvar(self, name: str) -> None:
        if self.context.enable_nrt:  # Otherwise there is no reference count to lower.
            super().delvar(name)


@register_pass(mutates_CFG=True, analysis_only=False)
class _LeanLowering(NativeLowering):
    _name = "pymoo_wwo_lowering"
    lowering_class = _LeanLower


class _PartLibrary(JITCodeLibrary):
    """A part's code, neither optimised nor turned into machine code."""

    symbol: str

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _KernelLibrary(JITCodeLibrary):
    """A kernel's code with that of its parts, optimised in one go."""

    _optimize_functions = _PartLibrary._optimize_functions

    def _optimize_final_module(self) -> None:
        calls = _count_calls(self)
        for function in self._final_module.functions:
            if function.name in calls:
                function.linkage = "internal"  # LLVM may then drop the arguments it never reads.
                if calls[function.name] <= _FEW_CALLS:
                    function.add_function_attribute("alwaysinline")
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


def _count_calls(kernel: _KernelLibrary) -> Counter[str]:
    """How many calls there are to each part. A caller lists a library once for each."""
    calls: Counter[str] = Counter()
    callers = [kernel]
    while callers:
        for library in callers.pop()._linking_libraries:
            if isinstance(library, _PartLibrary):
                calls[library.symbol] += 1
                if calls[library.symbol] == 1:
                    callers.append(library)
    return calls


class _LeanCompiler(Compiler):
    def define_pipelines(self) -> list[Any]:
        [pipeline] = super().define_pipelines()
        pipeline.passes = [
            (_LeanLowering if step is NativeLowering else step, description)
            for step, description in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]


class KernelCompiler(_LeanCompiler):
    """Compiles a function that Python calls."""

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = _KernelLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class PartCompiler(_LeanCompiler):
    """Compiles a function that only compiled code calls."""

    #: numba asks again for each kind of caller, although the result would be the same.
    _results: ClassVar[dict[Any, Any]] = {}

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        key = function, tuple(self.state.args), self.state.flags.get_mangle_string()
        if key not in self._results:
            self._results[key] = self._compile_part(function)
        return self._results[key]._replace(metadata={})

    def _compile_part(self, function: Callable[..., Any]) -> Any:
        context = self.state.targetctx
        library = self.state.library = _PartLibrary(context.codegen(), function.__qualname__)
        self.state.flags.no_compile = True
        result = super().compile_extra(function)
        library.symbol = result.fndesc.mangled_name
        # numba finds a callee by its entry point. That is never run, but must be a built-in.
        entry_point = object().__sizeof__
        call = imputils.user_function(result.fndesc, [library])
        context.insert_func_defn([(call, entry_point, result.signature.args)])
        return result._replace(entry_point=entry_point)
