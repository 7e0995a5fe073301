"""gdi export, gdi get, and bash completion."""
import os
import unittest
from pathlib import Path
from xml.etree import ElementTree

from graph_files import GraphFilesTest
from support import GDI


class ExportTest(GraphFilesTest):
    def test_values_of_every_kind_come_back(self):
        self.write("v.csv", "id:ID,d:date,t:localtime,m:datetime,x:decimal,f:float[],b:boolean,n:uint64,s,:LABEL\n"
                            "1,2024-02-29,13:05:09.250,2020-01-02T03:04:05-03:30,-12.50,0.1;NaN,true,"
                            '18446744073709551615,"a\n""b""",A;B\n2,,,,,,,,007,\n')
        self.write("e.csv", "Source,Target,Type,w\n1,2,Undirected,0.5\n1,1,Directed,\n2,1,Directed,2\n")
        self.round_trip((2, 3), "--vertices", "v.csv", "--edges", "e.csv")
        self.output("check", self.database)
        vertex = self.json("get", self.database, 1, "-n", 3)
        self.assertEqual((vertex["id"], sorted(vertex["labels"])), ("1", ["A", "B"]))
        self.assertEqual(vertex["properties"],
                         dict(d="2024-02-29", t="13:05:09.250", m="2020-01-02T03:04:05-03:30", x="-12.5",
                              f=[0.1, "NaN"], b=True, n=2**64 - 1, s='a\n"b"'))
        self.assertEqual([(edge["direction"], edge["vertex"]["id"], edge["properties"]) for edge in vertex["edges"]],
                         [("in", "2", {"w": 2}), ("out", "1", {}), ("undirected", "2", {"w": 0.5})])

    def test_a_generated_graph_comes_back(self):
        self.output("export", "kronecker:7", "a", "-n", 3)
        self.assertEqual(self.import_export("a", "my.db", "-n", 2), (128, 2048))
        self.output("export", "my.db", "b")
        self.assertEqual(self.content("a"), self.content("b"))

    def test_vertices_without_an_id_or_with_the_same_keep_their_edges(self):
        self.write("v.csv", ":ID,id:string{gdi:id},n:int\na,,1\nb,x,2\nc,x,3\n")
        self.write("e.csv", ":START_ID,:END_ID\na,b\nc,a\n")
        self.round_trip((3, 2), "--vertices", "v.csv", "--edges", "e.csv")
        self.output("export", self.database, "out", "-n", 2)
        numbers = {row[0]: row[-1] for row in self.table("out/vertices.csv")[1:]}
        self.assertEqual(sorted([numbers[key] for key in row] for row in self.table("out/edges.csv")[1:]),
                         [["1", "2"], ["3", "1"]])

    def test_the_ids_of_edges_come_back(self):
        self.write("e.csv", ":START_ID,:END_ID,:TYPE,i:string{gdi:id}\n1,2,A,x\n1,2,B,x\n2,1,,y\n2,2,A,\n")
        self.round_trip((2, 4), "--edges", "e.csv")
        self.output("check", self.database)
        edges = self.json("get", self.database, 2)["edges"]
        self.assertCountEqual([(edge["labels"], edge.get("id")) for edge in edges],
                              [(["A"], "x"), (["B"], "x"), ([], "y"), (["A"], None)])
        self.assertIn('e.csv:2: the ID "x" within the label "A" is a duplicate',
                      self.error("import", self.database, "--edges", "e.csv", "-n", 2))

    def test_an_empty_graph_comes_back(self):
        self.round_trip((0, 0), "--edges", self.write("e", ""))

    def test_the_safe_mode_disarms_formulas_and_loses_nothing(self):
        self.write("v.csv", "id,s\n1,=1+1\n")
        self.output("export", "/dev/null", "out", "--vertices", "v.csv", "--spreadsheet-safe")
        self.assertEqual(self.table("out/vertices.csv")[1][-1], "'=1+1")
        self.import_export("out", "my.db")
        self.assertEqual(self.json("get", "my.db", 1)["properties"], {"s": "=1+1"})

    def test_graphml_is_well_formed_whatever_the_text(self):
        self.output("export", self.write("e.csv", "from,to,note\n<a>,b&c,]]></data>\n"), "out", "--graphml", "-n", 3)
        tree = ElementTree.parse(self.folder / "out/graph.graphml")
        self.assertEqual(sorted(node.get("id") for node in tree.iterfind(".//{*}node")), ["<a>", "b&c"])
        self.assertEqual([(edge.get("source"), edge[0].text) for edge in tree.iterfind(".//{*}edge")],
                         [("<a>", "]]></data>")])

    def test_an_export_never_replaces_its_input(self):
        self.write("edges.csv", "1,2\n")
        self.assertIn("replace its input", self.error("export", "edges.csv", ".", status=2))
        self.assertIn("cannot make the directory", self.error("export", "edges.csv", "edges.csv", "-n", 2))
        self.assertEqual(os.listdir(self.folder), ["edges.csv"])

    def test_get_prints_a_vertex_or_names_what_is_unknown(self):
        self.write("e", "1 1 2\n1 2 0.5\n")
        self.assertEqual(self.output("get", "e", 2, "-n", 2), 'Vertex "2"\n1 edge\n  <-- "1"  {"weight":0.5}\n')
        self.assertEqual(self.error("get", "e", 3, "-n", 2), 'no vertex has the ID "3"')
        self.assertEqual(self.error("get", "e", 1, "--label", "A"), 'the graph has no label "A"')

    def complete(self, *words):
        script = Path(__file__).resolve().parents[2] / "tools/scripts/completion.bash"
        return self.output("-c", '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
                                 '_gdi "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"',
                           script, GDI, *words, program="bash").split()

    def test_bash_completes_subcommands_flags_and_choices(self):
        self.assertEqual(self.complete("exp"), ["export"])
        self.assertEqual(self.complete("-n", "2", "bench", "olt"), ["oltp"])
        self.assertEqual(self.complete("import", "my.db", "--ld"), ["--ldbc"])
        self.assertEqual(self.complete("import", "--date-order", ""), ["dmy", "mdy"])
        self.assertEqual(self.complete("import", "--edges", ""), [])


if __name__ == "__main__":
    unittest.main()
