"""Compiles the kernels. WAYFARE_CHECKED=1 builds them with bounds checks and sanitizers."""

import gc
import os
import shutil
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

CHECKED = os.environ.get("WAYFARE_CHECKED") == "1"
KERNELS = Path("src/wayfare/kernels")
# Cython's support code for memory views is larger than most kernels. It is compiled once, into this module.
SHARED_MODULE = "wayfare.kernels.core._cython_shared"


def compiler_flags() -> tuple[list[str], list[str]]:
    if sys.platform == "win32":
        return ["/O2", "/std:c++17"], []
    compiler = (os.environ.get("CXX") or sysconfig.get_config_var("CXX") or "c++").split()[0]
    if shutil.which(compiler) is None:
        sys.exit("Wayfare needs a C++ compiler: install g++ (apt install g++), or on macOS run xcode-select --install.")
    # The kernels need nothing newer than C++11, and the headers of later standards take much longer to compile.
    if CHECKED:
        sanitize = ["-fsanitize=address,undefined", "-fno-sanitize-recover=undefined"]
        return ["-std=c++11", "-O1", "-g1", "-fno-wrapv", "-D_GLIBCXX_ASSERTIONS", *sanitize], sanitize
    return ["-std=c++11", "-O2", "-g0", "-Wno-unused-function"], []


class BuildWithExamples(build_py):
    """`wayfare demo` and the page need the examples wherever the package is installed."""

    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            shutil.copytree("examples", Path(self.build_lib, "wayfare", "example_data"), dirs_exist_ok=True)


class BuildWhatChanged(build_ext):
    """An editable install would compile every kernel again in a temporary folder."""

    def run(self) -> None:
        if self.inplace:
            self.build_lib = self.build_temp = "build/inplace-checked" if CHECKED else "build/inplace"
        super().run()


gc.set_threshold(50_000)  # Cython otherwise spends a quarter of its time in the garbage collector
compile_flags, link_flags = compiler_flags()
flags = {"extra_compile_args": compile_flags, "extra_link_args": link_flags}
extensions = [
    Extension(f"wayfare.kernels.{source.parent.name}.{source.stem}", [source.as_posix()], language="c++", **flags)
    for source in sorted(KERNELS.glob("*/*.pyx"))
]
# Cython writes this source in the build folder. The suffix makes it C++, since Cython fails on a `language` here.
extensions.append(Extension(SHARED_MODULE, [f"{KERNELS.as_posix()}/core/_cython_shared.cpp"], **flags))
setup(
    ext_modules=cythonize(
        extensions,
        build_dir="build/checked" if CHECKED else "build/cython",
        include_path=["src"],
        shared_utility_qualified_name=SHARED_MODULE,
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
            "binding": False,  # plain built-in functions need much less generated code
        },
    ),
    cmdclass={"build_ext": BuildWhatChanged, "build_py": BuildWithExamples},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
