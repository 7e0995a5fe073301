"""The manual's C and C++ compile against the public headers. Arguments: the C++ compiler."""
import re
import subprocess
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COMPILER = sys.argv[1:]

# What the snippets take as given.
CONTEXT = {
    "cpp": """
        #include <gdi/gdi.hpp>
        extern gdi::Database db;
        extern gdi::Transaction& tx;
        extern gdi::Vertex vertex;
        extern gdi::Index age_index;
        extern gdi::Label knows, retired;
        extern gdi::Property<int> age;
        extern gdi::Property<gdi::Date> since;
        extern gdi::Property<std::string> name, topic, split;
        extern gdi::Property<std::vector<float>> words;
        """,
    "c": """
        #include <gdix.h>
        #include <stdlib.h>
        GDI_Database db;
        GDI_Transaction transaction;
        GDI_VertexHolder vertex, *holders;
        GDI_Vertex_uid* uids;
        GDI_Label person;
        GDI_PropertyType age;
        GDI_Subconstraint both;
        GDI_Constraint constraint;
        size_t count;
        int code, request;
        """}
FLAGS = {"cpp": ["-x", "c++", "-std=c++20"], "c": ["-x", "c", "-std=c99", "-Werror"]}


def snippets(language):
    """Each with a directive that makes the compiler name its page and line."""
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
        text = page.read_text()
        for found in re.finditer(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
            line = text.count("\n", 0, found.start(1)) + 1
            yield f'#line {line} "{page.name}"\n{found[1]}'


def at_file_level(number, snippet):
    return snippet if "int main(" in snippet else f"void snippet{number}(void) {{\n{snippet}}}\n"


def errors(language, texts):
    source = CONTEXT[language] + "\n" + "".join(at_file_level(*numbered) for numbered in enumerate(texts))
    done = subprocess.run([*COMPILER, *FLAGS[language], "-fsyntax-only", "-I", ROOT / "include", "-"], input=source,
                          text=True, stderr=subprocess.PIPE)
    return f"status {done.returncode}\n{done.stderr}" if done.returncode else ""


class SnippetsTest(unittest.TestCase):
    maxDiff = None

    def test_they_compile(self):
        for language in CONTEXT:
            with self.subTest(language):
                texts = list(snippets(language))
                self.assertGreater(len(texts), 3)
                self.assertEqual(errors(language, texts), "")

    def test_a_wrong_call_is_noticed(self):
        self.assertIn("GDI_CreateConstraint", errors("c", ["GDI_CreateConstraint(&constraint);\n"]))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
