"""Published data sets import with their counts and values, on 1 and on 3 ranks, and come back from an export."""
import collections
import csv
import datetime
import json
import unittest

from graph_files import GraphFilesTest


def tally(rows, title):
    return collections.Counter(row.get(title) for row in rows)


def lines_of(path):
    """The fields of each line that is no comment."""
    return [line.split() for line in path.read_text().splitlines() if line and line[0] not in "#%"]


def ends_of(edges):
    return [[edge[":START_ID"], edge[":END_ID"]] for edge in edges]


class QuickTest(GraphFilesTest):
    def test_air_routes(self):
        stem = self.data("air-routes") / "air-routes-latest"
        out = self.round_trip((3749, 57645), f"--vertices={stem}-nodes.csv", f"--edges={stem}-edges.csv")
        vertices, edges = self.content(out)
        self.assertEqual(tally(vertices, ":LABEL"), dict(airport=3504, country=237, continent=7, version=1))
        routes = [edge for edge in edges if edge[":TYPE"] == "route"]
        self.assertEqual(tally(edges, ":TYPE")["contains"], 7008)
        miles = [int(edge["dist:int"]) for edge in routes]
        self.assertEqual((len(miles), max(miles), round(sum(miles) / len(miles), 3)), (50637, 9526, 1212.918))
        (busiest, degree), = (tally(routes, ":START_ID") + tally(routes, ":END_ID")).most_common(1)
        self.assertEqual((self.json("get", self.database, busiest)["properties"]["code"], degree), ("FRA", 620))

    def test_cora(self):
        folder = self.data("cora-planetoid")
        out = self.round_trip((2708, 5278), "--vertices", folder / "nodes.csv", "--edges",
                              folder / "edges.txt", "--undirected", "--type", "words=int[]")
        vertices, edges = self.content(out)
        self.assertEqual(sum(len(row["words:int[]"].split(";")) for row in vertices), 49216)
        self.assertEqual(tally(vertices, "split:string"), dict(train=140, val=500, test=1000, none=1068))
        classes = {row[":ID"]: row["label:byte"] for row in vertices}
        self.assertEqual(sum(classes[edge[":START_ID"]] == classes[edge[":END_ID"]] for edge in edges), 4275)

    def test_matrix_market(self):
        path = self.data("mtx-karate/karate.mtx")
        _, edges = self.content(self.round_trip((34, 78), "--edges", path))
        self.assertCountEqual(ends_of(edges), lines_of(path)[1:])
        self.assertEqual(self.json("info", self.database)["undirected_edges"], 78)


