"""The statistics, parsers and bookkeeping of perf/compare, and a tiny perf/sweep. Nothing here judges a time."""
import json
import sys
import unittest
from pathlib import Path

from support import GDI, CommandTest

PERF = Path(__file__).resolve().parents[2] / "perf"
sys.path.insert(0, str(PERF))

from driver import report  # noqa: E402
from driver.bench import Bench  # noqa: E402
from driver.comparisons import ALL  # noqa: E402
from driver.comparisons.gap import parse_gap  # noqa: E402
from driver.comparisons.oltp import check_same_work  # noqa: E402
from driver.programs import Failed, parse_json, parse_samples  # noqa: E402
from driver.results import Outcome, Row, Table, Target, merge  # noqa: E402
from driver.stats import Estimate, estimate  # noqa: E402

# Without site packages there is no matplotlib, whose start would take most of the time.
PYTHON = (sys.executable, "-B", "-S")


def bench():
    return Bench(Path(), Path(), {}, ranks=2, scale=8, rounds=None, limit=1)


class StatisticsTest(unittest.TestCase):
    def test_the_interval_is_that_of_the_sign_test(self):
        for count, low in {1: 1, 3: 1, 8: 1, 9: 2, 12: 3, 20: 6, 100: 40}.items():
            self.assertEqual(estimate(range(count, 0, -1)), Estimate((count + 1) / 2, low, count + 1 - low))

    def test_a_target_bounds_the_median_of_the_rounds_ratios(self):
        def verdict(target, by_ratio=True):
            row = Row("case", [2, 30, 8], [1, 10, 8], target)
            return Table("", "", "", [row], by_ratio).verdict(row)

        self.assertEqual([verdict(Target("at least", 2)), verdict(Target("at least", 2.1))], ["met", "missed"])
        self.assertEqual([verdict(Target("at most", 2)), verdict(Target("at most", 1.9))], ["met", "missed"])
        self.assertEqual(verdict(Target("at most", 7), by_ratio=False), "missed")

    def test_figures_have_three_digits(self):
        self.assertEqual([report.figure(value) for value in (0, 0.012345, 9.996, 55.55001, 2089123)],
                         ["0", "0.0123", "10.0", "55.6", "2,090,000"])

    def test_sides_take_turns_to_go_first(self):
        order = []
        bench().alternate(3, lambda: order.append("us"), lambda: order.append("peer"))
        self.assertEqual(order, ["us", "peer", "peer", "us", "us", "peer"])

    def test_different_work_fails_a_comparison(self):
        def run(edges=16, reads=5000, writes=5000):
            operations = {"read": {"committed": reads, "failed": 0}, "write": {"committed": writes - 9, "failed": 9}}
            return {"vertices": 1, "edges": edges, "mixes": [{"operations": operations}]}

        check_same_work(bench(), [run(), run(reads=5050, writes=4950)])
        for other, what in (run(edges=15), "edges"), (run(reads=4999), "transactions"), (run(16, 6000, 4000), "share"):
            with self.assertRaisesRegex(Failed, what):
                check_same_work(bench(), [run(), other])


class ParsersTest(unittest.TestCase):
    def test_samples_are_found_among_other_lines(self):
        text = "a, seconds: 1 2.5e-07\nwarning: 2 things\nbfs  mean_time:     0.08\na, seconds: 3\n"
        self.assertEqual(parse_samples(text), {"a, seconds": [1, 2.5e-7, 3], "bfs mean_time": [0.08]})
        self.assertRaises(Failed, parse_samples, "seconds: nan\n")

    def test_json_is_found_among_a_launchers_lines(self):
        self.assertEqual(parse_json('srun: queued\n{oops}\n{\n "ranks": 2\n}\ndone\n'), {"ranks": 2})
        self.assertRaises(Failed, parse_json, '{"ranks": ')

    def test_gap_gives_its_edges_and_least_time(self):
        text = "Graph has 8 nodes and 21 undirected edges for degree: 2\nTrial Time:   0.50\nTrial Time:   0.25\n"
        self.assertEqual(parse_gap(text), (21, 0.25))
        self.assertRaises(Failed, parse_gap, text.replace("undirected", "directed"))


