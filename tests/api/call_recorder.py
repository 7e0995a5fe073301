#!/usr/bin/env python3
"""Usage: call_recorder.py source|flags HEADER

Prints C++ wrappers for the header's functions, or the linker flags that put them in place. Where GDI_TEST_CALLS names
a file, each wrapper appends a line to it on its first success and on its first error.
"""
import re
import sys
from pathlib import Path

PRELUDE = """#include <cstdio>
#include <cstdlib>

#include "gdi.h"

static int note(const char* name, bool* seen, int code) {
    const bool failed = code > GDI_WARNING_OTHER;
    const char* path = seen[failed] ? nullptr : std::getenv("GDI_TEST_CALLS");
    seen[failed] = true;
    if (std::FILE* file = path != nullptr ? std::fopen(path, "a") : nullptr) {
        std::fprintf(file, "%s %s\\n", name, failed ? "error" : "success");
        std::fclose(file);
    }
    return code;
}
"""


def functions(header):
    """The name and the parameter list of each."""
    return re.findall(r"^int (GDIX?_\w+)\(([^)]*)\);", Path(header).read_text(), re.MULTILINE)


def wrapper(name, parameters):
    arguments = "" if parameters == "void" else ", ".join(re.findall(r"(\w+)(?:\[\])?\s*(?:,|$)", parameters))
    return f"""extern "C" int __real_{name}({parameters});
extern "C" int __wrap_{name}({parameters}) {{
    static bool seen[2];
    return note("{name}", seen, __real_{name}({arguments}));
}}
"""


if __name__ == "__main__":
    found = functions(sys.argv[2])
    if sys.argv[1] == "flags":
        print("-Wl," + ",".join(f"--wrap={name}" for name, _ in found))
    else:
        print(PRELUDE + "".join(wrapper(*function) for function in found))
