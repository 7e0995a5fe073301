"""gdi study: running, surviving providers that fail, and merging. study_browser_test.py looks at the page."""
import copy
import html.parser
import json
import os
import signal
import unittest

from support import GDI, CommandTest

BRIEF = ("study", "--seconds", 0.1, "--scale", 8, "-o", "out")
HOSTILE = "</title></text><script>alert(1)</script><img src=x onerror=\"alert('{0}')\">&amp;"


class Page(html.parser.HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, [name for name, _ in attrs]))

    def handle_data(self, data):
        self.text += data


def map_leaves(value, change, key=None):
    """A copy with change(key, leaf) in place of each string and number."""
    if isinstance(value, dict):
        return {name: map_leaves(member, change, name) for name, member in value.items()}
    return [map_leaves(item, change, key) for item in value] if isinstance(value, list) else change(key, value)


class StudyTest(CommandTest):
    def saved(self, folder="out"):
        return json.loads((self.folder / folder / "study.json").read_text(encoding="utf-8"))

    def providers(self):
        return {result["name"]: result for result in self.saved()["runs"][0]["providers"]}

    def page(self, folder="out"):
        return Page(self.folder / folder / "report.html")

    def assert_whole(self, result):
        self.assertEqual((result["status"], result["cause"]), ("complete", ""))
        self.assertEqual([(check["name"], check["passed"]) for check in result["checks"]],
                         [(name, True) for name in ("atomicity", "delivery", "torn_reads", "progress")])
        self.assertEqual([len(result["fabric"][part]) for part in ("latency", "bandwidth", "message_rate")], [6, 14, 4])
        self.assertEqual([mix["name"] for mix in result["mixes"] if mix["committed"] > 0],
                         ["read-mostly", "read-intensive", "write-intensive", "linkbench"])
        self.assertEqual([one["name"] for one in result["algorithms"] if one["compute_seconds"] > 0],
                         ["bfs", "pagerank"])


class RunTest(StudyTest):
    def test_by_default_it_studies_what_is_usable_and_says_why_not_the_rest(self):
        study = self.json(*BRIEF, "--name", "my laptop")
        self.assertEqual(study, self.saved())
        run, = study["runs"]
        self.assertEqual((study["format"], study["version"]), ("gdi-study", 1))
        self.assertEqual([run[key] for key in ("name", "emulated", "ranks", "hosts", "launcher")],
                         ["my laptop", False, 2, 1, "gdi"])
        self.assertEqual(run["hardware"][0]["hosts"], [os.uname().nodename])
        results = self.providers()
        for name in ("mapped", "shm", "tcp", "sockets"):
            self.assert_whole(results[name])
            self.assertEqual(results[name]["fabric"]["provider"], name)
        self.assertRegex(results["tcp"]["libfabric"], r"\A\d+\.\d+\Z")
        for name in ("cxi", "efa", "verbs"):
            self.assertEqual(results[name]["status"], "skipped")
            self.assertIn(f"{name}: {results[name]['cause']}", self.page().text)
        self.assertCountEqual(os.listdir(self.folder / "out"), ["study.json", "report.html"])

    def test_it_joins_a_job_on_several_hosts_and_measures_between_them(self):
        result = self.call("run", "-n", 4, GDI, *BRIEF, "--providers", "mapped,tcp", env={"GDI_TEST_HOSTS": "2"})
        self.assertEqual(result.returncode, 1)
        self.assertIn("spans several", self.providers()["mapped"]["cause"])
        tcp = self.providers()["tcp"]
        self.assert_whole(tcp)
        self.assertEqual([tcp["fabric"][key] for key in ("ranks", "hosts", "peer")], [4, 2, 2])

    def test_wrong_usage(self):
        for words, message in {
            ("--providers", "tcp,,shm"): "has an empty name",
            ("--providers", "tcp,tcp;ofi_rxm"): '"tcp" is there twice',
            ("a", "b"): "add --merge",
            ("--merge",): "needs the studies",
            ("--merge", "a", "--emulated"): "takes its runs as they are",
        }.items():
            self.assertIn(message, self.error("study", "-o", "out", *words, status=2))
        self.assertEqual(os.listdir(self.folder), [])

    def test_a_folder_that_cannot_be_made_stops_it_before_any_work(self):
        self.write("out", "a file")
        self.assertIn('cannot make the folder "out"', self.error(*BRIEF))


