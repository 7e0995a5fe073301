"""gdi import, gdi generate and gdi check, and database directories as GRAPH."""
import base64
import fcntl
import os
import resource
import unittest

from support import CommandTest


class DatabaseTest(CommandTest):
    def add(self, text, *flags):
        return self.json("import", "my.db", "--edges", self.write("edges.txt", text), *flags)

    def size(self, *words):
        found = self.json(*words)
        return found["vertices"], found["edges"]

    def files(self):
        return {path.name: path.read_bytes() for path in (self.folder / "my.db").iterdir()}

    def test_imports_add_up_on_any_number_of_ranks(self):
        added = self.add("1 2\n2 3\n", "-n", 4)
        self.assertEqual([added[key] for key in ("vertices", "edges", "repeated_edges", "skipped_rows")], [3, 2, 0, 0])
        self.assertEqual(self.add("3 4 0.5\n", "-n", 3, "--block-size", 128)["vertices"], 1)
        self.assertEqual(self.output("import", "my.db", "--vertices", self.write("more.v", "9\n").name),
                         'more.v: 1 row of vertices (vertex list)\nAdded 1 vertex and 0 edges to "my.db"\n')
        self.assertEqual(self.size("info", "my.db", "-n", 2, "--provider", "tcp"), (5, 3))
        self.assertEqual(self.output("check", "my.db", "-n", 7), '"my.db" is sound: 5 vertices and 3 edges\n')

    def test_a_generated_database_has_the_graph_that_is_generated_in_memory(self):
        self.output("generate", "my.db", "--scale", 8, "-n", 3)
        stored, generated = self.json("info", "my.db", "-n", 2), self.json("info", "kronecker:8")
        for key in "vertices", "edges", "labels", "property_types", "degrees":
            self.assertEqual(stored[key], generated[key])

    def test_flags_assign_generated_labels_and_properties(self):
        self.output("generate", "my.db", "--scale", 3, "--labels", 4, "--labels-per-vertex", 3, "--labels-per-edge", 0,
                    "--properties", 5, "--properties-per-vertex", 1, "--properties-per-edge", 2, "--property-size", 3)
        info = self.json("info", "my.db")
        self.assertEqual([sum(entry[owners] for entry in info[kind]) for kind in ("labels", "property_types")
                          for owners in ("vertices", "edges")], [8 * 3, 0, 8, 128 * 2])
        value, = self.json("get", "my.db", 0)["properties"].values()
        self.assertEqual(len(base64.b64decode(value)), 3)

    def test_a_failed_import_changes_nothing(self):
        bad = self.write("bad.v", "7\n7\n")
        self.assertIn("bad.v:2", self.error("import", "my.db", "--vertices", bad, "-n", 2))
        self.assertFalse((self.folder / "my.db").exists())
        self.add("1 2\n")
        self.assertIn("bad.v:2", self.error("import", "my.db", "--vertices", bad))
        self.assertEqual(self.size("check", "my.db"), (2, 1))

    def test_a_limit_on_file_sizes_gives_a_message_and_keeps_the_data(self):
        self.add("1 2\n")
        message = self.error("generate", "my.db", "--scale", 12,
                             preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 16, 1 << 16)))
        self.assertIn("too large", message)
        self.assertEqual(self.size("check", "my.db"), (2, 1))

    def test_only_a_subcommand_that_writes_changes_the_directory(self):
        self.add("1 2\n3 4\n")
        before = self.files()
        self.assertEqual(self.output("algo", "wcc", "my.db", "-o", "-", "-n", 2), "1 1\n2 1\n3 3\n4 3\n")
        self.assertEqual(self.files(), before)
        self.output("algo", "pagerank", "my.db", "--write", "rank", "-n", 2)
        self.assertEqual([(type["name"], type["vertices"]) for type in self.json("info", "my.db")["property_types"]],
                         [("rank", 4)])

    def test_readers_share_a_directory_and_keep_a_writer_out(self):
        self.add("1 2\n")
        with open(self.folder / "my.db/gdi.lock") as lock:
            fcntl.flock(lock, fcntl.LOCK_SH)
            self.assertEqual(self.size("info", "my.db"), (2, 1))
            self.assertIn("in use by another job", self.error("generate", "my.db", "--scale", 2))

    def test_check_names_a_damaged_file(self):
        self.add("1 2\n")
        path = next((self.folder / "my.db").glob("checkpoint-*"))
        path.write_bytes(path.read_bytes()[:-1] + b"?")
        self.assertIn(f'{path.name}" is damaged', self.error("check", "my.db", "-n", 2))

    def test_what_is_no_database_is_left_alone(self):
        edges = self.write("edges.txt", "1 2\n")
        self.assertIn("not a database", self.error("import", ".", "--edges", edges))
        self.assertIn("not a database", self.error("info", "."))
        self.assertIn("Not a directory", self.error("import", edges, "--edges", edges))
        self.assertIn("No such file", self.error("check", "my.db"))
        self.assertIn("nothing to import", self.error("import", "my.db", status=2))
        self.assertEqual(os.listdir(self.folder), ["edges.txt"])

    def test_the_benchmark_uses_only_a_new_directory_and_removes_it(self):
        words = "bench", "oltp", "--scale", 6, "--transactions", 100, "--mix", "linkbench", "--path", "my.db", "-n", 2
        for sync in "each-commit", "periodic":
            self.assertEqual(self.json(*words, "--sync", sync)["sync"], sync)
            self.assertEqual(os.listdir(self.folder), [])
        self.add("1 2\n")
        before = self.files()
        self.assertIn("already holds a database", self.error(*words))
        self.assertEqual(self.files(), before)


if __name__ == "__main__":
    unittest.main()