class LongTest(GraphFilesTest):
    def test_ldbc_snb(self):
        folder = self.data("ldbc-snb-small")
        vertices, edges = self.content(self.round_trip((34735, 70842), "--ldbc", folder))
        labels = tally(vertices, ":LABEL")
        self.assertEqual([labels[name] for name in ("Tag", "TagClass", "Message;Post", "Comment;Message")],
                         [16080, 71, 5924, 2218])
        tag = self.json("get", self.database, 0, "--label", "Tag")
        self.assertIn(dict(direction="out", vertex=dict(id="349", labels=["TagClass"]), labels=["hasType"],
                           properties={}), tag["edges"])

        named = {f"{row[':LABEL']}:{row['gdi_id:string{gdi:id}']}": row for row in vertices}
        days = {name: datetime.date.fromisoformat(row["creationDate:datetime"][:10])
                for name, row in named.items() if "Message" in row[":LABEL"]}
        self.assertEqual((str(min(days.values())), str(max(days.values()))), ("2010-01-21", "2010-11-25"))
        uses = [(edge[":END_ID"], days[edge[":START_ID"]])
                for edge in edges if edge[":TYPE"] == "hasTag" and edge[":START_ID"] in days]
        self.assertEqual(len(uses), 3236)

        # The query BI 2: how often each tag of a class is used in two spans of 100 days.
        results = sorted((folder / "bi2-computed").iterdir())
        self.assertEqual(len(results), 3)
        for path in results:
            start, tag_class = path.stem.split("_")
            counts = collections.Counter((tag, (day - datetime.date.fromisoformat(start)).days // 100)
                                         for tag, day in uses)
            rows = [(named[tag]["name:string"], counts[tag, 0], counts[tag, 1], abs(counts[tag, 0] - counts[tag, 1]))
                    for tag, kind in ends_of(edge for edge in edges if edge[":TYPE"] == "hasType")
                    if named[kind]["name:string"] == tag_class]
            rows.sort(key=lambda row: (-row[3], row[0].encode()))
            expected = csv.reader(path.read_text(encoding="utf-8").splitlines(), delimiter="|")
            self.assertEqual([list(map(str, row)) for row in rows[:100]], [row for row in expected if row[1].isdigit()])

    def snap(self, name, size, *flags):
        _, edges = self.content(self.round_trip(size, "--edges", self.data(name), *flags))
        self.assertTrue(sorted(ends_of(edges)) == sorted(lines_of(self.data(name))), "the edges differ from the file's")
        components = collections.Counter(self.output("algo", "wcc", self.database, "-o", "-").split()[1::2])
        return edges, sorted(components.values())

    def test_snap(self):
        edges, components = self.snap("snap-wiki-vote/Wiki-Vote.txt", (7115, 103689))
        self.assertEqual((len(components), components[-1], 7115 - len(tally(edges, ":START_ID"))), (24, 7066, 1005))
        self.assertEqual(self.snap("snap-facebook/facebook_combined.txt", (4039, 88234), "--undirected")[1], [4039])

    def test_graphalytics(self):
        lists = sorted(self.data("graphalytics").glob("*.v"))
        self.assertEqual(len(lists), 14)
        for path in lists:
            ids, rows = lines_of(path), lines_of(path.with_suffix(".e"))
            vertices, edges = self.content(self.round_trip(
                (len(ids), len(rows)), "--vertices", path, "--edges", path.with_suffix(".e"),
                "--undirected" if "undirected" in path.stem else "--directed"))
            self.assertCountEqual([[row[":ID"]] for row in vertices], ids)
            self.assertCountEqual([(*ends, float(edge.get("weight:double", -1)))
                                   for ends, edge in zip(ends_of(edges), edges)],
                                  [(*row[:2], float(row[2] if row[2:] else -1)) for row in rows])

    def test_csv_spectrum(self):
        folder = self.data("csv-spectrum")
        cases = sorted((folder / "json").iterdir())
        self.assertEqual(len(cases), 11)
        for case in cases:
            path = folder / ("crlf-restored" if case.stem.endswith("crlf") else "csvs") / f"{case.stem}.csv"
            records = json.loads(case.read_text())
            key, *others = records[0]
            out = self.round_trip((len(records), 0), "--vertices", path, "--header", "--id-column", key,
                                  *(f"--type={name}=string" for name in others))
            self.assertEqual(self.table(out / "vertices.csv")[1:],
                             sorted([record[key], "", *(record[name] for name in others)] for record in records))

    def movies(self, *endings, edge_label=""):
        folder = self.data("neo4j-movies")
        movies, actors, roles = (",".join(f"{folder}/{stem}{ending}.csv" for ending in endings)
                                 for stem in ("movies", "actors", "roles"))
        return "--vertices", movies, "--vertices", actors, "--edges", edge_label + roles

    def test_neo4j_movies_are_one_graph_in_every_layout(self):
        out = self.round_trip((6, 9), *self.movies(""))
        basic = self.content(out)
        folder = self.data("neo4j-movies")
        labelled = (f"--vertices=Movie={folder}/movies5a.csv", f"--vertices=Movie:Sequel={folder}/sequels5a.csv",
                    f"--vertices=Actor={folder}/actors5a.csv", f"--edges={folder}/roles5a.csv")
        for flags in (self.movies("2"), self.movies("3-header", "3"), self.movies("4-header", "4-part1", "4-part2"),
                      labelled, self.movies("5b", edge_label="ACTED_IN=")):
            self.assertEqual(self.content(self.round_trip((6, 9), *flags)), basic)

    def test_neo4j_lists_spaces_and_bad_rows(self):
        out = self.round_trip((2, 1), *self.movies("6"))
        _, edges = self.content(out)
        self.assertEqual(len(edges[0]["roles:string[]"].split(";")), 3)
        self.round_trip((6, 9), *self.movies("7", edge_label="ACTED_IN="))
        actors = "--vertices", self.data("neo4j-movies/actors8b.csv")
        for flags, culprit, size in (self.movies("8a"), '"emil"', (6, 9)), (actors, '"laurence"', (3, 0)):
            for ranks in 1, 3:
                self.assertIn(culprit, self.error("import", "my.db", *flags, "-n", ranks))
            self.round_trip(size, *flags, "--skip-bad-rows")


if __name__ == "__main__":
    unittest.main()