class ResultsTest(unittest.TestCase):
    OUTCOME = Outcome("x", "measured", tables=[
        Table("Case", "Ours", "Peer", [Row("a", [1, 2, 6], [2, 2, 2], Target("at most", 0.9), {"Part": [5]})])])

    def test_results_survive_json_and_a_later_skip(self):
        kept = {"x": Outcome.from_json(json.loads(json.dumps(self.OUTCOME.as_json())))}
        merge(kept, Outcome("x", "skipped"))
        self.assertEqual(kept, {"x": self.OUTCOME})
        merge(kept, Outcome("x", "failed"))
        self.assertEqual(kept["x"].status, "failed")

    def test_a_table_is_markdown(self):
        self.assertEqual(report.section(self.OUTCOME).splitlines()[2:], [
            "| Case | Part | Ours | Peer | Ratio | Target |",
            "|---|---|---|---|---|---|",
            "| a | 5.00 | 2.00 | 2.00 | 1.00 (0.500 to 3.00) | at most 0.9: missed |"])

    def test_pasting_replaces_one_block_and_the_manual_has_one_for_each_comparison(self):
        other = "<!-- y -->\nkept\n<!-- end -->\n"
        page = report.pasted(f"{other}<!-- x -->\nstale\n<!-- end -->\n{other}", self.OUTCOME, "x.svg")
        self.assertEqual((page.count(other), page.count("| a |"), page.count("(x.svg)")), (2, 1, 1))
        self.assertNotIn("stale", page)
        self.assertRaises(LookupError, report.pasted, other, self.OUTCOME, None)
        manual = (PERF.parent / "docs/performance.md").read_text(encoding="utf-8")
        self.assertEqual([each.name for each in ALL if f"<!-- {each.name} -->" not in manual], [])


class CommandsTest(CommandTest):
    program = PYTHON[0]
    SWEEP = (*PYTHON[1:], PERF / "sweep", "out", "--gdi", GDI, "--weak", 6, "--strong", 7, "--rounds", 1,
             "--workloads", "linkbench", "bfs", "--oltp-flags=--transactions 100")

    def results(self):
        return json.loads((self.folder / "out/results.json").read_text())

    def test_comparisons_without_their_peer_are_skipped_and_merged(self):
        for name in "olap-gap", "import-kuzu":
            self.call(*PYTHON[1:], PERF / "compare", name, "--build", Path(GDI).parents[1], "--output", "out")
        self.assertEqual([(each["name"], each["status"], each["reason"]) for each in self.results()["comparisons"]],
                         [("import-kuzu", "skipped", "--kuzu was not given"),
                          ("olap-gap-small", "skipped", "--gap was not given"),
                          ("olap-gap-large", "skipped", "--gap was not given")])

    def test_a_sweep_runs_only_what_its_folder_lacks(self):
        self.assertIn("4 of 4", self.call(*self.SWEEP, "--ranks", 1).stderr)
        # On two ranks both scalings have the same graph.
        self.assertIn("2 of 2", self.call(*self.SWEEP, "--ranks", 1, 2).stderr)
        searches = [each for each in self.results()["series"] if each["name"] == "bfs"]
        self.assertEqual([(each["scaling"], each["ranks"], each["scale"]) for each in searches],
                         [("weak", 1, 6), ("weak", 2, 7), ("strong", 1, 7), ("strong", 2, 7)])
        self.assertIn("another --olap-flags", self.call(*self.SWEEP, "--ranks", 1, "--olap-flags=--undirected").stderr)

    def test_a_template_is_filled_in(self):
        lines = self.call(*self.SWEEP, "--ranks", 48, "--ranks-per-node", 32, "--dry-run",
                          "--launcher", "start -N {nodes} -n {ranks}").stdout.splitlines()
        self.assertRegex(lines[1], r"^start -N 2 -n 48 .* bench olap --algorithm bfs --scale 12 --json$")

    def test_a_launcher_that_starts_too_few_ranks_leaves_no_result(self):
        result = self.call(*self.SWEEP, "--ranks", 2, "--launcher", "env UNUSED={ranks}")
        self.assertEqual(result.returncode, 1)
        self.assertIn("had 1 ranks and not 2", result.stderr)
        self.assertEqual(self.results()["series"], [])


if __name__ == "__main__":
    unittest.main()