class FaultTest(StudyTest):
    def assert_survived(self, result, cause):
        self.assertEqual(result.returncode, 1, result.stderr)
        first, second = self.saved()["runs"][0]["providers"]
        self.assertEqual(first["status"], "failed")
        for text in (first["cause"], result.stderr, self.page().text):
            self.assertIn(cause, text)
        self.assert_whole(second)
        return first

    def assert_kept_all_before_the_puts(self, result):
        self.assertEqual(result["step"], "bandwidth: put")
        self.assertEqual([len(result["checks"]), len(result["fabric"]["bandwidth"]), len(result["mixes"])], [4, 7, 0])

    def with_fault(self, number, *words, **options):
        return self.call(*words, "--providers", "shm,mapped", **options,
                         env={"GDI_TEST_STUDY_FAULT": f"shm,bandwidth: put,{int(number)}"})


class FailureTest(FaultTest):
    def test_an_error(self):
        self.assert_survived(self.call(*BRIEF, "--providers", "nonesuch,mapped"), 'cannot use provider "nonesuch"')

    def test_a_crash(self):
        result = self.with_fault(signal.SIGKILL, *BRIEF)
        self.assert_kept_all_before_the_puts(self.assert_survived(result, "rank 1 was killed by signal 9"))


class SlowFailureTest(FaultTest):
    def test_a_hang(self):
        result = self.with_fault(signal.SIGSTOP, *BRIEF, "--timeout", 5)
        self.assert_kept_all_before_the_puts(self.assert_survived(result, "it hung"))

    def test_a_study_that_is_stopped_keeps_what_it_had(self):
        job = self.start(*BRIEF, "--providers", "mapped,tcp", "--timeout", 600,
                         env={"GDI_TEST_STUDY_FAULT": f"tcp,start,{int(signal.SIGSTOP)}"})
        self.wait_until(lambda: (self.folder / "out/study.json").exists()
                        and self.providers()["mapped"]["status"] != "unfinished")
        job.terminate()
        self.assertEqual(self.finish(job).returncode, 128 + signal.SIGTERM)
        self.assert_whole(self.providers()["mapped"])
        self.assertRegex(self.output("study", "--merge", "out", "-o", "again"), "tcp .* unfinished")


class MergeTest(StudyTest):
    sample = None

    def setUp(self):
        super().setUp()
        if MergeTest.sample is None:
            MergeTest.sample = self.json(*BRIEF[:-1], "sample", "--provider", "mapped", "--name", "a")
        self.study = copy.deepcopy(self.sample)

    def merge(self, *studies):
        paths = [self.write(f"{i}.json", json.dumps(study)) for i, study in enumerate(studies)]
        return self.output("study", "--merge", *paths, "-o", "out")

    def variant(self, name, get_latency, emulated=False):
        study = copy.deepcopy(self.study)
        study["runs"][0].update(name=name, emulated=emulated)
        result, = study["runs"][0]["providers"]
        result["name"] = "verbs"
        result["fabric"]["latency"][0]["p50_microseconds"] = get_latency
        return study

    def test_runs_are_kept_exactly_and_once(self):
        other = self.variant("a", 3)
        self.merge(self.study, other, self.study)
        self.assertEqual(self.saved()["runs"], self.study["runs"] + other["runs"])
        self.assertIn("verbs · a (2)", self.page().text)

    def test_only_real_and_sound_fabrics_are_ranked(self):
        unsound = self.variant("unsound", 1)
        unsound["runs"][0]["providers"][0]["checks"][1].update(passed=False, detail="3 puts were late")
        self.merge(self.study, self.variant("slow", 9), self.variant("fast", 4),
                   self.variant("guest", 2, True), unsound)
        for part in ("latency on a fabric: verbs · fast, with 4.00 µs", "verbs · guest emulated",
                     "4 of 5 providers", "verbs · unsound failed the delivery check: 3 puts were late"):
            self.assertIn(part, self.page().text)

    def test_transactions_on_different_graphs_or_jobs_are_not_ranked(self):
        for ranks, scale, ranked in ((2, 8, True), (2, 12, False), (16, 8, False)):
            other = self.variant("c", 4)
            other["runs"][0]["ranks"], other["runs"][0]["providers"][0]["scale"] = ranks, scale
            self.merge(self.variant("b", 9), other)
            self.assertEqual("Most LinkBench transactions" in self.page().text, ranked)

    def test_an_earlier_study_in_the_folder_is_kept(self):
        self.merge(self.study)
        self.output("study", "--merge", "out", self.write("b.json", json.dumps(self.variant("b", 1))), "-o", "out")
        self.assertEqual(len(self.saved()["runs"]), 2)
        self.assertEqual(json.loads((self.folder / "out/study.1.json").read_text()), self.study)

    def test_all_text_stays_text(self):
        self.study["runs"][0]["hardware"][0]["rdma_devices"] = [dict(name="", description="", software=False)]
        results = self.study["runs"][0]["providers"]
        results += [{**results[0], "status": status} for status in ("failed", "skipped", "unfinished")]
        results[0]["checks"][0]["passed"] = False
        tags = []
        for text in ("harmless", HOSTILE + "\x1b[2J\u202e"):
            def change(key, leaf):
                return text if isinstance(leaf, str) and key not in ("format", "status", "operation") else leaf
            printed = self.merge(map_leaves(self.study, change), self.sample)
            tags.append(self.page().tags)
        self.assertEqual(tags[0], tags[1])
        self.assertIn(HOSTILE + "\ufffd[2J\ufffd", self.page().text)
        self.assertNotIn("\x1b", printed)

    def test_extreme_numbers_still_give_a_page(self):
        def with_numbers(real, whole):
            return map_leaves(self.study, lambda key, leaf: {float: real, int: whole}.get(type(leaf), leaf)
                              if key not in ("version", "bytes") else leaf)
        self.merge(with_numbers(0, 0), with_numbers(1e-12, 1), with_numbers(1e18, 2**64 - 1))
        self.assertNotRegex((self.folder / "out/report.html").read_text(), r"(?i)[^a-z](nan|inf)[^a-z]")

    def test_a_byte_order_mark_and_unknown_keys_do_no_harm(self):
        self.write("a.json", "\ufeff" + json.dumps({**self.study, "later": [1]}, indent=1).replace("\n", "\r\n"))
        self.assertEqual(self.json("study", "--merge", "a.json", "-o", "out"), self.study)

    def test_a_bad_file_is_refused_with_its_cause_and_nothing_is_written(self):
        text = json.dumps(self.study, indent=1)

        def changed(wanted, value):
            return json.dumps(map_leaves(self.study, lambda key, leaf: value if key == wanted else leaf))

        for content, message in [
            ("", "is not a study: it is empty"),
            ("<!DOCTYPE html>", "is not a study: it does not start as a JSON object does"),
            ('{"provider": "tcp"}', 'is not a study: it lacks "format": "gdi-study"'),
            ('{"a":' + "[" * 100000 + "]" * 100000 + "}", "is not a study"),
            (" " * (33 << 20), "is not a study: it is larger than 32 MiB"),
            (text.encode("utf-16"), "is in UTF-16"),
            (text[:len(text) // 2], "is damaged: it ends too early"),
            (text + "\0junk", "is damaged: line"),
            (text.replace('"runs"', "runs"), "is damaged: line 4 is not valid JSON"),
            (text.replace('"a"', '"\xe4"').encode("latin-1"), "is damaged: line 6 is not valid UTF-8"),
            (text.replace('"cpus"', '"cores"'), "is damaged: runs[0].hardware[0].cpus is missing"),
            (text.replace('"version": 1', '"version": 1e999'), "is damaged: it has a number that is too large"),
            (changed("version", 2), "has version 2 of the format, and this gdi reads up to 1"),
            (changed("ranks", -2), "is damaged: runs[0].ranks is not a whole number"),
            (changed("status", "fine"), "is damaged: runs[0].providers[0].status is not one of"),
            (changed("p50_microseconds", "1,5"), "is damaged: runs[0].providers[0].fabric.latency[0].p50_micro"),
            (json.dumps({**self.study, "runs": []}), "is damaged: it has no run"),
        ]:
            with self.subTest(message):
                self.write("bad.json", content)
                self.assertIn('"bad.json" ' + message, self.error("study", "--merge", "bad.json", "-o", "out"))
        self.assertIn('cannot read "./study.json": no such file', self.error("study", "--merge", ".", "-o", "out"))
        self.assertFalse((self.folder / "out").exists())


if __name__ == "__main__":
    unittest.main()
